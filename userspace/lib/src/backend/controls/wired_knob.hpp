// SPDX-License-Identifier: MIT
#pragma once

#include <exception>
#include <vector>

#include "backend/controls/input_nodes.hpp"
#include "backend/controls/knob_reader.hpp"

namespace st7920 {

/// The kernel's input devices for a knob and its button. If they go, it waits for them to return.
class WiredKnob : public KnobReader {
public:
    explicit WiredKnob(TreeNode panel) : panel_(std::move(panel)) {}
    ~WiredKnob() override { close_devices(); }

    void follow(const FrontState& front) override;

private:
    /// A holder has the devices to itself, and a guest reads those of the holder that started it.
    enum class Role { bystander, holder, guest };

    Clock::time_point collect() override;
    void open_devices();
    std::vector<Descriptor> close_devices();
    void end_press(Clock::time_point time);
    [[nodiscard]] bool is_pressed() const;

    TreeNode panel_;
    std::optional<Role> role_;
    int holder_ = 0;
    Descriptor holders_end_;
    std::vector<Descriptor> devices_;
    bool has_worked_ = false;
    /// Why the devices cannot be had, until it is time to try again.
    std::exception_ptr refusal_;
    Clock::time_point next_try_;
    std::optional<Clock::time_point> pressed_at_;
};

}  // namespace st7920
