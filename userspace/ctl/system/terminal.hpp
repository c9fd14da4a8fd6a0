// SPDX-License-Identifier: MIT
#pragma once

#include "system/console_font.hpp"
#include "system/device_node.hpp"

namespace st7920::ctl {

/// One of the kernel's virtual terminals, /dev/ttyN. It keeps its font when it changes screens.
class Terminal {
public:
    static int foreground();
    /// Whether this user may open it. That would create it, so it must also be in use already.
    static bool is_within_reach(int number);
    /// For one that is out of this user's reach: whether the login manager has a desktop on it.
    static bool has_desktop(int number);

    explicit Terminal(int number);

    /// A desktop or the like draws there, and the console does not.
    [[nodiscard]] bool is_graphical() const;
    /// It is graphical, and its program has not arranged to let another terminal come in front.
    [[nodiscard]] bool holds_the_screen() const;
    void bring_to_front() const;
    void set_font(const ConsoleFont& font) const;

    /// Keeps the font in /run for restore_font(), if this user may. A panel's font replaces none
    /// that is kept already.
    void save_font(bool on_panel) const;
    /// For a terminal that has left a panel: its font from before, or the new screen's default.
    void restore_font() const;
    static bool has_saved_font(int number);

private:
    int number_;
    DeviceNode node_;
};

}  // namespace st7920::ctl
