// SPDX-License-Identifier: MIT
// A panel's knob and beeper: the kernel's input devices, or those of a modelled panel.
#pragma once

#include <filesystem>
#include <memory>
#include <optional>

#include "backend/controls/knob_reader.hpp"
#include "backend/state_file.hpp"

namespace st7920 {

class Controls {
public:
    virtual ~Controls() = default;

    [[nodiscard]] virtual bool has_knob() const = 0;
    [[nodiscard]] virtual bool has_beeper() const = 0;
    [[nodiscard]] virtual std::unique_ptr<KnobReader> read_knob() const = 0;
    /// Does that with a modelled knob, for whoever draws on the screen that shows.
    virtual void work_knob(const KnobEvent& event, const FrontState& front) const = 0;
    /// Returns when the tone is over.
    virtual void beep() const = 0;
};

/// `node` is the device tree's node of the panel, or of its spidev.
std::unique_ptr<Controls> wired_controls(std::optional<std::filesystem::path> node);
std::unique_ptr<Controls> modelled_controls(StateFile state_file);

}  // namespace st7920
