// SPDX-License-Identifier: MIT
// read and selftest: asking the chip itself.
#include <fmt/core.h>

#include "commands/commands.hpp"

namespace st7920::ctl {
namespace {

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
    command.on_run([&arguments](Session& session) {
        if (arguments.line && !arguments.ram) {
            session.warn("--line has no effect with counter");
        }
        run_read(session.display(), arguments);
    });
}

void add_selftest(Command& tool) {
    Command& command = tool.command("selftest", "Test the chip's memory (parallel bus with R/W)");
    command.describe("The display is blank meanwhile, and then shows what it did before.")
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

void add_read_commands(Command& tool) {
    add_read(tool);
    add_selftest(tool);
}

}  // namespace st7920::ctl
