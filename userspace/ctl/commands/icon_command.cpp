// SPDX-License-Identifier: MIT
#include "commands/commands.hpp"

namespace st7920::ctl {
namespace {

struct IconArguments {
    std::size_t address = 0;
    std::vector<std::uint16_t> words;
};

}  // namespace

void add_icon_command(Command& tool) {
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

}  // namespace st7920::ctl
