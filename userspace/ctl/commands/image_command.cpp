// SPDX-License-Identifier: MIT
#include <st7920/image.hpp>

#include <tuple>

#include "commands/commands.hpp"
#include "commands/drawing_options.hpp"

namespace st7920::ctl {
namespace {

struct ImageArguments {
    std::string path;
    PictureOptions options;
    std::optional<int> loops;
    /// Its size is zero unless the file holds raw frames.
    RawVideo video;
};

void run_image(Session& session, const ImageArguments& arguments) {
    Input input(arguments.path);
    Display& display = session.display();
    if (arguments.video.size != Size{}) {
        play_video(display, input, arguments.video, arguments.options);
        return;
    }
    const Size view = display.info().view;
    Animation animation = read_animation(input, view.width, view.height, arguments.options);
    animation.loops = arguments.loops.value_or(animation.loops);
    // Other programs may have drawn while a pipe kept this one waiting.
    display.discard();
    play_animation(display, animation);
}

void add_picture_options(Command& command, PictureOptions& options) {
    const auto scaling_flag = [&](const char* name, Scaling scaling, const char* help) -> Option& {
        return command.option(
            name, "", [&options, scaling](const std::string&) { options.scaling = scaling; }, help);
    };
    const Option& fit =
        scaling_flag("--fit", Scaling::fit, "Scale to show all of it (the default)");
    const Option& fill =
        scaling_flag("--fill", Scaling::fill, "Scale to cover the panel, and crop").excludes(fit);
    command
        .option(
            "--at", "X,Y",
            [&options](const std::string& value) {
                std::tie(options.x, options.y) =
                    parse_pair(value, ',', -Picture::max_side, Picture::max_side);
                options.scaling = Scaling::none;
            },
            "Place it unscaled at this dot, and keep the rest of the panel")
        .excludes(fit)
        .excludes(fill);
    command.choice<Dither>("--dither", options.dither,
                           {{"threshold", Dither::threshold},
                            {"ordered", Dither::ordered},
                            {"floyd-steinberg", Dither::floyd_steinberg}},
                           "How greys become dots (default floyd-steinberg)");
    command.flag("--invert", options.invert, "Turn light pixels on instead of dark ones");
}

void add_motion_options(Command& command, ImageArguments& arguments) {
    RawVideo& video = arguments.video;
    const Option& loops =
        command.integer("--loops", "N", arguments.loops, 0, 1'000'000,
                        "Play a GIF N times, or for ever if 0 (default: as the file says)");
    const Option& raw = command
                            .option(
                                "--raw", "WxH",
                                [&video](const std::string& value) {
                                    std::tie(video.size.width, video.size.height) =
                                        parse_pair(value, 'x', 1, Picture::max_side);
                                },
                                "Play raw video frames of this size")
                            .excludes(loops);
    command
        .choice<PixelFormat>("--pix-fmt", video.format,
                             {{"gray", PixelFormat::gray},
                              {"rgb24", PixelFormat::rgb24},
                              {"monow", PixelFormat::monow},
                              {"monob", PixelFormat::monob}},
                             "Their pixel format, by ffmpeg's name (default gray)")
        .needs(raw);
    command.real("--fps", "N", video.frames_per_second, 0.01, 10'000, "Their rate (default 25)")
        .needs(raw);
}

}  // namespace

void add_image_command(Command& tool) {
    Command& command = tool.command("image", "Show a picture, an animated GIF or a video");
    auto& arguments = command.arguments<ImageArguments>();
    command
        .describe(
            "Takes PNG, JPEG, GIF, BMP, PBM, PGM, PPM and XBM of up to 128 megapixels. Dark is on "
            "and transparent is off, so a black and white picture of the panel's size appears dot "
            "for dot. Moving pictures keep time, and lose frames if the panel is too slow.")
        .example("st7920-ctl image --fill photo.jpg", "Cover the panel with a photograph")
        .example("st7920-ctl image --at 112,0 icon.png", "Add an icon to what is there")
        .example(
            "ffmpeg -i film.mp4 -s 128x64 -r 25 -pix_fmt gray -f rawvideo - | "
            "st7920-ctl image --raw 128x64 -",
            "Play a video");
    command.text("FILE", "", arguments.path, "The picture, or - for standard input").required();
    add_picture_options(command, arguments.options);
    add_motion_options(command, arguments);
    command.on_run([&arguments](Session& session) { run_image(session, arguments); });
}

}  // namespace st7920::ctl
