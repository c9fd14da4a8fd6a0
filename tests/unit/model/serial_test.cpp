// SPDX-License-Identifier: MIT
#include "model/serial.hpp"

#include <vector>

#include "support.hpp"

namespace st7920::model {
namespace {

using Bytes = std::vector<std::uint8_t>;

const Bytes hi_on_second_line = {0xF8, 0x90, 0x00, 0xFA, 0x40, 0x80, 0x60, 0x90};

std::string breaches_of_frame(const Bytes& bytes) {
    Chip chip = blank_chip();
    SerialPort port(chip);
    port.set_select(true);
    port.send(bytes);
    port.set_select(false);
    return breaches(chip);
}

TEST(Serial, OneSyncByteServesManyNibblePairs) {
    Chip chip = blank_chip();
    SerialPort(chip, ChipSelect::tied_high).send(hi_on_second_line);
    EXPECT_EQ(chip.state().ram.ddram[1][0], 'H' << 8 | 'i');
    EXPECT_EQ(breaches(chip), "");
}

TEST(Serial, ZeroBytesAreDataAndNotPadding) {
    Chip chip = blank_chip();
    SerialPort(chip, ChipSelect::tied_high).send(Bytes{0xFA, 0, 0, 0, 0});
    EXPECT_EQ(chip.state().ram.ddram[0][0], 0);
}

TEST(Serial, MisframedStreamsAreCaught) {
    EXPECT_EQ(breaches_of_frame(hi_on_second_line), "");
    EXPECT_EQ(breaches_of_frame({0x90, 0x00}), "framing") << "no sync";
    EXPECT_EQ(breaches_of_frame({0xF8, 0x90}), "framing") << "cut short";
    EXPECT_EQ(breaches_of_frame({0xF8, 0x90, 0xF8, 0x90, 0x00}), "framing") << "early sync";
    EXPECT_EQ(breaches_of_frame({0xF8, 0x91, 0x00}), "framing") << "padding";
    EXPECT_EQ(breaches_of_frame({0xFC, 0x90, 0x00}), "framing") << "read";
    EXPECT_EQ(breaches_of_frame({0xF9, 0x90, 0x00}), "framing") << "last bit of the sync byte";
}

TEST(Serial, ChipSelectEndsTheSync) {
    Chip chip = blank_chip();
    SerialPort port(chip);
    port.set_select(true);
    port.send(Bytes{0xF8, 0x90, 0x00});
    port.set_select(false);
    port.send(Bytes{0xF8});
    port.set_data(true, 0);
    EXPECT_EQ(breaches(chip), "deselected deselected");
    port.set_select(true);
    port.send(Bytes{0x80, 0x00});
    EXPECT_EQ(breaches(chip), "framing");
    EXPECT_EQ(chip.state().counter.address, 0x10);
}

TEST(Serial, ASyncByteRegainsFramingAfterStrayClocks) {
    for (int stray = 1; stray < 16; ++stray) {
        Chip chip = blank_chip();
        SerialPort port(chip, ChipSelect::tied_high);
        port.send(Bytes{0xF8});
        for (int i = 0; i < stray; ++i) {
            port.send_bit(false);
        }
        port.send(hi_on_second_line);
        EXPECT_NE(breaches(chip), "") << stray;
        EXPECT_EQ(chip.state().ram.ddram[1][0], 'H' << 8 | 'i') << stray;
    }
}

TEST(Serial, WholeBytesAndSingleBitsLeaveTheSameState) {
    Chip by_byte = blank_chip();
    Chip by_bit = blank_chip();
    SerialPort byte_port(by_byte, ChipSelect::tied_high);
    SerialPort bit_port(by_bit, ChipSelect::tied_high);
    for (const std::uint8_t noise : save(power_up_state(7))) {
        const std::uint8_t byte = noise % 4 == 0 ? noise : noise & 0xF0;
        byte_port.send(Bytes{byte});
        for (int bit = 7; bit >= 0; --bit) {
            bit_port.send_bit(((byte >> bit) & 1) != 0);
        }
        ASSERT_EQ(by_byte.state().decoder, by_bit.state().decoder);
    }
    EXPECT_GT(by_bit.traffic().chip_bytes(), 100);
    EXPECT_EQ(by_byte.state(), by_bit.state());
}

TEST(Serial, TheClockPacesChipBytes) {
    const auto breaches_at = [](std::uint32_t hz, int clocks_per_byte) {
        Chip chip = blank_chip({});
        SerialPort(chip, ChipSelect::tied_high)
            .transfer(Bytes{0xFA, 0x40, 0x80, 0x60, 0x90}, 0, hz, clocks_per_byte);
        return breaches(chip);
    };
    EXPECT_EQ(breaches_at(601'503, 8), "");
    EXPECT_EQ(breaches_at(602'000, 8), "too_fast");
    EXPECT_EQ(breaches_at(675'000, 9), "");
    EXPECT_TRUE(breaches_at(2'000'000, 8).starts_with("pin_timing"));
}

struct SerialTimes {
    Nanoseconds cs_setup = 60, setup = 40, high = 300, low = 300, cs_hold = 60;
};

std::string breaches_of_bit_banging(const SerialTimes& times) {
    Chip chip = blank_chip({});
    SerialPort port(chip);
    constexpr unsigned frame = 0xF89050;
    port.set_select(true, 0);
    Nanoseconds rise = times.cs_setup;
    for (int bit = 23; bit >= 0; --bit) {
        port.set_data(((frame >> bit) & 1) != 0, rise - times.setup);
        port.set_clock(true, rise);
        if (bit == 0) {
            port.set_select(false, rise + times.cs_hold);
        }
        port.set_clock(false, rise + times.high);
        rise += times.high + times.low;
    }
    EXPECT_EQ(chip.state().counter.address, 0x15);
    const auto& found = chip.breaches().kept();
    return found.empty() ? "" : found.front().message;
}

TEST(Serial, EachPinTimeIsChecked) {
    EXPECT_EQ(breaches_of_bit_banging({}), "");
    EXPECT_EQ(breaches_of_bit_banging({.cs_setup = 59}), "CS setup was 59 ns, and needs 60 ns");
    EXPECT_EQ(breaches_of_bit_banging({.setup = 39}), "SID setup was 39 ns, and needs 40 ns");
    EXPECT_EQ(breaches_of_bit_banging({.setup = 561}), "SID hold was 39 ns, and needs 40 ns");
    EXPECT_EQ(breaches_of_bit_banging({.high = 299, .low = 400}),
              "SCLK high was 299 ns, and needs 300 ns");
    EXPECT_EQ(breaches_of_bit_banging({.high = 400, .low = 299}),
              "SCLK low was 299 ns, and needs 300 ns");
    EXPECT_EQ(breaches_of_bit_banging({.cs_hold = 59}), "CS hold was 59 ns, and needs 60 ns");
}

}  // namespace
}  // namespace st7920::model
