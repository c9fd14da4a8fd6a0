// SPDX-License-Identifier: MIT
#include "backend/sim.hpp"

#include <fmt/core.h>

#include <st7920/error.hpp>

#include "backend/description.hpp"
#include "backend/in_process.hpp"
#include "backend/rendering.hpp"
#include "backend/transport/model.hpp"

namespace st7920 {
namespace {

PanelState decode_sim(const StateFile& file, std::span<const std::uint8_t> bytes) {
    std::string problem;
    try {
        PanelState state = decode_state(bytes);
        // Only to check it.
        model::load(state.chip);
        return state;
    } catch (const Error& error) {
        problem = error.what();
    } catch (const std::invalid_argument&) {
        problem = "holds no sound model of a chip";
    }
    throw_error(fmt::format("{} {}", file.path(), problem),
                "it is left alone, so name another file or remove it");
}

// A model has every optional pin that its bus allows.
PanelState new_sim(const Description& description) {
    st7920_info panel = described(default_panel(), description);
    panel.features |= ST7920_FEATURE_RESET | ST7920_FEATURE_BACKLIGHT;
    if (panel.bus == ST7920_BUS_SERIAL) {
        panel.max_hz = default_max_hz;
    } else {
        panel.features |= ST7920_FEATURE_READ;
    }
    PanelState state(panel);
    state.chip = model::save(model::Chip().state());
    return state;
}

void create_if_empty(const StateFile& file, const Description& description) {
    if (!file.read().empty()) {
        return;
    }
    if (StateFile::Lock lock = file.lock(); lock.read().empty()) {
        lock.replace(encode_state(new_sim(description)));
    }
}

PanelState decode_described(const StateFile& file, std::span<const std::uint8_t> bytes,
                            const Description& description) {
    PanelState state = decode_sim(file, bytes);
    if (const auto difference = contradiction(state.screen.info, description)) {
        throw_usage_error(
            fmt::format("the panel in {} is not as described: {}", file.path(), *difference),
            "drop the option or name a new file");
    }
    return state;
}

class SimBackend : public DirectBackend {
public:
    SimBackend(StateFile file, const st7920_info& panel)
        : DirectBackend(std::move(file), panel, wires_to_model) {}

    // The model's own glass, not the one that the driver means it to have.
    Bitmap glass() override { return glass_of(model::load(load().chip), model_config(info())); }

private:
    [[nodiscard]] PanelState interpret(std::span<const std::uint8_t> bytes) const override {
        return decode_described(file(), bytes, description_of(info()));
    }
};

}  // namespace

std::unique_ptr<Backend> open_backend(const SimSpec& spec, const Description& description) {
    StateFile file = StateFile::at(spec.path);
    create_if_empty(file, description);
    const st7920_info panel = decode_described(file, file.read(), description).screen.info;
    return std::make_unique<SimBackend>(std::move(file), panel);
}

st7920_info disturb_sim(const SimSpec& spec, const Description& description,
                        const std::function<void(model::Chip&)>& disturb) {
    const StateFile file = StateFile::at(spec.path);
    create_if_empty(file, description);
    StateFile::Lock lock = file.lock();
    PanelState state = decode_described(file, lock.read(), description);
    model::Chip chip(model_config(state.screen.info));
    chip.restore(model::load(state.chip));
    disturb(chip);
    state.chip = model::save(chip.state());
    // Only a reset is sure to undo whatever that was.
    st7920_sent_init(&state.sent, &state.screen.info);
    lock.replace(encode_state(state));
    return state.screen.info;
}

}  // namespace st7920
