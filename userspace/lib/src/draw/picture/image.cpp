// SPDX-License-Identifier: MIT
#include <st7920/image.hpp>

#include <utility>
#include <vector>

#include <fmt/core.h>

#include "draw/motion.hpp"
#include "draw/picture/bit_layout.hpp"
#include "draw/picture/reading_frames.hpp"
#include "draw/surface.hpp"

namespace st7920 {
namespace {

/// Gathers raw frames from however many pieces a pipe delivers them in.
class FrameReader {
public:
    FrameReader(Input& input, const RawVideo& video, BitOrder order)
        : input_(input),
          video_(video),
          bits_{video.size, order},
          picture_(video.size.width, video.size.height),
          arriving_(frame_bytes()),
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
        const auto* frame = reinterpret_cast<const std::uint8_t*>(latest_.data());
        for (int y = 0; y < picture_.height(); ++y) {
            const auto row = picture_.row(y);
            for (int x = 0; x < video_.size.width; ++x) {
                row[x] = grey_at(frame, x, y);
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
    [[nodiscard]] std::size_t frame_bytes() const {
        const auto pixels = static_cast<std::size_t>(video_.size.width) * video_.size.height;
        switch (video_.format) {
            case PixelFormat::gray:
                return pixels;
            case PixelFormat::rgb24:
                return 3 * pixels;
            default:
                return bits_.count();
        }
    }

    [[nodiscard]] std::uint8_t grey_at(const std::uint8_t* frame, int x, int y) const {
        const auto at = static_cast<std::size_t>(y) * video_.size.width + x;
        switch (video_.format) {
            case PixelFormat::gray:
                return frame[at];
            case PixelFormat::rgb24:
                return grey_of(frame[3 * at], frame[3 * at + 1], frame[3 * at + 2]);
            default:
                return bits_.is_set(frame, x, y) == (video_.format == PixelFormat::monow)
                           ? 0
                           : Picture::paper;
        }
    }

    Input& input_;
    RawVideo video_;
    BitLayout bits_;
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

/// Shows an animation's frames in their time. The calls return false once it has been cancelled.
class Player {
public:
    Player(Display& display, const PictureSettings::Values& settings)
        : motion_(motion_for(display, settings)) {}

    /// Shows a patch with no time of its own, if there is one.
    bool hold(const std::optional<Patch>& patch) {
        if (patch) {
            motion_.show(*patch);
        }
        return motion_.pause_until(Display::Clock::now());
    }

    bool play(const Animation::Frame& frame) {
        // Frames that are made more slowly than they play are all late, and some must show.
        constexpr std::chrono::milliseconds longest_stall(200);
        const auto now = Display::Clock::now();
        is_behind_ =
            frame_end_ && now >= *frame_end_ + frame.duration && now < shown_at_ + longest_stall;
        if (!is_behind_) {
            motion_.show(frame.patch);
            shown_at_ = Display::Clock::now();
        }
        // The clock starts after the first frame, which may have waited for a panel to start up.
        frame_end_ = frame_end_.value_or(shown_at_) + frame.duration;
        return motion_.pause_until(*frame_end_);
    }

    /// All the loops that are left.
    void play_out(const Animation& animation) {
        for (std::int64_t loop = frame_end_ ? 1 : 0; animation.loops <= 0 || loop < animation.loops;
             ++loop) {
            for (const Animation::Frame& frame : animation.frames) {
                if (!play(frame)) {
                    return;
                }
            }
        }
        if (is_behind_) {
            motion_.show(animation.frames.back().patch);
        }
        motion_.finish();
    }

private:
    Motion motion_;
    std::optional<Display::Clock::time_point> frame_end_;
    Display::Clock::time_point shown_at_;
    bool is_behind_ = false;
};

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
    ArrayHints hints = settings.array;
    const bool has_bits = video.format == PixelFormat::monow || video.format == PixelFormat::monob;
    const auto order = has_bits ? std::exchange(hints.order, {}) : std::nullopt;
    hints.ignore(has_bits ? "raw video" : "raw video in greys or colours", settings.warn);
    FrameReader frames(input, video, order.value_or(BitOrder::msb));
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
    if (animation.frames.size() > 1) {
        return Player(display, settings.values()).play_out(animation);
    }
    // It stays for ever, as 0 asks.
    if (settings.values().loops > 1) {
        tell(settings.values().warn,
             {Warning::Kind::ignored_option, "the picture is still, so loops have no effect"});
    }
    draw_image(display, animation.frames.front().patch, settings);
    display.commit();
}

void play_file(Display& display, Input& input, const PictureSettings& settings,
               const std::function<void()>& prepare) {
    struct Cancelled {};
    const auto patience_end = Display::Clock::now() + std::chrono::milliseconds(100);
    std::optional<Player> player;
    const auto started = [&]() -> Player& {
        if (!player) {
            prepare();
            player.emplace(display, settings.values());
        }
        return *player;
    };
    const auto looked = [&](const Renderer& renderer) {
        const bool is_due = !player && Display::Clock::now() >= patience_end;
        if ((is_due || player) &&
            !started().hold(is_due ? std::optional(renderer.preview()) : std::nullopt)) {
            throw Cancelled();
        }
    };
    const auto made = [&](const Animation::Frame& frame) {
        if (!started().play(frame)) {
            throw Cancelled();
        }
    };
    try {
        const Animation animation =
            read_frames(input, display.info().view, settings.values(), {looked, made});
        if (player) {
            return player->play_out(animation);
        }
        prepare();
        play_animation(display, animation, settings);
    } catch (const Cancelled&) {
        // It ends as it would have while it played.
    }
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
