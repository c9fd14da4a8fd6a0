// SPDX-License-Identifier: MIT
#include "backend/stored_panel.hpp"

#include <fmt/core.h>

#include <st7920/error.hpp>

#include "backend/description.hpp"
#include "model/chip.hpp"

namespace st7920 {
namespace {

// A model has every optional pin that its bus allows.
PanelState new_model(const Description& description) {
    st7920_info panel = described(default_panel(), description);
    panel.features |= ST7920_FEATURE_RESET | ST7920_FEATURE_BACKLIGHT;
    if (panel.bus == ST7920_BUS_SERIAL) {
        panel.max_hz = default_max_hz;
    } else {
        panel.features |= ST7920_FEATURE_READ;
    }
    PanelState state(panel);
    state.chip = model::Chip().state();
    return state;
}

}  // namespace

StoredPanel::StoredPanel(const Transport& transport, const Description& description)
    : is_model_(!transport.wiring),
      file_(is_model_ ? StateFile::at(transport.state_file)
                      : StateFile::in_runtime_folder(transport.state_file)),
      info_(transport.wiring ? open_real(*transport.wiring, description)
                             : open_model(description)) {}

st7920_info StoredPanel::open_model(const Description& description) {
    std::vector<std::uint8_t> bytes = file_.read();
    if (bytes.empty()) {
        StateFile::Lock lock = file_.lock();
        if (lock.read().empty()) {
            lock.replace(encode_state(new_model(description)));
        }
        bytes = lock.read();
    }
    const st7920_info panel = decode(std::move(bytes)).value().panel.shared.info;
    check_model(panel, description);
    return panel;
}

void StoredPanel::check_model(const st7920_info& panel, const Description& description) const {
    if (const auto difference = contradiction(panel, description)) {
        throw_usage_error(
            fmt::format("the panel in {} is not as described: {}", file_.path(), *difference),
            "drop the option or name a new file");
    }
}

st7920_info StoredPanel::open_real(const Wiring& wiring, const Description& description) {
    if (const std::optional<PanelState>& state = decode(file_.read())) {
        replaced_ = description_of(state->panel.shared.info);
        latest_.flags = state->status.flags;
    }
    st7920_info panel = described(default_panel(), replaced_.value_or(Description{}));
    panel = described(panel, description);
    panel.bus = static_cast<u8>(wiring.bus);
    panel.max_hz = wiring.max_hz;
    panel.features |=
        (wiring.has_reset ? ST7920_FEATURE_RESET : 0) | (wiring.can_read ? ST7920_FEATURE_READ : 0);
    return PanelState(panel).panel.shared.info;
}

const std::optional<PanelState>& StoredPanel::decode(std::vector<std::uint8_t> bytes) {
    if (bytes != bytes_) {
        try {
            decoded_ = decode_state(bytes, is_model_);
        } catch (const Error& error) {
            if (is_model_) {
                throw_error(file_.path() + " " + error.cause(),
                            "it is left alone, so name another file or remove it");
            }
            decoded_.reset();
        }
        bytes_ = std::move(bytes);
    }
    return decoded_;
}

// Another program may have made a new file already, but its counters have started again.
PanelState StoredPanel::state_in(std::vector<std::uint8_t> bytes) {
    if (!is_model_ || !bytes.empty()) {
        const PanelState state = as_described(std::move(bytes));
        if (state.status.bytes >= latest_.bytes) {
            latest_ = state.status;
            return state;
        }
    }
    is_lost_ = true;
    throw_error(file_.path() + " has been removed", {}, ENODEV);
}

StateFile::Lock StoredPanel::lock() {
    try {
        return file_.lock();
    } catch (const Error& error) {
        is_lost_ = is_lost_ || error.error_number() == ENOENT;
        throw;
    }
}

bool StoredPanel::reconnect() {
    if (!is_lost_) {
        return false;
    }
    // Its folder may be a new one too.
    file_ = file_.opened_again();
    if (is_model_) {
        open_model(description_of(info_));
    }
    latest_ = {};
    is_lost_ = false;
    return true;
}

void StoredPanel::save(StateFile::Lock& lock, const PanelState& state) {
    if (const std::vector<std::uint8_t> bytes = encode_state(state); bytes != lock.read()) {
        lock.replace(bytes);
    }
    latest_ = state.status;
}

PanelState StoredPanel::as_described(std::vector<std::uint8_t> bytes) {
    std::optional<PanelState> state = decode(std::move(bytes));
    if (!state) {
        return PanelState(info_);
    }
    if (is_model_) {
        check_model(state->panel.shared.info, description_of(info_));
    }
    const auto difference = contradiction(state->panel.shared.info, description_of(info_));
    if (!difference) {
        // The speed and the optional pins may differ from one command to the next.
        state->panel.shared.info = info_;
        return *state;
    }
    if (!replaced_ || contradiction(state->panel.shared.info, *replaced_)) {
        throw_error("another program has described the panel anew: " + *difference, "start again");
    }
    PanelState fresh(info_);
    // Reverse is a toggle, which the chip keeps through an initialisation.
    fresh.sent.image.regs.reverse = state->sent.image.regs.reverse;
    fresh.sent.image.regs.graphics = state->sent.image.regs.graphics;
    fresh.status.flags = state->status.flags;
    return fresh;
}

}  // namespace st7920
