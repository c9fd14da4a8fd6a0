// SPDX-License-Identifier: MIT
// FreeType reads no console font, and only BDF files that keep every rule. Many of u8g2's do not.
#pragma once

#include <string>

namespace st7920 {

/// A PSF or a loosely written BDF file, plain or gzipped, as strict BDF. Empty if it is neither.
std::string rewrite_as_bdf(const std::string& path);

}  // namespace st7920
