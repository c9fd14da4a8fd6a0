// SPDX-License-Identifier: MIT
// stored_panel SPEC [fill]: prints all that a panel remembers, or gives all of it a value.
// It is built against every release, so it keeps to what the first one had.
#include <iostream>

#include <st7920/display.hpp>
#include <st7920/text.hpp>

namespace {

using namespace std::chrono_literals;

st7920::Bitmap pattern(int width, int height, int period) {
    st7920::Bitmap picture(width, height);
    for (int at = 0; at < width * height; at += period) {
        picture.fill({at % width, at / width, 1, 1}, true);
    }
    return picture;
}

void fill(const char* spec) {
    auto display = st7920::Display::open(spec, {st7920::Size{192, 32}, st7920::Rom::big5,
                                                st7920::Revision::c2, 0, st7920::Bus::parallel_4});
    display.draw_on_map(pattern(256, 64, 7));
    st7920::draw_text(display, "Añ中文");
    const st7920::Cell hidden[] = {{0, 0}, {6, 0}, {'x', 99}};
    display.set_cells(3, 28, hidden);
    for (int slot = 0; slot < st7920::glyph_slots; ++slot) {
        display.set_glyph(slot, pattern(16, 16, 3 + slot));
    }
    display.set_icons({1, 2, 0x1234});
    display.set_planes({.text = true});
    display.set_power(st7920::Power::standby);
    display.set_backlight(false);
    display.set_cursor({true, true});
    display.move_cursor(1, 5);
    display.set_entry({true, true});
    display.set_shift(3);
    display.set_scroll(9);
    display.set_reverse(2);
    display.set_repair_period(5s);
    display.set_timing({st7920::Profile::custom, 90us, 100us, 110us});
    display.commit();
}

void print(const char* what, auto... numbers) {
    std::cout << what;
    ((std::cout << ' ' << static_cast<long long>(numbers)), ...);
    std::cout << '\n';
}

void print_each(const char* what, const auto& numbers) {
    for (const auto number : numbers) {
        print(what, number);
    }
}

void describe(const char* spec) {
    auto display = st7920::Display::open(spec);
    const st7920::Info& info = display.info();
    print("panel", info.size.width, info.size.height, info.rom, info.revision, info.bus);
    const st7920::Modes modes = display.modes();
    print("modes", modes.planes.text, modes.planes.canvas, modes.power, modes.backlight,
          modes.cursor.underline, modes.cursor.blink, modes.row, modes.column,
          modes.entry.leftwards, modes.entry.shift_display, modes.shift, modes.scroll,
          modes.reverse, modes.repair_period.count());
    const st7920::Timing timing = display.timing();
    print("timing", timing.profile, timing.byte_gap.count(), timing.switch_gap.count(),
          timing.mode_gap.count());
    print("counters", display.status().frames, display.status().bytes);
    for (int row = 0; row < info.map_rows(); ++row) {
        for (const st7920::Cell& cell : display.cells(row)) {
            print("cell", cell.code, cell.tag);
        }
    }
    for (int slot = 0; slot < st7920::glyph_slots; ++slot) {
        print_each("glyph", display.glyph(slot).bytes());
    }
    print_each("icons", display.icons());
    print_each("canvas", display.canvas_map().bytes());
    print_each("chip", display.read_ram(st7920::Ram::ddram, 0));
}

}  // namespace

int main(int argc, char** argv) {
    if (argc > 2) {
        fill(argv[1]);
    } else {
        describe(argv[1]);
    }
}
