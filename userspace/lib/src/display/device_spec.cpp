// SPDX-License-Identifier: MIT
#include <st7920/device_spec.hpp>

#include <fmt/core.h>

#include "base/device_nodes.hpp"
#include "base/environment.hpp"
#include "display/display_impl.hpp"

namespace st7920 {

DeviceSpec::DeviceSpec(const std::string& text)
    : parsed_(std::make_shared<Parsed>(Parsed{text, parse_spec(text)})) {}

std::optional<DeviceSpec> DeviceSpec::named(const std::string& text) {
    const std::string chosen = text.empty() ? from_environment("ST7920_DEVICE", "") : text;
    return chosen.empty() ? std::nullopt : std::optional(DeviceSpec(chosen));
}

DeviceSpec DeviceSpec::only_panel() {
    const std::vector<std::string> panels = Display::find_panels();
    if (panels.empty()) {
        throw_error("there is no /dev/st7920-N",
                    "run 'st7920-ctl doctor' to see why, or name a device such as sim:FILE",
                    ENODEV);
    }
    if (panels.size() > 1) {
        throw_usage_error(fmt::format("there are {} panels", panels.size()),
                          fmt::format("name one such as {}", panels.front()));
    }
    return DeviceSpec(panels.front());
}

const std::string& DeviceSpec::text() const {
    return parsed_->text;
}

Driver DeviceSpec::driver() const {
    return std::visit([](const auto& spec) { return spec.driver; }, parsed_->spec);
}

std::string DeviceSpec::path() const {
    return std::visit(
        [](const auto& spec) -> std::string {
            if constexpr (requires { spec.path; }) {
                return spec.path;
            }
            return {};
        },
        parsed_->spec);
}

std::vector<std::string> Display::find_panels() {
    return panel_nodes();
}

}  // namespace st7920
