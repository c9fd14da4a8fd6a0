// SPDX-License-Identifier: MIT
#pragma once

#include <memory>
#include <optional>
#include <string>

#include <st7920/export.hpp>
#include <st7920/panel.hpp>

namespace st7920 {

/// Says how a panel is reached, as in "/dev/st7920-0", "spidev:0.0" or "sim:panel.sim". The
/// manual's tool.md has the grammar, under "Devices".
class ST7920_API DeviceSpec {
public:
    /// Touches no file. Throws UsageError if `text` is malformed.
    explicit DeviceSpec(const std::string& text);
    /// `text`, or if that is empty $ST7920_DEVICE, or if that is empty too nothing.
    static std::optional<DeviceSpec> named(const std::string& text = {});
    /// The kernel module's panel. Throws Error if it has none, and UsageError if it has several.
    static DeviceSpec only_panel();

    [[nodiscard]] const std::string& text() const;
    [[nodiscard]] Driver driver() const;
    /// The device node or the sim file. Empty for GPIO lines.
    [[nodiscard]] std::string path() const;

private:
    friend class Display;
    struct Parsed;

    std::shared_ptr<const Parsed> parsed_;
};

}  // namespace st7920
