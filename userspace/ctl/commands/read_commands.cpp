// SPDX-License-Identifier: MIT
// clear, raw, icon, read and selftest: the chip's memory, with nothing in between.
#include <fmt/core.h>

#include <set>

#include <st7920/text.hpp>

#include "cli/output.hpp"
#include "cli/session.hpp"
#include "commands/commands.hpp"

namespace st7920::ctl {
namespace {

enum class Part { text, graphics, glyphs, icons };

void clear_glass(Display& display) {
    display.clear_text();
    display.clear_canvas();
    if (display.info().revision == Revision::c2) {
        display.set_icons({});
    }
    display.borrow_planes({.text = true, .canvas = true});
    display.move_cursor(0, 0);
    display.set_shift(0);
    display.set_scroll(0);
    display.set_reverse(0);
}

void clear_part(Display& display, Part part) {
    switch (part) {
        case Part::text:
            erase_text(display);
            display.move_cursor(0, 0);
            break;
        case Part::graphics:
            erase_graphics(display);
            break;
        case Part::glyphs:
            for (int slot = 0; slot < glyph_slots; ++slot) {
                display.set_glyph(slot, Bitmap(glyph_size, glyph_size));
            }
            break;
        case Part::icons:
            display.set_icons({});
            break;
    }
}

void add_clear(Command& tool) {
    Command& command = tool.command("clear", "Empty the glass, or one part of the memory");
    command
        .describe(
            "With no argument: erases text, graphics and icons, hides the console, undoes shift, "
            "scroll and reverse, and sends the cursor home. The glyphs are kept.")
        .example("st7920-ctl clear", "Start afresh")
        .example("st7920-ctl clear text", "Keep the picture under the text");
    auto& parts = command.arguments<std::set<Part>>();
    command
        .word(
            "PART", {"text", "graphics", "glyphs", "icons"},
            [&parts](std::size_t index) { parts.insert(static_cast<Part>(index)); },
            "Erase only this")
        .repeated();
    command.on_run([&parts](Session& session) {
        Display& display = session.display();
        if (parts.empty()) {
            clear_glass(display);
        }
        for (const Part part : parts) {
            clear_part(display, part);
        }
        display.commit();
    });
}

struct RawArguments {
    int row = 0;
    int column = 0;
    std::vector<Cell> cells;
};

// `count` hex digits, with or without "0x".
std::optional<int> parse_hex_digits(std::string text, std::size_t count) {
    if (text.starts_with("0x") || text.starts_with("0X")) {
        text.erase(0, 2);
    }
    if (text.size() != count || text.find_first_not_of("0123456789abcdefABCDEF") != text.npos) {
        return std::nullopt;
    }
    return std::stoi(text, nullptr, 16);
}

void append_code(std::vector<Cell>& cells, const std::string& text) {
    if (const auto wide = parse_hex_digits(text, 4)) {
        cells.push_back({.code = static_cast<std::uint8_t>(*wide >> 8)});
        cells.push_back({.code = static_cast<std::uint8_t>(*wide)});
    } else if (const auto narrow = parse_hex_digits(text, 2)) {
        cells.push_back({.code = static_cast<std::uint8_t>(*narrow)});
    } else {
        throw_usage_error(fmt::format("'{}' is not two or four hex digits", text));
    }
}

void run_raw(Display& display, const RawArguments& arguments) {
    if (display.info().rotation == 0) {
        // The canvas would show through.
        draw_text(display, std::string(arguments.cells.size(), ' '),
                  {.row = arguments.row, .column = arguments.column, .whole_map = true});
    }
    display.set_cells(arguments.row, arguments.column, arguments.cells);
    if (!display.modes().planes.text) {
        display.borrow_planes({.text = true, .canvas = true});
    }
    display.commit();
}

void add_raw(Command& tool) {
    Command& command = tool.command("raw", "Show characters by their codes in the ROM");
    command
        .describe(
            "02 to 7f are half-width. A wide character has four digits and starts in an even "
            "column; 0000, 0002, 0004 and 0006 are the glyphs. Rows and columns beyond the glass "
            "are the hidden part of the memory.")
        .example("st7920-ctl raw 03 20 d6d0", "A heart, a space and a Chinese character");
    auto& arguments = command.arguments<RawArguments>();
    command.integer("--row", "R", arguments.row, 0, 255, "The row, from 0");
    command.integer("--col", "C", arguments.column, 0, 255, "The half-width column, from 0");
    command
        .option(
            "CODE", "",
            [&arguments](const std::string& text) { append_code(arguments.cells, text); },
            "Two or four hex digits")
        .required()
        .repeated();
    command.on_run([&arguments](Session& session) { run_raw(session.display(), arguments); });
}

struct IconArguments {
    std::size_t address = 0;
    std::vector<std::uint16_t> words;
};

void add_icon(Command& tool) {
    Command& command = tool.command("icon", "Set icon segments (c2 revision)");
    command.describe("There are 15 words of 16 segments, and a word's top bit is its first.")
        .example("st7920-ctl icon 0 0x8001", "Light segments 0 and 15");
    auto& arguments = command.arguments<IconArguments>();
    command.integer("ADDRESS", "", arguments.address, 0, Icons().size() - 1, "The first word, 0-14")
        .required();
    command
        .option(
            "VALUE", "",
            [&arguments](const std::string& text) {
                arguments.words.push_back(parse_integer(text, 0, 0xffff));
            },
            "For that word and those after it, in decimal or as 0x...")
        .required()
        .repeated();
    command.on_run([&arguments](Session& session) {
        if (arguments.address + arguments.words.size() > Icons().size()) {
            throw_usage_error("the values run past word 14", "give fewer");
        }
        Display& display = session.display();
        Icons icons = display.icons();
        std::copy(arguments.words.begin(), arguments.words.end(), &icons[arguments.address]);
        display.set_icons(icons);
        display.commit();
    });
}

struct ReadArguments {
    std::optional<Ram> ram;
    std::optional<int> line;
};

void run_read(Display& display, const ReadArguments& arguments) {
    if (!arguments.ram) {
        print(fmt::format("0x{:02x}\n", display.read_address()));
        return;
    }
    const Ram ram = *arguments.ram;
    const int first = arguments.line.value_or(0);
    const int end = arguments.line ? first + 1 : line_count(ram);
    for (int line = first; line < end; ++line) {
        const RamLine words = display.read_ram(ram, line);
        std::string text = fmt::format("{:2}:", line);
        for (std::size_t at = 0; at < (ram == Ram::icons ? Icons().size() : words.size()); ++at) {
            text += fmt::format(" {:04x}", words[at]);
        }
        print(text + "\n");
    }
}

void add_read(Command& tool) {
    Command& command = tool.command("read", "Read the chip itself (parallel bus with R/W)");
    command
        .describe(
            "Memory is printed by the chip's own addresses, a line of words at a time. 'status' "
            "reports the driver's copy instead, on any bus.")
        .example("st7920-ctl read ddram", "Dump the text memory")
        .example("st7920-ctl read counter", "Print the address counter");
    auto& arguments = command.arguments<ReadArguments>();
    Command::Choices<std::optional<Ram>> choices = {{"counter", std::nullopt}};
    for (const Ram ram : {Ram::ddram, Ram::cgram, Ram::gdram, Ram::icons}) {
        choices.emplace_back(name(ram), ram);
    }
    command.choice("WHAT", arguments.ram, choices, "The address counter, or a memory").required();
    command.integer("--line", "N", arguments.line, 0, 63, "Only this line of the memory");
    command.on_run([&arguments](Session& session) { run_read(session.display(), arguments); });
}

void add_selftest(Command& tool) {
    Command& command = tool.command("selftest", "Test the chip's memory (parallel bus with R/W)");
    command.describe("The glass is blank meanwhile, and then shows what it did before.")
        .example("st7920-ctl selftest", "Check the chip and every data line");
    command.on_run([](Session& session) {
        const SelfTest result = session.display().self_test();
        if (result.faults != 0) {
            throw_error(fmt::format("{} of {} words are wrong, the first in {} line {} word {}: "
                                    "wrote {:04x}, read {:04x}",
                                    result.faults, result.words, name(result.ram), result.line,
                                    result.word, result.expected, result.found),
                        "check the data lines of the bits that differ");
        }
        print(fmt::format("All {} words read back as written.\n", result.words));
    });
}

}  // namespace

void add_memory_commands(Command& tool) {
    add_clear(tool);
    add_raw(tool);
    add_icon(tool);
    add_read(tool);
    add_selftest(tool);
}

}  // namespace st7920::ctl
