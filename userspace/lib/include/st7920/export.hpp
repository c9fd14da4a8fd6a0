// SPDX-License-Identifier: MIT
#pragma once

/// Marks what the shared library exports. Everything else in it is hidden.
#define ST7920_API __attribute__((visibility("default")))
