// SPDX-License-Identifier: MIT
#include <st7920/image.hpp>

#include "commands/commands.hpp"
#include "commands/drawing_options.hpp"

namespace st7920::ctl {
namespace {

struct ImageArguments {
    std::string path;
    std::optional<Scaling> scaling;
    std::optional<Point> at;
    std::optional<Size> box;
    std::optional<Dither> dither;
    bool invert = false;
    std::optional<Ink> ink;
    FileOptions file;
    bool clear = false;
    std::optional<int> loops;
    std::optional<Size> raw;
    RawVideo video;
};

PictureSettings picture_settings_of(Session& session, const ImageArguments& arguments) {
    PictureSettings settings = arguments.file.settings(session);
    settings.set_invert(arguments.invert);
    if (arguments.at) {
        settings.set_position(arguments.at->x, arguments.at->y);
    }
    if (arguments.box) {
        settings.set_box({0, 0, arguments.box->width, arguments.box->height});
    }
    if (arguments.scaling) {
        settings.set_scaling(*arguments.scaling);
    }
    if (arguments.dither) {
        settings.set_dither(*arguments.dither);
    }
    if (arguments.ink) {
        settings.set_ink(*arguments.ink);
    }
    if (arguments.loops) {
        settings.set_loops(*arguments.loops);
    }
    return settings;
}

void run_image(Session& session, const ImageArguments& arguments) {
    if (session.in_script() && (arguments.path == "-" || arguments.raw || arguments.loops)) {
        throw_usage_error("a script takes only still pictures, from files");
    }
    const PictureSettings settings = picture_settings_of(session, arguments);
    Input input(arguments.path);
    // Not before it has been read, since other programs may draw while a pipe keeps this waiting.
    const auto prepare = [&] {
        Display& display = session.display_to_draw_on();
        if (arguments.clear) {
            display.clear_text();
            display.clear_canvas();
        }
    };
    Display& display = session.display();
    if (arguments.raw) {
        RawVideo video = arguments.video;
        video.size = *arguments.raw;
        prepare();
        play_raw_video(display, input, video, settings);
    } else if (session.in_script()) {
        const Animation animation = read_picture_file(input, display.info().view, settings);
        prepare();
        draw_image(display, animation.frames.front().patch, settings);
    } else {
        play_file(display, input, settings, prepare);
    }
}

void add_picture_options(Command& command, ImageArguments& arguments) {
    const auto scaling_flag = [&](const char* name, Scaling scaling, const char* help) -> Option& {
        return command.option(
            name, "", [&arguments, scaling](const std::string&) { arguments.scaling = scaling; },
            help);
    };
    const Option& fit =
        scaling_flag("--fit", Scaling::fit, "Scale to show all of it, even by a fraction");
    scaling_flag("--fill", Scaling::fill, "Scale to cover the panel, and crop").excludes(fit);
    add_point(command, "--at", arguments.at,
              "Put it unscaled, or its box, at this dot, and keep the rest of the panel");
    add_size(command, "--box", arguments.box, "Scale it into a box of this size");
    command.flag("--clear", arguments.clear, "Erase everything else, in the same update");
    command.choice<Dither>(
        "--dither", arguments.dither,
        {{"threshold", Dither::threshold},
         {"ordered", Dither::ordered},
         {"floyd-steinberg", Dither::floyd_steinberg}},
        "How greys become dots (default: dither a photograph, and keep the edges of all else)");
    command.flag("--invert", arguments.invert, "Turn light pixels on instead of dark ones");
    add_ink(command, arguments.ink, "Do this to its dots, and change no other");
    arguments.file.add_to(command);
}

void add_motion_options(Command& command, ImageArguments& arguments) {
    RawVideo& video = arguments.video;
    const Option& loops =
        add_whole(command, "--loops", "N", arguments.loops,
                  "Play an animation N times, or for ever if 0 (default: as the file says)");
    const Option& raw =
        add_size(command, "--raw", arguments.raw, "Play raw video frames of this size")
            .excludes(loops);
    command
        .choice<PixelFormat>("--pix-fmt", video.format,
                             {{"gray", PixelFormat::gray},
                              {"rgb24", PixelFormat::rgb24},
                              {"monow", PixelFormat::monow},
                              {"monob", PixelFormat::monob}},
                             "Their pixel format, by ffmpeg's name (default gray)")
        .needs(raw);
    add_number(command, "--fps", "N", video.frames_per_second, "Their rate (default 25)")
        .needs(raw);
}

}  // namespace

void add_image_command(Command& tool) {
    Command& command = tool.command("image", "Show a picture, an animation or a video");
    auto& arguments = command.arguments<ImageArguments>();
    command.also_known_as("picture")
        .describe(
            "Takes PNG, JPEG, GIF, WebP, SVG, BMP, TIFF, ICO, Netpbm and C arrays such as XBM. "
            "Dark is on and transparent is off, so a black and white picture of the panel's size "
            "appears dot for dot. Any other is scaled to fit. Moving pictures keep time, and lose "
            "frames if the panel is too slow.")
        .example("st7920-ctl image --fill photo.jpg", "Cover the panel with a photograph")
        .example("st7920-ctl image --at 112,0 icon.png", "Add an icon to what is there")
        .example(
            "ffmpeg -i film.mp4 -s 128x64 -r 25 -pix_fmt gray -f rawvideo - | "
            "st7920-ctl image --raw 128x64 -",
            "Play a video");
    command.text("FILE", "", arguments.path, "The picture, or - for standard input").required();
    add_picture_options(command, arguments);
    add_motion_options(command, arguments);
    command.on_run([&arguments](Session& session) { run_image(session, arguments); });
}

}  // namespace st7920::ctl
