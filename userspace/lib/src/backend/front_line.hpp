// SPDX-License-Identifier: MIT
#pragma once

#include <optional>

#include "backend/front_state.hpp"
#include "backend/state_file.hpp"
#include "base/core.hpp"

namespace st7920 {

/// The line for the front screen without the kernel module: what the module's front.c is.
///
/// It is a file beside the state file, with a record for each program in the line. The program
/// locks its record, so its turn ends with it, and the first record that is locked shows. The file
/// goes when the line is empty. Only a program that has the state file's lock changes it.
class FrontLine {
public:
    struct Turn {
        /// `is_ours` here means that this back end draws on it, whether or not it shows.
        FrontState state;
        std::int64_t offset = 0;
        st7920_screen screen;
    };

    FrontLine(const StateFile& state_file, const st7920_info& panel)
        : state_file_(state_file), panel_(panel) {}

    /// The one that shows.
    [[nodiscard]] std::optional<Turn> first() const;
    /// The one that this back end draws on.
    [[nodiscard]] std::optional<Turn> own() const;
    /// Its last holder has been killed, or the file has been removed from under this one.
    [[nodiscard]] bool needs_mending() const;

    void mend(const StateFile::Lock& lock);
    Turn join(const StateFile::Lock& lock, std::uint32_t flags);
    void store(const StateFile::Lock& lock, const Turn& turn) const;
    /// Takes no lock, and leaves the file to the next mend().
    void leave();

private:
    [[nodiscard]] Turn read(const Descriptor& file, std::int64_t offset) const;

    const StateFile& state_file_;
    const st7920_info& panel_;
    /// While this back end is in the line: what has the lock, and where.
    Descriptor place_;
    std::int64_t offset_ = 0;
    std::uint32_t flags_ = 0;
};

}  // namespace st7920
