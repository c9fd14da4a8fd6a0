// SPDX-License-Identifier: MIT
#pragma once

#include <chrono>
#include <cstdint>
#include <optional>

#include "base/core.hpp"
#include "model/state.hpp"

namespace st7920 {

/// The wires to a chip, claimed for as long as this object lives. Failures throw Error.
class Connection {
public:
    Connection() = default;
    Connection(const Connection&) = delete;
    Connection& operator=(const Connection&) = delete;
    virtual ~Connection() = default;

    /// Returns false if it left out the rest of the plan, on finding the bus too fast.
    virtual bool send(const st7920_plan& plan, const st7920_timing& timing) = 0;
    /// Called only if the pin is wired.
    virtual void set_reset(bool asserted) = 0;
    /// The bus to read from, if it is parallel.
    virtual st7920_parallel* parallel() { return nullptr; }
    /// SPI transfers or write strobes so far.
    [[nodiscard]] virtual std::uint64_t transfers() const = 0;
    /// ST7920_STATUS_TOO_FAST and ST7920_STATUS_NO_CS_HIGH, as known so far.
    [[nodiscard]] virtual std::uint32_t faults() const { return 0; }

    /// The machine's monotonic clock, unless the chip is a model with its own.
    [[nodiscard]] virtual std::chrono::nanoseconds now() const;
    virtual void pause_until(std::chrono::nanoseconds moment);
    void pause(std::chrono::nanoseconds length) { pause_until(now() + length); }

    /// Nothing for a real chip.
    [[nodiscard]] virtual std::optional<model::State> modelled_chip() const { return {}; }
};

/// Sends plans as the core frames them.
class SerialConnection : public Connection {
public:
    explicit SerialConnection(std::uint32_t max_hz,
                              std::uint32_t max_transfer = ST7920_SERIAL_TRANSFER_BYTES)
        : max_hz_(max_hz), max_transfer_(max_transfer) {}

    bool send(const st7920_plan& plan, const st7920_timing& timing) override;
    [[nodiscard]] std::uint64_t transfers() const override { return transfers_; }

protected:
    [[nodiscard]] std::uint32_t max_hz() const { return max_hz_; }
    [[nodiscard]] virtual std::uint32_t min_hz() const { return 0; }
    /// Under one chip select. Returns false if it has sent nothing, and raised min_hz() instead.
    virtual bool send_message(const st7920_serial_message& message) = 0;
    /// How many of the message's bytes can go under one chip select.
    [[nodiscard]] virtual unsigned room_for(const st7920_serial_message& message) const {
        return message.length;
    }

    /// Set if a controller makes the clock, and so has to be watched.
    std::optional<st7920_pacer> pacer_;

private:
    unsigned frame(st7920_serial_message& message, const st7920_plan& plan, unsigned first,
                   const st7920_timing& timing);

    std::uint32_t max_hz_;
    std::uint32_t max_transfer_;
    std::uint64_t transfers_ = 0;
};

/// Sends plans by the core's strobes. The pin methods are those of struct st7920_pin_ops.
class ParallelConnection : public Connection {
public:
    explicit ParallelConnection(const st7920_info& panel);

    bool send(const st7920_plan& plan, const st7920_timing& timing) override;
    st7920_parallel* parallel() override { return &bus_; }
    [[nodiscard]] std::uint64_t transfers() const override { return bus_.strobes; }

protected:
    /// To be called once the pins are claimed: their last owner may have just used them.
    void take_over();

    virtual void drive(bool rs, std::uint8_t data) = 0;
    virtual void listen(bool rs) = 0;
    virtual std::uint8_t sample() = 0;
    virtual void enable(bool high) = 0;

private:
    struct OwnedBus : st7920_parallel {
        ParallelConnection* owner;
    };
    static ParallelConnection& owner(st7920_parallel* bus) {
        return *static_cast<OwnedBus*>(bus)->owner;
    }
    static const st7920_pin_ops pin_ops;

    OwnedBus bus_{};
};

/// Returns a result of the core's parallel calls, or throws Error if it is a negative errno.
int check_parallel(int result);

}  // namespace st7920
