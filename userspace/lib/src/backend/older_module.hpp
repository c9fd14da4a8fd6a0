// SPDX-License-Identifier: MIT
// GET_SCENE and SET_SCENE for a module before ABI version 3, from the ioctls that it has.
#pragma once

#include <functional>

#include "base/core.hpp"

namespace st7920 {

using Ioctl = std::function<void(unsigned command, void* argument)>;

st7920_scene get_scene_in_parts(const st7920_info& panel, const Ioctl& call);
void set_scene_in_parts(const st7920_info& panel, st7920_scene& scene, const Ioctl& call);

}  // namespace st7920
