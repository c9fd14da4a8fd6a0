// SPDX-License-Identifier: MIT
// Any write() and any request leave a screen that the modelled chip takes without a breach. A
// refused request leaves it as it was, and so does saving and restoring it.
//
// The first byte picks the panel. The rest is records: a kind, a length, and that many bytes.
// Kinds 0x20-0x2F are the request of that number, with those bytes and then zeroes for its
// argument. Any other kind is a write().
#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <span>
#include <vector>

#include "model/chip.hpp"

extern "C" {
#include "core/plan.h"
#include "core/request.h"
#include "core/terminal.h"
}

namespace {

namespace model = st7920::model;

constexpr unsigned commands[] = {
    ST7920_IOC_GET_INFO,   ST7920_IOC_GET_STATUS, ST7920_IOC_GET_TEXT,  ST7920_IOC_SET_TEXT,
    ST7920_IOC_GET_GLYPH,  ST7920_IOC_SET_GLYPH,  ST7920_IOC_GET_ICONS, ST7920_IOC_SET_ICONS,
    ST7920_IOC_GET_PIXELS, ST7920_IOC_SET_PIXELS, ST7920_IOC_GET_MODES, ST7920_IOC_SET_MODES,
    ST7920_IOC_GET_TIMING, ST7920_IOC_SET_TIMING, ST7920_IOC_GET_SCENE, ST7920_IOC_SET_SCENE};

void require(bool condition, const char* complaint) {
    if (!condition) {
        std::fprintf(stderr, "%s\n", complaint);
        std::abort();
    }
}

model::Config pick_panel(unsigned choice) {
    return {.panel = model::all_panels[choice % 6],
            .revision = choice / 6 % 2 != 0 ? model::Revision::c2 : model::Revision::v4,
            .rom = static_cast<model::Rom>(choice / 12 % 3),
            .timing = std::nullopt};
}

class Panel {
public:
    explicit Panel(const model::Config& config) : chip_(config) {
        constexpr u8 roms[] = {ST7920_ROM_GB, ST7920_ROM_BIG5, ST7920_ROM_RAW};
        st7920_info info{};
        info.width = config.panel.width;
        info.height = config.panel.height;
        info.rom = roms[static_cast<int>(config.rom)];
        if (config.revision == model::Revision::c2) {
            info.features = ST7920_FEATURE_ICONS | ST7920_FEATURE_SLEEP;
        }
        st7920_panel_init(&panel_, &info);
        st7920_sent_init(&sent_, &info);
    }

    void write(std::span<const u8> bytes) {
        st7920_guesser guesser = st7920_terminal_guesser(&terminal_);
        st7920_guess_more(&guesser, &screen_, bytes.data(), bytes.size());
        terminal_.guess = st7920_guess_result(&guesser, &screen_);
        // A table that answers with anything at all
        terminal_.find_wide = [](const void*, u16 character) { return character; };
        st7920_terminal_write(&terminal_, &panel_, &screen_, bytes.data(), bytes.size());
    }

    void request(unsigned command, std::span<const u8> bytes) {
        // Exactly the argument's size, so that AddressSanitizer sees any overrun
        std::vector<u8> argument(_IOC_SIZE(command));
        std::copy_n(bytes.begin(), std::min(bytes.size(), argument.size()), argument.begin());
        const std::vector<u8> before = screen_bytes();
        const int error = st7920_request(&panel_, &screen_, command, argument.data());
        if (error != 0 || (_IOC_DIR(command) & _IOC_READ) != 0) {
            require(screen_bytes() == before, "a GET or a refused request changed the screen");
        }
    }

    void check_round_trip() {
        const std::vector<u8> before = screen_bytes();
        st7920_scene scene{};
        require(st7920_request(&panel_, &screen_, ST7920_IOC_GET_SCENE, &scene) == 0 &&
                    st7920_request_planes(&screen_, ST7920_IOC_SET_SCENE, &scene) == 0 &&
                    st7920_request(&panel_, &screen_, ST7920_IOC_SET_SCENE, &scene) == 0 &&
                    screen_bytes() == before,
                "saving and restoring the scene failed, or changed it");
    }

    void update() {
        st7920_screen_compose(&screen_, &image_);
        st7920_plan_update(&plan_, &sent_, &image_, &panel_.timing);
        require(plan_.count <= ST7920_PLAN_MAX_OPS, "the plan overflowed");
        for (const st7920_op& op : std::span(plan_.ops, plan_.count)) {
            if (op.kind == ST7920_OP_DATA) {
                chip_.write_data(op.byte);
            } else {
                chip_.write_instruction(op.byte);
            }
        }
        for (const model::Breach& breach : chip_.breaches().kept()) {
            require(false, to_string(breach).c_str());
        }
    }

private:
    std::vector<u8> screen_bytes() const {
        const auto* first = reinterpret_cast<const u8*>(&panel_);
        return {first, first + sizeof panel_};
    }

    model::Chip chip_;
    st7920_panel panel_{};
    st7920_screen& screen_ = panel_.shared;
    st7920_terminal terminal_{};
    st7920_image image_{};
    st7920_sent sent_{};
    st7920_plan plan_{};
};

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    if (size == 0) {
        return 0;
    }
    Panel panel(pick_panel(data[0]));
    for (std::span<const u8> rest(data + 1, size - 1); rest.size() >= 2;) {
        const auto bytes = rest.subspan(2, std::min<std::size_t>(rest[1], rest.size() - 2));
        const unsigned number = rest[0] - _IOC_NR(commands[0]);
        if (number < std::size(commands)) {
            panel.request(commands[number], bytes);
        } else {
            panel.write(bytes);
        }
        panel.check_round_trip();
        panel.update();
        rest = rest.subspan(2 + bytes.size());
    }
    return 0;
}
