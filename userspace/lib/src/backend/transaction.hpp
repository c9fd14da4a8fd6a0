// SPDX-License-Identifier: MIT
#pragma once

#include <functional>
#include <memory>

#include "backend/front_line.hpp"
#include "backend/stored_panel.hpp"

namespace st7920 {

/// One turn at a panel: its lock, its state, and its wires once there is something to send.
///
/// The process may be killed at any point, so before a real chip is sent anything, the file is made
/// to claim only what stays true however little arrives.
class Transaction {
public:
    /// `when_saved` is called as soon as the file has the changes that were made to state().
    Transaction(StoredPanel& stored, FrontLine& line, const Transport& transport,
                std::function<void()> when_saved = {});

    PanelState& state() { return state_; }
    /// Changes the screen that this back end draws on. With `front_flags`, that is a front screen.
    void change(const st7920_scene& changes, std::optional<std::uint32_t> front_flags);

    /// Brings the chip up to the wanted state, and adds one to `counter` if that sent anything. If
    /// the bus fails this throws, and the next update sends what is missing.
    void update(__u64 st7920_status::*counter = nullptr);

    /// Runs one of the core's reads between two updates, and returns its result.
    int read(const std::function<int(const st7920_reader&)>& operation);

private:
    Connection& connection();
    st7920_update update_of(PanelState& state);
    void save_as_cut_short();
    bool send_plan();
    void count_failure(int error_number);
    void save(PanelState& state);

    StoredPanel& stored_;
    // Before the connection, so that whoever gets the lock next finds the wires free.
    StateFile::Lock lock_;
    PanelState state_;
    FrontLine& line_;
    const Transport& transport_;
    std::function<void()> when_saved_;
    std::unique_ptr<st7920_plan> plan_;
    std::unique_ptr<Connection> connection_;
};

}  // namespace st7920
