// SPDX-License-Identifier: MIT
#include <st7920/replay.hpp>

#include <st7920/error.hpp>

#include "backend/description.hpp"
#include "backend/rendering.hpp"
#include "backend/stored_panel.hpp"
#include "model/serial.hpp"

namespace st7920 {
namespace {

using ReplayListener = std::function<void(const ReplayEvent&)>;

void feed_silently(model::Chip& chip, const std::vector<std::uint8_t>& bytes) {
    model::SerialPort port(chip, model::ChipSelect::tied_high);
    port.send(bytes);
    port.finish();
    if (chip.traffic().chip_bytes() == 0) {
        throw_error("the capture holds nothing for an ST7920",
                    "decode SID with chip select active high, on the rising clock, top bit first");
    }
}

void feed_and_tell(model::Chip& chip, const std::vector<std::uint8_t>& bytes,
                   const ReplayListener& listen) {
    using Kind = ReplayEvent::Kind;
    std::size_t offset = 0;
    const auto tell_breaches = [&] {
        for (const model::Breach& breach : chip.breaches().take()) {
            listen({Kind::breach, offset, 0, breach.message});
        }
    };
    chip.on_step([&](const model::Step& step) {
        tell_breaches();
        listen({model::is_data(step.operation) ? Kind::data : Kind::instruction, offset, step.value,
                model::describe(step)});
    });
    model::SerialPort port(chip, model::ChipSelect::tied_high);
    for (; offset < bytes.size(); ++offset) {
        port.send(std::span(&bytes[offset], 1));
        tell_breaches();
    }
    offset = bytes.size() - 1;
    port.finish();
    tell_breaches();
    chip.on_step({});
}

// Lets `disturb` at the chip in a sim file, untimed. If it throws, the file keeps its chip.
st7920_info disturb_sim(const SimSpec& spec, const Description& description,
                        const std::function<void(model::Chip&)>& disturb) {
    StoredPanel stored(make_transport(spec), description);
    StateFile::Lock lock = stored.lock();
    PanelState state = stored.read(lock);
    model::Chip chip(model_config(stored.info()));
    chip.restore(state.chip.value());
    disturb(chip);
    state.chip = chip.state();
    // Only a reset is sure to undo whatever that was, so the next update starts with one.
    st7920_sent_init(&state.sent, &stored.info());
    lock.replace(encode_state(state));
    return stored.info();
}

}  // namespace

// The bytes are fed twice, so that a slow listener keeps nobody waiting for the sim file.
Bitmap replay(const std::vector<std::uint8_t>& bytes, const ReplayListener& listen,
              const Description& description, const std::string& sim_file) {
    check_description(description);
    st7920_info panel = described(default_panel(), description);
    model::State start;
    const auto first_pass = [&](model::Chip& chip) {
        start = chip.state();
        // Some drivers never clear the text, and a capture may begin after the Clear. Made-up
        // characters would only hide the picture that was sent.
        model::blank_unwritten_text(start);
        chip.restore(start);
        feed_silently(chip, bytes);
    };
    if (sim_file.empty()) {
        model::Chip scratch(model_config(panel));
        first_pass(scratch);
    } else {
        panel = disturb_sim({sim_file}, description, first_pass);
    }

    model::Chip chip(model_config(panel));
    chip.restore(start);
    feed_and_tell(chip, bytes, listen);
    return glass_of(chip.state(), chip.config()).rotated(panel.rotation);
}

}  // namespace st7920
