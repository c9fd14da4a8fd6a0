// SPDX-License-Identifier: MIT
// The transport of sim:, to the chip model on a modelled clock. The model holds it to the panel's
// timing, and a breach fails like a bus error.
#include <algorithm>

#include <st7920/error.hpp>

#include "backend/rendering.hpp"
#include "backend/transport/transport.hpp"
#include "model/parallel.hpp"
#include "model/serial.hpp"

namespace st7920 {
namespace {

model::Config timed_config(const st7920_panel& panel) {
    const st7920_screen& screen = panel.shared;
    model::Config config = model_config(screen.info);
    config.timing =
        model::Timing::named(st7920_timing_name(panel.timing.profile))
            .value_or(model::Timing{panel.timing.byte_ns, panel.timing.switch_ns,
                                    panel.timing.mode_ns, model::Timing::standard().clear_gap});
    config.host_polls = (screen.info.features & ST7920_FEATURE_READ) != 0;
    return config;
}

// The chip and the clock, for either bus.
template <typename Base>
class ModelConnection : public Base {
public:
    template <typename Argument>
    ModelConnection(const PanelState& state, const Argument& argument)
        : Base(argument), chip_(timed_config(state.panel)) {
        chip_.restore(state.chip.value());
    }

    bool send(const st7920_plan& plan, const st7920_timing& timing) override {
        // The self-test's patterns are no characters, which the model will have remarked on.
        chip_.breaches().take();
        const bool whole = Base::send(plan, timing);
        // A driver that does not know the modes cannot promise to change them one at a time.
        const bool blind = plan.ops[0].kind == ST7920_OP_BLIND;
        for (const model::Breach& breach : chip_.breaches().take()) {
            if (!blind || breach.kind != model::BreachKind::function_set) {
                throw_error("the modelled chip objects: " + to_string(breach), {}, EPROTO);
            }
        }
        return whole;
    }

    void set_reset(bool asserted) override { chip_.set_reset(asserted, time_); }

    [[nodiscard]] std::chrono::nanoseconds now() const override {
        return std::chrono::nanoseconds(time_);
    }

    void pause_until(std::chrono::nanoseconds moment) override {
        time_ = std::max<model::Nanoseconds>(time_, moment.count());
    }

    [[nodiscard]] std::optional<model::State> modelled_chip() const override {
        return chip_.state();
    }

protected:
    model::Chip chip_;
    model::Nanoseconds time_ = 0;
};

class ModelSerialConnection : public ModelConnection<SerialConnection> {
public:
    explicit ModelSerialConnection(const PanelState& state)
        : ModelConnection(state, state.panel.shared.info.max_hz), port_(chip_) {}

private:
    bool send_message(const st7920_serial_message& message) override {
        port_.set_select(true, time_);
        const u8* bytes = message.bytes;
        for (const st7920_serial_transfer& transfer : std::span(message.transfers, message.count)) {
            time_ = port_.transfer({bytes, transfer.length}, time_, transfer.hz) +
                    transfer.delay_us * model::microsecond;
            bytes += transfer.length;
        }
        port_.set_select(false, time_);
        return true;
    }

    model::SerialPort port_;
};

class ModelParallelConnection : public ModelConnection<ParallelConnection> {
public:
    explicit ModelParallelConnection(const PanelState& state)
        : ModelConnection(state, state.panel.shared.info),
          lowest_line_(state.panel.shared.info.bus == ST7920_BUS_PARALLEL_4 ? 4 : 0),
          port_(chip_,
                lowest_line_ == 4 ? model::DataLines::four_bit : model::DataLines::eight_bit) {
        take_over();
    }

private:
    void drive(bool rs, std::uint8_t data) override {
        const auto lines = static_cast<std::uint8_t>(data << lowest_line_);
        port_.set_pins({.rs = rs, .rw = false, .data = lines, .driven = 0xff}, time_);
    }

    void listen(bool rs) override { port_.set_pins({.rs = rs, .rw = true, .driven = 0}, time_); }
    std::uint8_t sample() override { return port_.sample(time_) >> lowest_line_; }

    void enable(bool high) override {
        model::ParallelPins pins = port_.pins();
        pins.enable = high;
        port_.set_pins(pins, time_);
    }

    int lowest_line_;
    model::ParallelPort port_;
};

std::unique_ptr<Connection> connect_to_model(const PanelState& state) {
    if (state.panel.shared.info.bus == ST7920_BUS_SERIAL) {
        return std::make_unique<ModelSerialConnection>(state);
    }
    return std::make_unique<ModelParallelConnection>(state);
}

}  // namespace

Transport make_transport(const SimSpec& spec) {
    return {.state_file = spec.path, .wiring = {}, .connect = connect_to_model};
}

}  // namespace st7920
