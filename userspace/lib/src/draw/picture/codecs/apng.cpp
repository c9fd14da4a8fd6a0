// SPDX-License-Identifier: MIT
// libpng does not know animated PNG. Each frame is a PNG's pixels under another name, though, so it
// is given a header again and decoded as a file of its own.
#include <optional>
#include <string>
#include <utility>

#include <zlib.h>

#include "base/bytes.hpp"
#include "draw/picture/codecs/decoders.hpp"

namespace st7920 {
namespace {

constexpr std::size_t png_signature_size = 8;

std::string four_bytes(std::uint32_t value) {
    return {static_cast<char>(value >> 24), static_cast<char>(value >> 16),
            static_cast<char>(value >> 8), static_cast<char>(value)};
}

std::uint32_t png_checksum(std::string_view bytes) {
    return crc32(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
}

std::string png_chunk(std::string_view kind, std::string_view body) {
    const std::string checked = std::string(kind).append(body);
    return four_bytes(body.size()) + checked + four_bytes(png_checksum(checked));
}

class ApngReader {
public:
    /// With no `take`, it only counts the frames, which is quick.
    ApngReader(std::string_view file, const FrameSink& take)
        : signature_(file.substr(0, png_signature_size)),
          rest_(file.substr(png_signature_size)),
          take_(take) {}

    int read() {
        int loops = 0;
        for (std::string_view kind; kind != "IEND";) {
            const std::string_view body = next_chunk(kind);
            if (kind == "IHDR" && !screen_ && body.size() == 13) {
                pixel_format_ = body.substr(8);
                screen_.emplace(big_endian(body, 0, 4), big_endian(body, 4, 4));
                screen_->erase({0, 0, screen_->width(), screen_->height()});
            } else if (kind == "acTL") {
                loops = static_cast<int>(big_endian(body, 4, 4) & INT32_MAX);
            } else if (kind == "PLTE" || kind == "tRNS") {
                colours_ += png_chunk(kind, body);
            } else if (kind == "fcTL" || kind == "IEND") {
                show_frame();
                control_ = body;
            } else if (!control_.empty() &&
                       (kind == "IDAT" || (kind == "fdAT" && body.size() >= 4))) {
                // Pixels before the first fcTL are a poster for programs that cannot animate.
                pixels_ += png_chunk("IDAT", body.substr(kind == "fdAT" ? 4 : 0));
            }
        }
        if (count_.frames() == 0) {
            throw DecodeError("no frames");
        }
        return loops;
    }

private:
    enum Disposal { keep, to_background, to_previous };

    std::string_view next_chunk(std::string_view& kind) {
        const std::size_t size = big_endian(rest_, 0, 4);
        if (rest_.size() < 12 || size > rest_.size() - 12) {
            throw DecodeError("a chunk is missing");
        }
        const std::string_view checked = rest_.substr(4, 4 + size);
        kind = checked.substr(0, 4);
        if (png_checksum(checked) != big_endian(rest_, 8 + size, 4)) {
            throw DecodeError("bad checksum");
        }
        rest_.remove_prefix(12 + size);
        return checked.substr(4);
    }

    void show_frame() {
        if (control_.empty()) {
            return;
        }
        const auto field = [this](int at) -> std::int64_t { return big_endian(control_, at, 4); };
        if (!screen_ || control_.size() != 26 || field(12) + field(4) > screen_->width() ||
            field(16) + field(8) > screen_->height()) {
            throw DecodeError("bad frame");
        }
        count_.add(screen_->width(), screen_->height());
        if (!take_) {
            return pixels_.clear();
        }
        const std::string png =
            std::string(signature_) +
            png_chunk("IHDR", std::string(control_.substr(4, 8)).append(pixel_format_)) + colours_ +
            std::exchange(pixels_, {}) + png_chunk("IEND", "");
        const Layer frame = decode_png_layer(open_bytes(png).get());
        const Rect place = {static_cast<int>(field(12)), static_cast<int>(field(16)), frame.width(),
                            frame.height()};

        auto before = control_[24] == to_previous ? std::optional(screen_->copy()) : std::nullopt;
        screen_->paste(frame, place.x, place.y, control_[25] != 0);
        const std::uint32_t a_second = big_endian(control_, 22, 2);
        take_(screen_->copy().flatten(), as_browsers_show(1000 * big_endian(control_, 20, 2) /
                                                          (a_second != 0 ? a_second : 100)));
        if (before) {
            screen_ = std::move(before);
        } else if (control_[24] == to_background) {
            screen_->erase(place);
        }
    }

    std::string_view signature_;
    std::string_view rest_;
    const FrameSink& take_;
    std::string_view pixel_format_;
    std::string colours_;
    std::optional<Layer> screen_;
    FrameCount count_;
    // Of the frame that is being gathered
    std::string_view control_;
    std::string pixels_;
};

}  // namespace

bool is_animated_png(Input& input) {
    constexpr std::size_t furthest = 16 << 20;
    for (std::uint64_t at = png_signature_size; at < furthest;) {
        const std::string_view start = input.peek(at + 12);
        if (start.size() < at + 12 || has_at(start, at + 4, "IDAT")) {
            break;
        }
        if (has_at(start, at + 4, "acTL")) {
            return big_endian(start, at + 8, 4) > 0;
        }
        at += std::uint64_t{12} + big_endian(start, at, 4);
    }
    return false;
}

int decode_apng(std::string_view file, const FrameSink& take) {
    ApngReader(file, {}).read();
    return ApngReader(file, take).read();
}

}  // namespace st7920
