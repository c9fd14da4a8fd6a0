// SPDX-License-Identifier: MIT
// screenshot and watch: what the display shows.
#include "commands/screenshot_file.hpp"

#include <fmt/core.h>
#include <strings.h>
#include <unistd.h>

#include <array>
#include <cstdio>
#include <filesystem>
#include <thread>

#include <st7920/screenshot.hpp>

#include "commands/commands.hpp"
#include "system/interruption.hpp"

namespace st7920::ctl {
namespace {

ScreenshotFile::Format format_by_name(const std::string& path) {
    const std::string ending = std::filesystem::path(path).extension();
    if (path == "-" || strcasecmp(ending.c_str(), ".pbm") == 0) {
        return ScreenshotFile::Format::pbm;
    }
    if (strcasecmp(ending.c_str(), ".png") == 0) {
        return ScreenshotFile::Format::png;
    }
    throw_usage_error(fmt::format("cannot tell a format from '{}'", path),
                      "end it in .pbm or .png");
}

struct ScreenshotArguments {
    std::string path;
    std::optional<ScreenshotFile::Format> format;
};

void add_screenshot(Command& tool) {
    Command& command = tool.command("screenshot", "Save what the display shows");
    command
        .describe(
            "A .png is enlarged and looks like the panel. Only a .pbm, which has one pixel a dot, "
            "comes back dot for dot with 'image'. The picture is worked out from what was sent, "
            "with a similar font in place of the chip's own.")
        .example("st7920-ctl screenshot panel.png", "Take a picture for a bug report");
    auto& arguments = command.arguments<ScreenshotArguments>();
    command.text("FILE", "", arguments.path, "NAME.pbm, NAME.png, or - for standard output")
        .required();
    command.choice<ScreenshotFile::Format>(
        "--format", arguments.format,
        {{"pbm", ScreenshotFile::Format::pbm}, {"png", ScreenshotFile::Format::png}},
        "Whatever the name (default for -: pbm)");
    command.on_run([&arguments](Session& session) {
        const ScreenshotFile file(arguments.path, arguments.format);
        Display& display = session.display();
        display.look_at_what_shows();
        const bool dark = display.info().has_backlight &&
                          (!display.modes().backlight || display.status().blanked);
        file.save(display.glass(), !dark);
    });
}

struct WatchArguments {
    bool once = false;
    int interval_ms = 100;
};

// Returns false if the terminal has gone, or a signal has come.
bool work_the_knob(Display& display, ArrowKeys& keys, const Interruption& interruption,
                   std::chrono::milliseconds time) {
    std::array<pollfd, 2> sources = {
        {{keys.descriptor(), POLLIN, 0}, {interruption.descriptor(), POLLIN, 0}}};
    poll(sources.data(), sources.size(), static_cast<int>(time.count()));
    if ((sources[0].revents & POLLHUP) != 0 || sources[1].revents != 0) {
        return false;
    }
    if (const std::optional<KnobEvent> event = keys.next()) {
        display.work_knob(*event);
    }
    return true;
}

void keep_watching(Display& display, std::chrono::milliseconds interval) {
    const bool is_model = display.info().driver == Driver::sim;
    // Only a terminal whose keys are taken has to be restored after Ctrl-C.
    std::optional<Interruption> interruption;
    ArrowKeys keys;
    if (is_model && keys.descriptor() >= 0) {
        interruption.emplace();
        keys.listen();
    }
    const bool terminal = isatty(STDOUT_FILENO) != 0;
    print(terminal ? "\033[2J" : "");
    display.keep_going();
    for (Bitmap shown;;) {
        if (Bitmap glass = display.glass(); glass != shown) {
            print((terminal ? "\033[H" : "") + draw_in_blocks(glass));
            shown = std::move(glass);
        }
        // Waiting on the display repairs it, which would wipe what was replayed onto a model.
        if (!is_model) {
            display.wait(Display::Clock::now() + interval);
        } else if (!interruption) {
            std::this_thread::sleep_for(interval);
        } else if (!work_the_knob(display, keys, *interruption, interval)) {
            return;
        }
    }
}

void add_watch(Command& tool) {
    Command& command = tool.command("watch", "Show the display in the terminal, live");
    command
        .describe(
            "A dot takes one column of a UTF-8 terminal. Ctrl-C ends it. On a sim: panel, the "
            "arrow keys turn the knob, Enter presses it and Escape holds it.")
        .example("st7920-ctl watch", "Follow what other programs draw");
    auto& arguments = command.arguments<WatchArguments>();
    const Option& once = command.flag("--once", arguments.once, "Print one picture and stop");
    command
        .integer("--interval", "MS", arguments.interval_ms, 10, 60'000,
                 "How often to look (default 100)")
        .excludes(once);
    command.on_run([&arguments](Session& session) {
        if (!arguments.once) {
            return keep_watching(session.display(),
                                 std::chrono::milliseconds(arguments.interval_ms));
        }
        print(draw_in_blocks(session.display().glass()));
    });
}

}  // namespace

ScreenshotFile::ScreenshotFile(std::string path, std::optional<Format> format)
    : path_(std::move(path)), format_(format ? *format : format_by_name(path_)) {}

void ScreenshotFile::save(const Bitmap& glass, bool lit) const {
    const std::string contents =
        format_ == Format::pbm ? encode_pbm(glass) : encode_png(glass, lit);
    if (path_ == "-") {
        print(contents);
        return;
    }
    std::FILE* const file = std::fopen(path_.c_str(), "wbe");
    const bool written =
        file != nullptr && std::fwrite(contents.data(), contents.size(), 1, file) == 1;
    if (file == nullptr || std::fclose(file) != 0 || !written) {
        const int error = errno;
        throw_system_error(error, "cannot write " + path_, "choose another place");
    }
}

void add_screenshot_commands(Command& tool) {
    add_screenshot(tool);
    add_watch(tool);
}

}  // namespace st7920::ctl
