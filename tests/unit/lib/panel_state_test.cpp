// SPDX-License-Identifier: MIT
#include "backend/panel_state.hpp"

#include "backend/description.hpp"
#include "support.hpp"

namespace st7920::test {
namespace {

PanelState used_state() {
    PanelState state(
        described(default_panel(),
                  {.size = Size{192, 32}, .revision = Revision::c2, .bus = Bus::parallel_4}));
    state.panel.shared.codes[70] = 'x';
    state.panel.shared.tags[71] = 0x12345678;
    state.panel.shared.canvas[1023] = 0xbeef;
    state.panel.shared.icons[14] = 5;
    state.panel.shared.modes.scroll = 63;
    st7920_image wanted;
    st7920_screen_compose(&state.panel.shared, &wanted);
    const auto plan = std::make_unique<st7920_plan>();
    st7920_plan_update(plan.get(), &state.sent, &wanted, &state.panel.timing);
    st7920_forget_slice(&state.sent);
    state.status.bus_ns = 1ULL << 40;
    state.chip = model::power_up_state(3);
    return state;
}

TEST(State, ComesBackAsItWas) {
    const PanelState state = used_state();
    const PanelState decoded = decode_state(encode_state(state), true);
    EXPECT_THAT(decoded.sent.image.ram, testing::ElementsAreArray(state.sent.image.ram));
    EXPECT_EQ(decoded.sent.image.regs.scroll, ST7920_UNKNOWN);
    EXPECT_EQ(decoded.sent.bus, ST7920_BUS_PARALLEL_4);
    EXPECT_EQ(decoded.sent.next_slice, 1);
    EXPECT_EQ(encode_state(decoded), encode_state(state));
    EXPECT_EQ(decoded.panel.shared.tags[71], 0x12345678);
    EXPECT_EQ(decoded.panel.shared.canvas[1023], 0xbeef);
    EXPECT_EQ(decoded.panel.shared.modes.scroll, 63);
    EXPECT_EQ(decoded.status.bus_ns, 1ULL << 40);
    EXPECT_EQ(decoded.chip, state.chip);
}

TEST(State, NoticesAFlippedBitOrAMissingEnd) {
    const std::vector<std::uint8_t> sound = encode_state(used_state());
    for (std::size_t at = 0; at < sound.size(); at += 97) {
        std::vector<std::uint8_t> bytes = sound;
        bytes[at] ^= 0x10;
        EXPECT_THROW(decode_state(bytes, true), Error) << at;
        EXPECT_THROW(decode_state({sound.data(), at}, true), Error) << at;
    }
}

TEST(State, RefusesValuesThatTheCoreWouldTrust) {
    const std::function<void(PanelState&)> spoilers[] = {
        [](PanelState& state) { state.panel.shared.info.width = 512; },
        [](PanelState& state) { state.panel.shared.info.bus = 3; },
        [](PanelState& state) { state.panel.shared.modes.row = 200; },
        [](PanelState& state) {
            state.panel.timing = {ST7920_TIMING_CUSTOM, 0, 0, 0, {}};
        },
        [](PanelState& state) { state.panel.shared.codes[1] = 0xb0; },
        [](PanelState& state) { state.sent.image.regs.shift = 16; },
        [](PanelState& state) { state.sent.unknown[ST7920_ICON_LINE] = 0x8000; },
    };
    for (const auto& spoil : spoilers) {
        PanelState state = used_state();
        spoil(state);
        EXPECT_EQ(refusal([&] { decode_state(encode_state(state), true); }), "is damaged")
            << &spoil - spoilers;
    }
}

}  // namespace
}  // namespace st7920::test
