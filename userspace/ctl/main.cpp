// SPDX-License-Identifier: MIT
#include <fmt/core.h>

#include <cerrno>
#include <climits>
#include <exception>

#include "cli/help.hpp"
#include "cli/parser.hpp"
#include "commands/commands.hpp"

namespace st7920::ctl {
namespace {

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
    tool.text("--device", "SPEC", session.device,
              "The panel to use (default $ST7920_DEVICE, else the only /dev/st7920-N)")
        .letter = 'd';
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

void add_commands(Command& tool) {
    const auto group = [&tool](const char* heading, std::initializer_list<void (*)(Command&)> all) {
        tool.heading(heading);
        for (const auto add : all) {
            add(tool);
        }
    };
    group("Most used", {add_text_command, add_image_command, add_draw_command, add_clear_command,
                        add_console_command, add_doctor_command});
    group("In front of everything else", {add_dialog_commands, add_front_command});
    group("Knob, beeper and light", {add_control_commands});
    group("Seeing what is shown", {add_status_command, add_screenshot_commands});
    group("More to show", {add_glyph_command, add_fonts_command, add_pattern_command,
                           add_raw_command, add_icon_command});
    group("Settings", {add_mode_commands, add_module_commands});
    group("Speed and repair", {add_timing_command, add_tune_command, add_repair_commands});
    group("For experts", {add_read_commands, add_replay_command, add_generate_command});
}

int run(std::span<char* const> words) {
    Command tool("st7920-ctl", "Show text and pictures on an ST7920 LCD");
    tool.describe(
            "With the kernel module and one panel, no option is needed. Otherwise SPEC names the "
            "panel, as in /dev/st7920-1, spidev:0.0, gpio:sclk=23,sid=24,cs=25 or sim:FILE for a "
            "modelled one. The manual's tool.md has every form.")
        .describe(
            "The kernel module takes a panel's size, ROM, revision and rotation from its overlay. "
            "The other devices take them from the options below, and remember them.")
        .example("st7920-ctl text --row 1 'Hello, world'", "Write on the second row")
        .example("st7920-ctl -d spidev:0.0 --panel 192x32 image logo.png",
                 "Show a picture without the kernel module")
        .example("st7920-ctl -d sim:panel.sim watch", "Look at a modelled panel in the terminal");

    Session session;
    add_global_options(tool, session);
    add_commands(tool);
    if (const Command* chosen = parse_command_line(tool, words, session.warner())) {
        chosen->action()(session);
    }
    return session.status;
}

}  // namespace
}  // namespace st7920::ctl

int main(int argc, char** argv) {
    using namespace st7920::ctl;
    try {
        return run({argv, argv + argc});
    } catch (const st7920::UsageError& error) {
        report(error.what());
        return exit_misuse;
    } catch (const st7920::Error& error) {
        // A reader that has seen enough is no news, even if SIGPIPE is being ignored.
        if (error.error_number() != EPIPE) {
            report(explain(error));
        }
    } catch (const std::bad_alloc&) {
        report("out of memory");
    } catch (const std::exception& error) {
        report(error.what());
    }
    return exit_failure;
}
