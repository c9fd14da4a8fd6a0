// SPDX-License-Identifier: MIT
#include <mutex>
#include <vector>

#include <netpbm/pam.h>

#include "draw/picture/codecs/decoders.hpp"

namespace st7920 {
namespace {

/// libnetpbm has one error handler for the whole process, and by default it exits.
class NetpbmErrors {
public:
    NetpbmErrors() {
        pm_setusererrormsgfn([](const char* message) { trap.note(message); });
        pm_setjmpbufsave(&trap.landing, &outer_landing_);
    }
    NetpbmErrors(const NetpbmErrors&) = delete;
    NetpbmErrors& operator=(const NetpbmErrors&) = delete;
    ~NetpbmErrors() {
        pm_setjmpbuf(outer_landing_);
        pm_setusererrormsgfn(nullptr);
    }

    static inline ErrorTrap trap;

private:
    static inline std::mutex in_use_;
    std::lock_guard<std::mutex> lock_{in_use_};
    std::jmp_buf* outer_landing_ = nullptr;
};

}  // namespace

ColourPicture decode_netpbm(std::FILE* file) {
    const NetpbmErrors errors;
    pam header{};
    NetpbmErrors::trap.run([&] { pnm_readpaminit(file, &header, PAM_STRUCT_SIZE(tuple_type)); });

    if (header.depth > 4) {
        throw DecodeError("too many channels");
    }
    Layer picture(header.width, header.height);
    std::vector<sample> samples(header.depth * picture.width());
    std::vector<tuple> pixels(picture.width());
    for (int x = 0; x < picture.width(); ++x) {
        pixels[x] = &samples[header.depth * x];
    }
    const auto level = [&](sample value) {
        return (value * 255 + header.maxval / 2) / header.maxval;
    };

    for (int y = 0; y < picture.height(); ++y) {
        NetpbmErrors::trap.run([&] { pnm_readpamrow(&header, pixels.data()); });
        const sample* pixel = samples.data();
        for (int x = 0; x < picture.width(); ++x, pixel += header.depth) {
            // PAM adds an alpha to grey or to colour.
            const unsigned alpha = header.depth % 2 == 0 ? level(pixel[header.depth - 1]) : 255;
            const int next = header.depth > 2 ? 1 : 0;
            picture.set(x, y, level(pixel[0]), level(pixel[next]), level(pixel[2 * next]), alpha);
        }
    }
    return std::move(picture).flatten();
}

}  // namespace st7920
