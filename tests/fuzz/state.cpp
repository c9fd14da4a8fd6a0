// SPDX-License-Identifier: MIT
// Any state file is either refused, or can be saved again and is safe to hand to the planner.
//
// The input patches a sound file, whose checksum is then mended, because random bytes would never
// get past the checks. The first byte picks the panel; the rest is a 16-bit offset and a value,
// again and again. An offset past the end cuts the file short instead.
#include "backend/panel_state.hpp"

#include <zlib.h>

#include <cstdlib>
#include <memory>

#include <st7920/error.hpp>

#include "backend/description.hpp"

namespace {

using namespace st7920;

std::vector<std::uint8_t> sound_file(unsigned choice) {
    st7920_info panel =
        described(default_panel(), {.size = choice % 2 != 0 ? Size{192, 32} : Size{128, 64},
                                    .revision = static_cast<Revision>(choice / 2 % 2),
                                    .bus = static_cast<Bus>(choice / 4 % 3)});
    panel.max_hz = 800'000;
    PanelState state(panel);
    state.chip = model::power_up_state(1);
    return encode_state(state);
}

void patch(std::vector<std::uint8_t>& file, std::span<const std::uint8_t> patches) {
    file.resize(file.size() - 4);
    for (; patches.size() >= 3; patches = patches.subspan(3)) {
        const std::size_t offset = patches[0] << 8 | patches[1];
        if (offset < file.size()) {
            file[offset] = patches[2];
        } else if (offset >= 0xf000) {
            file.resize(file.size() * patches[2] / 256);
        }
    }
    const auto checksum = crc32_z(0, file.data(), file.size());
    for (int byte = 0; byte < 4; ++byte) {
        file.push_back(checksum >> 8 * byte);
    }
}

void use(PanelState state) {
    const std::vector<std::uint8_t> saved = encode_state(state);
    if (encode_state(decode_state(saved, state.chip.has_value())) != saved) {
        std::abort();
    }
    st7920_image wanted;
    st7920_screen_compose(&state.panel.shared, &wanted);
    const auto plan = std::make_unique<st7920_plan>();
    st7920_plan_update(plan.get(), &state.sent, &wanted, &state.panel.timing);
    st7920_forget_slice(&state.sent);
    st7920_plan_update(plan.get(), &state.sent, &wanted, &state.panel.timing);
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    if (size == 0) {
        return 0;
    }
    std::vector<std::uint8_t> file = sound_file(data[0]);
    patch(file, {data + 1, size - 1});
    std::optional<PanelState> state;
    try {
        state = decode_state(file, data[0] < 0x80);
    } catch (const Error&) {
        return 0;
    }
    use(*state);
    return 0;
}
