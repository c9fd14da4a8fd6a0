// SPDX-License-Identifier: MIT
#pragma once

#include <functional>
#include <memory>

#include "backend/backend.hpp"
#include "backend/panel_state.hpp"
#include "backend/state_file.hpp"
#include "backend/transaction.hpp"

namespace st7920 {

/// Does the kernel module's work in the process, with the state in a file.
///
/// The file's lock and the wires are held only during a call, so any number of programs can have
/// the panel open.
class DirectBackend : public Backend {
public:
    [[nodiscard]] const st7920_info& info() const override { return info_; }
    st7920_screen screen() override;
    st7920_status status() override;
    Bitmap glass() override;

    void commit(const Staging& staging) override;
    Clock::time_point repair_if_due() override;
    void refresh() override;
    void reset() override;

    int read_address() override;
    void read_ram(st7920_ram_line& line) override;
    struct st7920_selftest self_test() override;

protected:
    DirectBackend(StateFile file, const st7920_info& panel, Transaction::Claim claim);

    /// The state that a file of these bytes stands for.
    [[nodiscard]] virtual PanelState interpret(std::span<const std::uint8_t> bytes) const = 0;
    [[nodiscard]] PanelState load() const { return interpret(file_.read()); }
    [[nodiscard]] const StateFile& file() const { return file_; }

private:
    Transaction begin();
    void repair(Clock::time_point now);

    StateFile file_;
    st7920_info info_;
    Transaction::Claim claim_;
    std::optional<Clock::time_point> repaired_until_;
    Clock::time_point next_repair_;
};

/// What a device spec says about a real panel.
struct Wiring {
    std::string state_name;  ///< the same for every way of spelling the spec
    Bus bus = Bus::serial;
    std::uint32_t max_hz = 0;
    bool has_reset = false;
    bool can_read = false;
};

/// A real panel, with its state in the runtime folder.
std::unique_ptr<Backend> open_wired(const Wiring& wiring, const Description& description,
                                    Transaction::Claim claim);

/// The name in /dev of the character device that `path` leads to. Throws Error, ending in `cure`.
std::string device_name(const std::string& path, const std::string& cure);

}  // namespace st7920
