// SPDX-License-Identifier: MIT
#pragma once

#include <memory>
#include <string>

namespace st7920 {

/// The bytes of a font file, shared by all its sizes. FreeType would map the file, and then crash
/// if another were copied over it.
std::shared_ptr<const std::string> copy_of_font(const std::string& path);

}  // namespace st7920
