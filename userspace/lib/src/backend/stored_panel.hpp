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
    /// Waits for other writers.
    [[nodiscard]] StateFile::Lock lock() const { return file_.lock(); }
    PanelState read() { return state_in(file_.read()); }
    PanelState read(const StateFile::Lock& lock) { return state_in(lock.read()); }

private:
    st7920_info open_model(const Description& description);
    void check_model(const st7920_info& panel, const Description& description) const;
    st7920_info open_real(const Wiring& wiring, const Description& description);
    const std::optional<PanelState>& decode(std::vector<std::uint8_t> bytes);
    PanelState state_in(std::vector<std::uint8_t> bytes);

    bool is_model_;
    StateFile file_;
    /// The file's contents when they last changed, and what they meant if they were sound.
    std::optional<std::vector<std::uint8_t>> bytes_;
    std::optional<PanelState> decoded_;
    /// What a real chip's file described when it was opened. The first change replaces that.
    std::optional<Description> replaced_;
    st7920_info info_;
};

}  // namespace st7920
