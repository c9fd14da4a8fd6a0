// SPDX-License-Identifier: MIT
#include <st7920/image.hpp>

#include <vector>

#include <fmt/core.h>

#include "draw/motion.hpp"
#include "draw/picture/renderer.hpp"
#include "draw/surface.hpp"

namespace st7920 {
namespace {

/// Gathers raw frames from however many pieces a pipe delivers them in.
class FrameReader {
public:
    FrameReader(Input& input, const RawVideo& video)
        : input_(input),
          video_(video),
          picture_(video.size.width, video.size.height),
          arriving_(row_bytes() * video.size.height),
          latest_(arriving_.size()) {}

    /// Moves on to the next frame, calling `await` before each read. False if that returns false,
    /// in which case what has arrived is kept, or at the end of the input.
    template <typename Await>
    bool advance(Await await) {
        while (filled_ < arriving_.size()) {
            if (ended_ || !await()) {
                return false;
            }
            const std::size_t count = input_.read_some(std::span(arriving_).subspan(filled_));
            ended_ = count == 0;
            filled_ += count;
        }
        latest_.swap(arriving_);
        filled_ = 0;
        ++count_;
        return true;
    }

    /// How many whole frames have arrived.
    [[nodiscard]] std::int64_t count() const { return count_; }
    [[nodiscard]] bool has_ended() const { return ended_; }

    const Picture& latest() {
        for (int y = 0; y < picture_.height(); ++y) {
            const auto* bytes = reinterpret_cast<const std::uint8_t*>(&latest_[y * row_bytes()]);
            const auto row = picture_.row(y);
            for (std::size_t x = 0; x < row.size(); ++x) {
                row[x] = grey_at(bytes, x);
            }
        }
        return picture_;
    }

    void check_end() const {
        if (ended_ && (filled_ != 0 || count_ == 0)) {
            throw_error(
                fmt::format("{} ended after {} of the {} bytes of frame {}", input_.name(), filled_,
                            arriving_.size(), count_ + 1),
                fmt::format("check that it is raw video of {}x{} in the stated pixel format",
                            video_.size.width, video_.size.height));
        }
    }

private:
    [[nodiscard]] std::size_t row_bytes() const {
        const std::size_t width = video_.size.width;
        switch (video_.format) {
            case PixelFormat::gray:
                return width;
            case PixelFormat::rgb24:
                return 3 * width;
            default:
                return (width + 7) / 8;
        }
    }

    [[nodiscard]] std::uint8_t grey_at(const std::uint8_t* row, std::size_t x) const {
        switch (video_.format) {
            case PixelFormat::gray:
                return row[x];
            case PixelFormat::rgb24:
                return grey_of(row[3 * x], row[3 * x + 1], row[3 * x + 2]);
            default:
                const bool set = (row[x / 8] & (0x80U >> (x % 8))) != 0;
                return set == (video_.format == PixelFormat::monow) ? 0 : Picture::paper;
        }
    }

    Input& input_;
    RawVideo video_;
    Picture picture_;
    std::vector<char> arriving_;
    std::vector<char> latest_;
    std::size_t filled_ = 0;
    std::int64_t count_ = 0;
    bool ended_ = false;
};

Motion motion_for(Display& display, const PictureSettings::Values& settings) {
    if (settings.ink) {
        throw_usage_error("a moving picture takes no ink", "give it a box of its own");
    }
    return Motion(display, settings.box.has_value());
}

/// Nothing is chosen from a frame's content, since the next would choose otherwise.
PictureRequest steady(PictureRequest request) {
    request.settings.stretch = false;
    request.settings.warn = nullptr;
    PictureOptions& options = request.options;
    options.scaling = options.scaling == Scaling::automatic ? Scaling::fit : options.scaling;
    if (options.dither == Dither::automatic && !request.settings.threshold) {
        options.dither = Dither::floyd_steinberg;
    }
    return request;
}

void play_frames(Display& display, Input& input, const RawVideo& video,
                 const PictureSettings::Values& settings) {
    Motion motion = motion_for(display, settings);
    Metronome::check_rate(video.frames_per_second);
    const PictureRequest request = steady(complete_picture(display.info().view, settings));
    FrameReader frames(input, video);
    const auto for_as_long_as_it_takes = [&] { return motion.pause_for(input); };
    // Long enough for a writer that was blocked on a full pipe to go on with a large frame.
    // A source that is slower than the rate can never be caught up with, hence the end.
    Display::Clock::time_point catch_up_end;
    const auto only_briefly = [&] {
        return Display::Clock::now() < catch_up_end && input.ready(std::chrono::milliseconds(2));
    };

    if (frames.advance(for_as_long_as_it_takes)) {
        const Metronome metronome(video.frames_per_second);
        do {
            const std::int64_t due = metronome.current_step();
            catch_up_end = Display::Clock::now() + std::chrono::milliseconds(100);
            while (frames.count() <= due && frames.advance(only_briefly)) {
            }
            Renderer renderer(request);
            renderer.add(frames.latest());
            motion.show(renderer.finish().front());
        } while (motion.pause_until(metronome.start_of(frames.count())) &&
                 frames.advance(for_as_long_as_it_takes));
    }
    if (frames.has_ended()) {
        motion.finish();
    }
    frames.check_end();
}

}  // namespace

void draw_image(Display& display, const Patch& patch) {
    draw_image(display, patch, {});
}

void draw_image(Display& display, const Patch& patch, const PictureSettings& settings) {
    Surface surface(display);
    if (const std::optional<Ink> ink = settings.values().ink) {
        surface.paint(patch.dots, patch.x, patch.y, *ink);
    } else if (settings.values().box) {
        surface.replace(patch.dots, patch.x, patch.y);
    } else {
        surface.paste(patch.dots, patch.x, patch.y);
    }
    surface.stage();
}

void play_animation(Display& display, const Animation& animation) {
    play_animation(display, animation, {});
}

void play_animation(Display& display, const Animation& animation, const PictureSettings& settings) {
    if (animation.frames.empty()) {
        return;
    }
    const Animation::Frame* shown = &animation.frames.front();
    if (animation.frames.size() == 1) {
        draw_image(display, shown->patch, settings);
        display.commit();
        return;
    }
    Motion motion = motion_for(display, settings.values());
    motion.show(shown->patch);
    // The clock starts after the first frame, which may have had to wait for a panel to start up.
    auto frame_end = Display::Clock::now();
    for (std::int64_t loop = 0; animation.loops <= 0 || loop < animation.loops; ++loop) {
        for (const Animation::Frame& frame : animation.frames) {
            frame_end += frame.duration;
            if (&frame != shown && Display::Clock::now() < frame_end) {
                shown = &frame;
                motion.show(frame.patch);
            }
            if (!motion.pause_until(frame_end)) {
                return;
            }
        }
    }
    if (shown != &animation.frames.back()) {
        motion.show(animation.frames.back().patch);
    }
    motion.finish();
}

void play_video(Display& display, Input& input, const RawVideo& video,
                const PictureOptions& options) {
    play_video(display, input, video, options, {});
}

void play_video(Display& display, Input& input, const RawVideo& video,
                const PictureOptions& options, const PictureSettings& settings) {
    play_frames(display, input, video, with_options(settings.values(), options));
}

void play_raw_video(Display& display, Input& input, const RawVideo& video,
                    const PictureSettings& settings) {
    play_frames(display, input, video, settings.values());
}

}  // namespace st7920
