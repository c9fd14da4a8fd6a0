// SPDX-License-Identifier: MIT
#include <st7920/replay.hpp>

#include <fmt/core.h>

#include <array>

#include <st7920/input.hpp>

#include "commands/commands.hpp"
#include "commands/screenshot_file.hpp"

namespace st7920::ctl {
namespace {

struct ReplayArguments {
    std::string path;
    CaptureFormat format = CaptureFormat::automatic;
    std::optional<ScreenshotFile> screenshot;
    bool quiet = false;
};

Capture load_capture(const ReplayArguments& arguments) {
    Input input(arguments.path);
    try {
        return read_capture(input, arguments.format);
    } catch (const Error& error) {
        throw_error(input.name() + ": " + error.cause(), error.cure());
    }
}

std::string listing_line(const ReplayEvent& event, const Capture& capture) {
    const std::string time =
        capture.seconds.empty() ? "" : fmt::format("{:12.6f} s", capture.seconds[event.offset]);
    const std::string what =
        event.kind == ReplayEvent::Kind::breach
            ? "  !!"
            : fmt::format("{} {:02x}", event.kind == ReplayEvent::Kind::data ? 'D' : 'I',
                          event.value);
    return fmt::format("{:7}{}  {}  {}\n", event.offset, time, what, event.meaning);
}

void run_replay(Session& session, const ReplayArguments& arguments) {
    const Capture capture = load_capture(arguments);
    std::array<std::size_t, 3> counts{};
    const auto list = [&](const ReplayEvent& event) {
        ++counts[static_cast<std::size_t>(event.kind)];
        if (!arguments.quiet || event.kind == ReplayEvent::Kind::breach) {
            print(listing_line(event, capture));
        }
    };
    const auto& device = session.named_device();
    const std::string sim_file = device && device->driver() == Driver::sim ? device->path() : "";
    const Bitmap glass = replay(capture.bytes, list, session.description, sim_file);
    const auto [instructions, data_bytes, breaches] = counts;
    print(fmt::format(
        "{}, {}, {} of the protocol\n", counted(instructions, "instruction", "instructions"),
        counted(data_bytes, "data byte", "data bytes"), counted(breaches, "breach", "breaches")));
    if (arguments.screenshot) {
        arguments.screenshot->save(glass);
    } else {
        print(draw_in_blocks(glass));
    }
}

}  // namespace

void add_replay_command(Command& tool) {
    Command& command = tool.command("replay", "Decode serial bytes from a logic analyser");
    command
        .describe(
            "FILE holds the bytes on SID: raw, as hex text, or as sigrok-cli, PulseView, DSView or "
            "Saleae Logic export them. Each "
            "instruction (I), data byte (D) and breach of the protocol (!!) is listed with its "
            "offset, and then the picture is drawn. Timing is not checked.")
        .describe(
            "The bytes go to a model of a chip just powered up. If the device is sim:FILE they go "
            "to that one, which shows the result until it is next updated. A real panel is never "
            "touched.")
        .describe(
            "Text memory that was never written is drawn blank and listed as a breach, since a "
            "real panel may show stray characters there.")
        .example("st7920-ctl replay capture.csv", "See what a printer's firmware sent")
        .example("echo 'f8 30 00 f8 00 10 f8 00 c0 fa 40 80 60 90' | st7920-ctl replay -",
                 "Decode bytes by hand");
    auto& arguments = command.arguments<ReplayArguments>();
    command.text("FILE", "", arguments.path, "The capture, or - for standard input").required();
    command.choice<CaptureFormat>("--format", arguments.format,
                                  {{"auto", CaptureFormat::automatic},
                                   {"binary", CaptureFormat::binary},
                                   {"hex", CaptureFormat::hex},
                                   {"csv", CaptureFormat::csv}},
                                  "What FILE is (default: told from its contents)");
    command.option(
        "--screenshot", "FILE",
        [&arguments](const std::string& path) { arguments.screenshot.emplace(path); },
        "Save the picture as .pbm or .png instead of drawing it");
    command.flag("--quiet", arguments.quiet, "List only the breaches");
    command.on_run([&arguments](Session& session) { run_replay(session, arguments); });
}

}  // namespace st7920::ctl
