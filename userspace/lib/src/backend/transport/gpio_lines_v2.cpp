// SPDX-License-Identifier: MIT
// Lines for libgpiod 2.
#include <gpiod.h>

#include <array>

#include "backend/transport/gpio_lines.hpp"

namespace st7920 {
namespace {

template <typename Object>
using Owned = std::unique_ptr<Object, void (*)(Object*)>;

using LineValues = std::array<gpiod_line_value, 8>;

LineValues line_values(unsigned levels) {
    LineValues values{};
    for (gpiod_line_value& value : values) {
        value = (levels & 1) != 0 ? GPIOD_LINE_VALUE_ACTIVE : GPIOD_LINE_VALUE_INACTIVE;
        levels >>= 1;
    }
    return values;
}

void check_gpiod(int result) {
    if (result < 0) {
        throw_cannot_move_lines();
    }
}

// Outputs at these levels, or inputs if there are none.
Owned<gpiod_line_config> line_config(const std::vector<unsigned>& offsets,
                                     std::optional<unsigned> levels,
                                     gpiod_line_bias bias = GPIOD_LINE_BIAS_AS_IS) {
    const Owned<gpiod_line_settings> settings(gpiod_line_settings_new(), gpiod_line_settings_free);
    Owned<gpiod_line_config> config(gpiod_line_config_new(), gpiod_line_config_free);
    if (!settings || !config) {
        throw std::bad_alloc();
    }
    check_gpiod(gpiod_line_settings_set_direction(
        settings.get(), levels ? GPIOD_LINE_DIRECTION_OUTPUT : GPIOD_LINE_DIRECTION_INPUT));
    check_gpiod(gpiod_line_settings_set_bias(settings.get(), bias));
    check_gpiod(gpiod_line_config_add_line_settings(config.get(), offsets.data(), offsets.size(),
                                                    settings.get()));
    if (levels) {
        check_gpiod(gpiod_line_config_set_output_values(config.get(), line_values(*levels).data(),
                                                        offsets.size()));
    }
    return config;
}

}  // namespace

struct Lines::Request {
    void configure(std::optional<unsigned> levels) const {
        check_gpiod(
            gpiod_line_request_reconfigure_lines(lines.get(), line_config(offsets, levels).get()));
    }

    std::vector<unsigned> offsets;
    Owned<gpiod_line_request> lines{nullptr, gpiod_line_request_release};
};

Lines::Lines(const std::string& chip, const std::vector<unsigned>& offsets, bool rest_high)
    : request_(std::make_unique<Request>()), driven_(rest_high ? (1U << offsets.size()) - 1 : 0) {
    request_->offsets = offsets;
    const Owned<gpiod_request_config> consumer(gpiod_request_config_new(),
                                               gpiod_request_config_free);
    if (!consumer) {
        throw std::bad_alloc();
    }
    gpiod_request_config_set_consumer(consumer.get(), "st7920");
    const Owned<gpiod_chip> opened(gpiod_chip_open(chip.c_str()), gpiod_chip_close);
    const auto claim = [&](gpiod_line_bias bias) {
        const Owned<gpiod_line_config> config = line_config(offsets, driven_, bias);
        request_->lines.reset(gpiod_chip_request_lines(opened.get(), consumer.get(), config.get()));
        return request_->lines != nullptr;
    };
    const auto bias = rest_high ? GPIOD_LINE_BIAS_PULL_UP : GPIOD_LINE_BIAS_PULL_DOWN;
    if (!opened || !(claim(bias) || claim(GPIOD_LINE_BIAS_AS_IS))) {
        throw_cannot_claim(chip, offsets);
    }
}

Lines::~Lines() = default;

void Lines::make_outputs(unsigned levels) {
    request_->configure(levels);
}

void Lines::make_inputs() {
    request_->configure(std::nullopt);
}

void Lines::set_levels(unsigned levels) {
    check_gpiod(gpiod_line_request_set_values(request_->lines.get(), line_values(levels).data()));
}

unsigned Lines::read() const {
    LineValues values{};
    check_gpiod(gpiod_line_request_get_values(request_->lines.get(), values.data()));
    unsigned levels = 0;
    for (unsigned line = 0; line < values.size(); ++line) {
        levels |= values[line] == GPIOD_LINE_VALUE_ACTIVE ? 1U << line : 0;
    }
    return levels;
}

}  // namespace st7920
