// SPDX-License-Identifier: MIT
#include "backend/rendering.hpp"

#include <memory>

#include <st7920/error.hpp>

#include "base/font_files.hpp"

namespace st7920 {

model::Config model_config(const st7920_info& panel) {
    model::Config config;
    config.panel = {panel.width, panel.height};
    config.revision =
        (panel.features & ST7920_FEATURE_ICONS) != 0 ? model::Revision::c2 : model::Revision::v4;
    config.rom = panel.rom == ST7920_ROM_GB     ? model::Rom::gb
                 : panel.rom == ST7920_ROM_BIG5 ? model::Rom::big5
                                                : model::Rom::other;
    config.timing = std::nullopt;
    return config;
}

Bitmap glass_of(const model::State& chip, const model::Config& config) {
    const model::Font& font =
        model::stand_in_font(unifont_folder() + "/unifont.otf", cell_font_path());
    try {
        const model::Glass glass = model::render(chip, config, {.font = &font});
        return {glass.width(), glass.height(), glass.packed()};
    } catch (const std::runtime_error& error) {
        throw_error(error.what(), "install the package fonts-unifont, and fonts-pc");
    }
}

Bitmap glass_of(const st7920_panel& panel) {
    const st7920_screen& screen = *st7920_shown_screen(&panel);
    st7920_info serial = screen.info;
    serial.bus = ST7920_BUS_SERIAL;
    st7920_sent sent;
    st7920_sent_init(&sent, &serial);
    st7920_image wanted;
    st7920_screen_compose(&screen, &wanted);
    const auto plan = std::make_unique<st7920_plan>();
    st7920_plan_update(plan.get(), &sent, &wanted, &panel.timing);

    model::Chip chip(model_config(screen.info));
    for (const st7920_op& op : std::span(plan->ops, plan->count)) {
        if (op.kind == ST7920_OP_DATA) {
            chip.write_data(op.byte);
        } else {
            chip.write_instruction(op.byte);
        }
    }
    return glass_of(chip.state(), chip.config());
}

}  // namespace st7920
