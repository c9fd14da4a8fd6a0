// SPDX-License-Identifier: MIT
#include <memory>
#include <utility>

#include <webp/demux.h>

#include "base/memory.hpp"
#include "draw/picture/codecs/decoders.hpp"

namespace st7920 {
namespace {

/// Empty if there is none.
std::string exif_in_webp(const WebPDemuxer* demuxer) {
    std::string exif;
    if (WebPChunkIterator chunk; WebPDemuxGetChunk(demuxer, "EXIF", 1, &chunk) != 0) {
        exif.assign(reinterpret_cast<const char*>(chunk.chunk.bytes), chunk.chunk.size);
        WebPDemuxReleaseChunkIterator(&chunk);
    }
    return exif;
}

}  // namespace

// To libwebp, a still picture is an animation of one frame.
int decode_webp(std::string_view file, const FrameSink& take) {
    const WebPData data = {reinterpret_cast<const std::uint8_t*>(file.data()), file.size()};
    int width = 0;
    int height = 0;
    if (WebPGetInfo(data.bytes, data.size, &width, &height) == 0) {
        throw DecodeError("bad header");
    }
    Picture::check_size(width, height);
    // Two canvases and a lossless frame in colour, and the Layer
    check_memory(std::int64_t{14} * width * height);
    const std::unique_ptr<WebPAnimDecoder, decltype(&WebPAnimDecoderDelete)> decoder(
        WebPAnimDecoderNew(&data, nullptr), WebPAnimDecoderDelete);
    WebPAnimInfo info{};
    if (!decoder || WebPAnimDecoderGetInfo(decoder.get(), &info) == 0 || info.frame_count == 0) {
        throw DecodeError("bad chunks");
    }
    const std::string exif = exif_in_webp(WebPAnimDecoderGetDemuxer(decoder.get()));

    for (FrameCount count; std::cmp_less(count.frames(), info.frame_count);) {
        count.add(info.canvas_width, info.canvas_height);
    }
    for (int start = 0, end = 0; WebPAnimDecoderHasMoreFrames(decoder.get()) != 0; start = end) {
        Layer frame(info.canvas_width, info.canvas_height);
        std::uint8_t* rgba = nullptr;
        if (WebPAnimDecoderGetNext(decoder.get(), &rgba, &end) == 0) {
            throw DecodeError("bad frame");
        }
        for (int y = 0; y < frame.height(); ++y) {
            frame.set_row(y, rgba + 4 * y * frame.width(), 4);
        }
        take(apply_exif_orientation(std::move(frame).flatten(), exif),
             as_browsers_show(std::int64_t{end} - start));
    }
    return static_cast<int>(info.loop_count);
}

}  // namespace st7920
