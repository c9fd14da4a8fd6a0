// SPDX-License-Identifier: MIT
// What each release's module can do, and how the library makes up for the rest. After an upgrade,
// the old module stays loaded until the reboot.
#pragma once

#include <functional>
#include <string>

#include "base/core.hpp"

namespace st7920 {

using Ioctl = std::function<void(unsigned command, void* argument)>;

/// Whether it has the conversion, the inversion and the encoding among its modes.
bool has_settings(const st7920_info& module);
/// Whether it has the front screen and the brightness.
bool has_front(const st7920_info& module);
/// `what` is as in "show a front screen".
[[noreturn]] void throw_module_too_old(const std::string& what);

/// GET_SCENE and SET_SCENE, for any module.
st7920_scene get_scene(const st7920_info& module, const Ioctl& call);
void set_scene(const st7920_info& module, st7920_scene scene, const Ioctl& call);

}  // namespace st7920
