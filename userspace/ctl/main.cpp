// SPDX-License-Identifier: MIT
#include <fmt/core.h>

#include <cerrno>
#include <climits>
#include <exception>

#include "cli/help.hpp"
#include "cli/output.hpp"
#include "cli/parser.hpp"
#include "cli/session.hpp"
#include "commands/commands.hpp"

namespace st7920::ctl {
namespace {

enum ExitStatus { exit_success, exit_failure, exit_misuse };

Size parse_panel_size(const std::string& text) {
    const auto cross = text.find('x');
    if (cross == std::string::npos) {
        throw_usage_error(fmt::format("'{}' is not a size like 192x32", text));
    }
    return {parse_integer(text.substr(0, cross), 1, SHRT_MAX),
            parse_integer(text.substr(cross + 1), 1, SHRT_MAX)};
}

void add_global_options(Command& tool, Session& session) {
    Description& panel = session.description;
    tool.text("-d,--device", "SPEC", session.device,
              "The panel to use (default $ST7920_DEVICE, else the only /dev/st7920-N)");
    tool.option(
            "--panel", "WxH",
            [&panel](const std::string& text) { panel.size = parse_panel_size(text); },
            "128x64 (default), 128x32, 144x32, 160x32, 192x32 or 256x32")
        .choices = {"128x64", "128x32", "144x32", "160x32", "192x32", "256x32"};
    tool.named("--rom", panel.rom, {Rom::gb, Rom::big5, Rom::raw},
               "The chip's wide characters (default gb)");
    tool.named("--revision", panel.revision, {Revision::v4, Revision::c2},
               "The older c2 chip adds icons and sleep (default v4)");
    tool.choice<int>("--rotation", panel.rotation,
                     {{"0", 0}, {"90", 90}, {"180", 180}, {"270", 270}},
                     "How far the panel is turned counter-clockwise");
    tool.named("--bus", panel.bus, {Bus::serial, Bus::parallel_8, Bus::parallel_4},
               "The bus of a new sim: panel (default serial)");
}

void add_generate_command(Command& tool) {
    Command& command = tool.command("generate", "Print the manual page or the bash completion");
    command.example("source <(st7920-ctl generate bash-completion)",
                    "Complete commands in this shell, with nothing installed");
    using Generator = std::string (*)(const Command&);
    auto& generator = command.arguments<Generator>();
    command
        .choice<Generator>("WHAT", generator,
                           {{"man", manual_page}, {"bash-completion", bash_completion}},
                           "Which of the two")
        .required();
    command.on_run([&tool, &generator](Session&) { print(generator(tool)); });
}

void run(std::span<char* const> arguments) {
    Command tool("st7920-ctl", "Show text and pictures on an ST7920 LCD");
    tool.describe(
            "SPEC is a node of the kernel module, such as /dev/st7920-0; or sim:FILE, a modelled "
            "panel that is made on first use; or one of these, which need no module. The parallel "
            "bus has 4 or 8 data lines, from the lowest bit. CHIP is a GPIO chip's number, path "
            "or label, and by default the one behind a Raspberry Pi's header.")
        .describe("spidev:/dev/spidev0.0[,speed=HZ][,reset=LINE[,chip=CHIP]]")
        .describe("gpio:[CHIP,]sclk=LINE,sid=LINE[,cs=LINE][,speed=HZ][,reset=LINE]")
        .describe("gpio:[CHIP,]data=LINE:LINE:...,e=LINE,rs=LINE[,rw=LINE][,reset=LINE]")
        .describe(
            "The kernel module takes a panel's size, ROM, revision and rotation from its overlay. "
            "The other devices take them from the options below, and remember them.")
        .example("st7920-ctl text --row 1 'Hello, world'", "Write on the second row")
        .example("st7920-ctl -d spidev:0.0 --panel 192x32 image logo.png",
                 "Show a picture without the kernel module")
        .example("st7920-ctl -d sim:panel.sim watch", "Look at a modelled panel in the terminal");

    Session session;
    add_global_options(tool, session);
    for (const auto add :
         {add_text_commands, add_image_commands, add_glyph_commands, add_pattern_commands,
          add_memory_commands, add_console_commands, add_settings_commands, add_status_commands,
          add_screenshot_commands, add_modes_commands, add_timing_commands, add_tune_commands,
          add_repair_commands, add_doctor_commands, add_replay_commands, add_generate_command}) {
        add(tool);
    }
    if (const Command* chosen = parse_command_line(tool, arguments)) {
        chosen->action()(session);
    }
}

}  // namespace
}  // namespace st7920::ctl

int main(int argc, char** argv) {
    using namespace st7920::ctl;
    try {
        run({argv + 1, argv + argc});
        return exit_success;
    } catch (const st7920::UsageError& error) {
        report(error.what());
        return exit_misuse;
    } catch (const st7920::Error& error) {
        if (error.error_number() == EILSEQ) {
            report(error.cause() + "; name its encoding, as in --encoding GBK");
        } else if (error.error_number() != EPIPE) {
            // A reader that has seen enough is no news, even if SIGPIPE is being ignored.
            report(error.what());
        }
    } catch (const std::bad_alloc&) {
        report("out of memory");
    } catch (const std::exception& error) {
        report(error.what());
    }
    return exit_failure;
}
