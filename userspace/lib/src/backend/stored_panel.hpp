// SPDX-License-Identifier: MIT
#pragma once

#include <optional>
#include <vector>

#include "backend/panel_state.hpp"
#include "backend/state_file.hpp"
#include "backend/transport/transport.hpp"

namespace st7920 {

/// A panel's state in its file, which other programs may replace at any time.
///
/// A real chip can always be set up again, so its file is replaced if it is damaged or describes
/// another panel. The model's file belongs to the user and holds the chip, so it is refused.
class StoredPanel {
public:
    StoredPanel(const Transport& transport, const Description& description);

    [[nodiscard]] const st7920_info& info() const { return info_; }
    [[nodiscard]] bool is_model() const { return is_model_; }
    [[nodiscard]] const StateFile& file() const { return file_; }
    StateFile::Lock lock();
    /// These throw ENODEV if the file has been removed, until reconnect() has made it anew.
    PanelState read() { return state_in(file_.read()); }
    PanelState read(const StateFile::Lock& lock) { return state_in(lock.read()); }
    void save(StateFile::Lock& lock, const PanelState& state);
    /// Returns whether the file had been removed.
    bool reconnect();
    /// As it was last read or saved.
    [[nodiscard]] const st7920_status& latest_status() const { return latest_; }

private:
    st7920_info open_model(const Description& description);
    void check_model(const st7920_info& panel, const Description& description) const;
    st7920_info open_real(const Wiring& wiring, const Description& description);
    const std::optional<PanelState>& decode(std::vector<std::uint8_t> bytes);
    PanelState as_described(std::vector<std::uint8_t> bytes);
    PanelState state_in(std::vector<std::uint8_t> bytes);

    bool is_model_;
    StateFile file_;
    /// The file's contents when they last changed, and what they meant if they were sound.
    std::optional<std::vector<std::uint8_t>> bytes_;
    std::optional<PanelState> decoded_;
    /// What a real chip's file described when it was opened. The first change replaces that.
    std::optional<Description> replaced_;
    st7920_status latest_{};
    bool is_lost_ = false;
    st7920_info info_;
};

}  // namespace st7920
