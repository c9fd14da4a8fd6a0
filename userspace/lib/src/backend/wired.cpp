// SPDX-License-Identifier: MIT
// What spidev: and gpio: share: a real chip, and a state in the runtime folder.
#include <fmt/core.h>

#include <filesystem>

#include <st7920/error.hpp>

#include "backend/description.hpp"
#include "backend/in_process.hpp"

namespace st7920 {
namespace {

// The chip can always be set up again, so a state that cannot be read only costs its picture.
std::optional<PanelState> decode_if_sound(std::span<const std::uint8_t> bytes) {
    try {
        return decode_state(bytes);
    } catch (const Error&) {
        return std::nullopt;
    }
}

class WiredBackend : public DirectBackend {
public:
    WiredBackend(StateFile file, const st7920_info& panel, Transaction::Claim claim,
                 std::optional<Description> replaced)
        : DirectBackend(std::move(file), panel, std::move(claim)), replaced_(replaced) {}

private:
    [[nodiscard]] PanelState interpret(std::span<const std::uint8_t> bytes) const override {
        std::optional<PanelState> state = decode_if_sound(bytes);
        if (state) {
            const auto difference = contradiction(state->screen.info, description_of(info()));
            if (!difference) {
                // The speed and the optional pins may differ from one command to the next.
                state->screen.info = info();
                return *state;
            }
            if (!replaced_ || contradiction(state->screen.info, *replaced_)) {
                throw_error(
                    fmt::format("another program has described the panel anew: {}", *difference),
                    "start again");
            }
        }
        PanelState fresh(info());
        if (state) {
            // Reverse is a toggle, which the chip keeps through an initialisation.
            fresh.sent.image.regs.reverse = state->sent.image.regs.reverse;
        }
        return fresh;
    }

    // What was remembered when the panel was opened. The first change replaces it.
    std::optional<Description> replaced_;
};

}  // namespace

std::unique_ptr<Backend> open_wired(const Wiring& wiring, const Description& description,
                                    Transaction::Claim claim) {
    if (description.bus && description.bus != wiring.bus) {
        throw_usage_error(fmt::format("the device spec is for a {} bus, not {}", name(wiring.bus),
                                      name(*description.bus)),
                          "drop the option");
    }
    StateFile file = StateFile::in_runtime_folder(wiring.state_name);
    std::optional<Description> remembered;
    if (const std::optional<PanelState> state = decode_if_sound(file.read())) {
        remembered = description_of(state->screen.info);
    }

    st7920_info panel = described(default_panel(), remembered.value_or(Description{}));
    panel = described(panel, description);
    panel.bus = static_cast<u8>(wiring.bus);
    panel.max_hz = wiring.max_hz;
    panel.features |=
        (wiring.has_reset ? ST7920_FEATURE_RESET : 0) | (wiring.can_read ? ST7920_FEATURE_READ : 0);
    return std::make_unique<WiredBackend>(std::move(file), panel, std::move(claim), remembered);
}

std::string device_name(const std::string& path, const std::string& cure) {
    std::error_code error;
    const std::filesystem::path resolved = std::filesystem::canonical(path, error);
    if (error) {
        throw_system_error(error.value(), "cannot open " + path, cure);
    }
    if (!std::filesystem::is_character_file(resolved, error)) {
        throw_error(fmt::format("{} is not a device", path), cure, ENODEV);
    }
    return resolved.filename();
}

}  // namespace st7920
