// SPDX-License-Identifier: MIT
// The kernel module's freestanding core, which is C.
#pragma once

extern "C" {
#include "core/readback.h"
#include "core/request.h"
#include "core/serial.h"
}
