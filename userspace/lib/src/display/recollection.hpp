// SPDX-License-Identifier: MIT
#pragma once

#include <array>
#include <bitset>

#include "base/core.hpp"

namespace st7920 {

/// What a program last saw on a panel, and which parts of that it drew itself.
class Recollection {
public:
    explicit Recollection(const st7920_panel& seen) : panel_(seen) {}

    [[nodiscard]] const st7920_panel& panel() const { return panel_; }
    [[nodiscard]] bool has_drawn() const { return has_drawn_; }

    /// Whatever differs is now another program's.
    void see(const st7920_panel& seen);
    /// Adds the program's changes, which the panel has either taken or is yet to take.
    void add(const st7920_scene& changes, bool is_taken);

    [[nodiscard]] bool has_untaken() const { return has_untaken_; }
    [[nodiscard]] st7920_scene untaken() const { return scene_of(untaken_); }
    /// What to send to a panel that has lost its picture, and now has `found`. If that is empty,
    /// it gets all that was seen. If another program has come first, only this one's own parts.
    [[nodiscard]] st7920_scene replacement_for(const st7920_panel& found) const;
    /// The panel has taken either of those two.
    void settle();
    /// Makes all of it another program's.
    void disown();

private:
    struct Parts {
        std::array<u16, ST7920_MAP_WORDS> dots{};  // in the canvas's order
        std::bitset<ST7920_MAP_CELLS / 2> pairs;   // of cells, since a wide character has two
        unsigned others = 0;                       // ST7920_SCENE_* bits
        unsigned modes = 0;                        // ST7920_MODE_* bits
    };

    static void mark_changes(Parts& parts, const st7920_screen& before, const st7920_screen& after,
                             bool mark);
    [[nodiscard]] st7920_scene scene_of(const Parts& parts) const;

    st7920_panel panel_;
    Parts own_;
    Parts untaken_;
    bool has_drawn_ = false;
    bool has_untaken_ = false;
};

}  // namespace st7920
