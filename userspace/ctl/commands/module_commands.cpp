// SPDX-License-Identifier: MIT
// convert and encoding: how the kernel module takes what other programs give it.
#include "commands/commands.hpp"
#include "commands/wording.hpp"

namespace st7920::ctl {
namespace {

struct ConvertArguments {
    std::optional<Conversion> conversion;
    std::optional<bool> inverted;
};

void add_convert(Command& tool) {
    Command& command = tool.command("convert", "Show or set how colours become dots");
    command
        .describe(
            "This is for the console, X and other programs on the kernel module's framebuffer. "
            "'auto' suits itself to the picture. 'threshold' turns on every colour that is not "
            "nearly black, and 'dither' shows shades as patterns. The setting lasts until the "
            "next boot; the overlay has parameters of the same names.")
        .example("st7920-ctl convert dither", "Dither, whatever the picture")
        .example("st7920-ctl convert --invert on", "Suit a panel whose dots are dark");
    auto& arguments = command.arguments<ConvertArguments>();
    command.named("METHOD", arguments.conversion,
                  {Conversion::automatic, Conversion::threshold, Conversion::dither},
                  "The rule for each pixel");
    command.choice<bool>("--invert", arguments.inverted, {{"on", true}, {"off", false}},
                         "Turn on the dots of dark pixels instead of bright ones");
    command.on_run([&arguments](Session& session) {
        Display& display = session.display();
        if (!arguments.conversion && !arguments.inverted) {
            print(describe_conversion(display) + "\n");
            return;
        }
        if (arguments.conversion) {
            display.set_conversion(*arguments.conversion);
        }
        if (arguments.inverted) {
            display.set_inverted(*arguments.inverted);
        }
        display.commit();
    });
}

void add_encoding(Command& tool) {
    Command& command = tool.command("encoding", "Show or set the encoding of /dev/st7920-N");
    command
        .describe(
            "This is for text that is written to the kernel module's device node. 'rom' is the "
            "chip's own encoding, GB2312 or Big5. So is 'auto', except for a write that makes "
            "sense only as UTF-8. The setting lasts until the next boot; the overlay's parameter "
            "is 'utf8'.")
        .example("st7920-ctl encoding utf-8", "Have 'echo 21°C > /dev/st7920-0' come out right");
    auto& encoding = command.arguments<std::optional<NodeEncoding>>();
    command.named("ENCODING", encoding,
                  {NodeEncoding::automatic, NodeEncoding::utf8, NodeEncoding::rom},
                  "What bytes above ASCII mean");
    command.on_run([&encoding](Session& session) {
        Display& display = session.display();
        if (encoding) {
            display.set_node_encoding(*encoding);
            display.commit();
        } else {
            print(fmt::format("{}\n", name(display.node_encoding())));
        }
    });
}

}  // namespace

void add_module_commands(Command& tool) {
    add_convert(tool);
    add_encoding(tool);
}

}  // namespace st7920::ctl
