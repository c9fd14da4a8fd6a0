// SPDX-License-Identifier: MIT
#include "backend/older_module.hpp"

#include <st7920/bitmap.hpp>

#include "backend/description.hpp"

namespace st7920 {
namespace {

// The first ABI version with each thing that the library uses. What came later only adds to what
// the module tells.
constexpr unsigned since_settings = 2;
constexpr unsigned since_scenes = 3;
constexpr unsigned since_front = 7;

// A module refuses a mask bit that it does not know, and anything but zero in what it reserves.
void fit_modes(const st7920_info& module, st7920_modes& modes) {
    modes.mask &= ~ST7920_MODE_SAVED;
    modes.saved_planes = modes.saved_return = 0;
    if (!has_settings(module)) {
        modes.mask &= ST7920_MODE_CONVERT - 1;
        modes.convert = modes.invert = modes.encoding = 0;
    }
}

int run_length(const Bitmap& mask, int x, int y) {
    int length = 0;
    while (mask.get(x + length, y)) {
        ++length;
    }
    return length;
}

// Covers the dots that are on, and no others, with few rectangles.
std::vector<Rect> cover(Bitmap mask) {
    std::vector<Rect> rectangles;
    for (int y = 0; y < mask.height() && mask.any(); ++y) {
        for (int x = 0; x < mask.width(); ++x) {
            Rect area = {x, y, run_length(mask, x, y), 1};
            if (area.width == 0) {
                continue;
            }
            while (run_length(mask, x, y + area.height) >= area.width) {
                ++area.height;
            }
            mask.fill(area, false);
            rectangles.push_back(area);
        }
    }
    return rectangles;
}

st7920_pixels pixels_of(const Bitmap& canvas, const Rect& area) {
    const Bitmap part = canvas.cropped(area);
    st7920_pixels pixels{};
    pixels.plane = ST7920_PLANE_CANVAS;
    pixels.x = area.x;
    pixels.y = area.y;
    pixels.width = area.width;
    pixels.height = area.height;
    std::copy(part.bytes().begin(), part.bytes().end(), pixels.bits);
    return pixels;
}

st7920_scene get_scene_in_parts(const st7920_info& panel, const Ioctl& call) {
    st7920_scene scene{};
    scene.parts = ST7920_SCENE_GLYPHS | ST7920_SCENE_TIMING;
    call(ST7920_IOC_GET_MODES, &scene.modes);
    call(ST7920_IOC_GET_TIMING, &scene.timing);
    if ((panel.features & ST7920_FEATURE_ICONS) != 0) {
        scene.parts |= ST7920_SCENE_ICONS;
        call(ST7920_IOC_GET_ICONS, &scene.icons);
    }
    for (st7920_glyph glyph{}; glyph.slot < ST7920_GLYPH_SLOTS; ++glyph.slot) {
        call(ST7920_IOC_GET_GLYPH, &glyph);
        std::ranges::copy(glyph.rows, scene.glyphs[glyph.slot]);
    }
    st7920_text text{};
    for (text.count = panel.map_width / cell_width; text.row < panel.map_height / cell_height;
         ++text.row) {
        call(ST7920_IOC_GET_TEXT, &text);
        std::copy_n(text.codes, text.count, &scene.codes[text.row * text.count]);
        std::copy_n(text.tags, text.count, &scene.tags[text.row * text.count]);
    }
    st7920_pixels pixels = {ST7920_PLANE_CANVAS, 0, 0, panel.map_width, panel.map_height, 0, {}};
    call(ST7920_IOC_GET_PIXELS, &pixels);
    std::ranges::copy(pixels.bits, scene.dots);
    std::ranges::fill(scene.cell_mask, 0xff);
    std::ranges::fill(scene.dot_mask, 0xff);
    return scene;
}

// The module starts sending after each ioctl. Hence timing first, glyphs before the text that shows
// them, and last the modes, which may reveal a plane.
void set_scene_in_parts(const st7920_info& panel, st7920_scene& scene, const Ioctl& call) {
    if ((scene.parts & ST7920_SCENE_TIMING) != 0) {
        call(ST7920_IOC_SET_TIMING, &scene.timing);
    }
    for (st7920_glyph glyph{}; glyph.slot < ST7920_GLYPH_SLOTS; ++glyph.slot) {
        if ((scene.parts & 1U << glyph.slot) != 0) {
            std::ranges::copy(scene.glyphs[glyph.slot], glyph.rows);
            call(ST7920_IOC_SET_GLYPH, &glyph);
        }
    }
    const st7920_geometry geometry = geometry_of(panel);
    st7920_text run{};
    for (unsigned cell = 0; st7920_scene_next_run(&geometry, &scene, &cell, &run);) {
        call(ST7920_IOC_SET_TEXT, &run);
    }
    const Bitmap canvas(panel.map_width, panel.map_height, scene.dots);
    for (const Rect& area : cover({panel.map_width, panel.map_height, scene.dot_mask})) {
        st7920_pixels pixels = pixels_of(canvas, area);
        call(ST7920_IOC_SET_PIXELS, &pixels);
    }
    if ((scene.parts & ST7920_SCENE_ICONS) != 0) {
        call(ST7920_IOC_SET_ICONS, &scene.icons);
    }
    if (scene.modes.mask != 0) {
        call(ST7920_IOC_SET_MODES, &scene.modes);
    }
}

}  // namespace

bool has_settings(const st7920_info& module) {
    return module.abi_version >= since_settings;
}

bool has_front(const st7920_info& module) {
    return module.abi_version >= since_front;
}

void throw_module_too_old(const std::string& what) {
    throw_error("the loaded module is older than this program, and cannot " + what,
                "reboot to finish the upgrade", EOPNOTSUPP);
}

st7920_scene get_scene(const st7920_info& module, const Ioctl& call) {
    if (module.abi_version < since_scenes) {
        return get_scene_in_parts(module, call);
    }
    st7920_scene scene{};
    call(ST7920_IOC_GET_SCENE, &scene);
    return scene;
}

void set_scene(const st7920_info& module, st7920_scene scene, const Ioctl& call) {
    fit_modes(module, scene.modes);
    if (module.abi_version < since_scenes) {
        set_scene_in_parts(module, scene, call);
    } else {
        call(ST7920_IOC_SET_SCENE, &scene);
    }
}

}  // namespace st7920
