// SPDX-License-Identifier: MIT
#include <algorithm>
#include <cstdio>
#include <string_view>
#include <utility>
#include <vector>

#include <jpeglib.h>
// Needs jpeglib.h first.
#include <jerror.h>

#include "base/memory.hpp"
#include "draw/picture/codecs/decoders.hpp"

namespace st7920 {
namespace {

class JpegReader {
public:
    JpegReader() {
        jpeg_.err = jpeg_std_error(&errors_);
        jpeg_.client_data = this;
        errors_.error_exit = fail;
        errors_.emit_message = judge_warning;
        progress_.progress_monitor = limit_scans;
    }
    JpegReader(const JpegReader&) = delete;
    JpegReader& operator=(const JpegReader&) = delete;
    ~JpegReader() { jpeg_destroy_decompress(&jpeg_); }

    ColourPicture read(std::FILE* file, int least_side) {
        trap_.run([&] {
            jpeg_create_decompress(&jpeg_);
            jpeg_.progress = &progress_;
            jpeg_stdio_src(&jpeg_, file);
            jpeg_save_markers(&jpeg_, exif_marker, 0xFFFF);
            jpeg_read_header(&jpeg_, TRUE);
        });
        Picture::check_size(jpeg_.image_width, jpeg_.image_height);
        choose_output(least_side);
        check_memory(bytes_held_between_scans());
        trap_.run([&] { jpeg_start_decompress(&jpeg_); });

        ColourPicture picture = {Picture(jpeg_.output_width, jpeg_.output_height)};
        picture.colours.hues.assign(jpeg_.out_color_space == JCS_YCbCr ? 2 : 0, picture.grey);
        std::vector<JSAMPLE> samples(4 * picture.grey.width());
        trap_.run([&] {
            for (int y = 0; y < picture.grey.height(); ++y) {
                read_row(picture, y, samples.data());
            }
        });
        return set_upright(std::move(picture));
    }

private:
    static constexpr int exif_marker = JPEG_APP0 + 1;
    /// Encoders use about ten, and each one is a pass over the whole picture.
    static constexpr int max_scans = 100;

    static JpegReader& owner(j_common_ptr jpeg) {
        return *static_cast<JpegReader*>(jpeg->client_data);
    }

    static void fail(j_common_ptr jpeg) {
        std::array<char, JMSG_LENGTH_MAX> message{};
        jpeg->err->format_message(jpeg, message.data());
        owner(jpeg).trap_.fail(message.data());
    }

    /// libjpeg only warns of missing data, and goes on with grey.
    static void judge_warning(j_common_ptr jpeg, int /*level*/) {
        const int code = jpeg->err->msg_code;
        if (code == JWRN_JPEG_EOF || code == JWRN_HIT_MARKER || code == JWRN_HUFF_BAD_CODE ||
            code == JWRN_MUST_RESYNC) {
            fail(jpeg);
        }
    }

    static void limit_scans(j_common_ptr jpeg) {
        if (owner(jpeg).jpeg_.input_scan_number > max_scans) {
            owner(jpeg).trap_.fail("too many scans");
        }
    }

    void choose_output(int least_side) {
        jpeg_.out_color_space = jpeg_.num_components == 4 ? JCS_CMYK : JCS_GRAYSCALE;
        const unsigned side = std::min(jpeg_.image_width, jpeg_.image_height);
        while (least_side > 0 && jpeg_.scale_denom < DCTSIZE &&
               side / (2 * jpeg_.scale_denom) >= static_cast<unsigned>(least_side)) {
            jpeg_.scale_denom *= 2;
        }
        if (jpeg_.jpeg_color_space == JCS_YCbCr &&
            std::int64_t{jpeg_.image_width} * jpeg_.image_height <=
                Colours::max_pixels * jpeg_.scale_denom * jpeg_.scale_denom) {
            jpeg_.out_color_space = JCS_YCbCr;
        }
    }

    /// A file that comes in several passes is held whole until the last, at any scale.
    std::int64_t bytes_held_between_scans() {
        std::int64_t bytes = 0;
        for (int index = 0; index < jpeg_.num_components && jpeg_has_multiple_scans(&jpeg_);
             ++index) {
            const jpeg_component_info& part = jpeg_.comp_info[index];
            bytes += std::int64_t{sizeof(JBLOCK)} * part.width_in_blocks * part.height_in_blocks;
        }
        return bytes;
    }

    void read_row(ColourPicture& picture, int y, JSAMPLE* samples) {
        const auto row = picture.grey.row(y);
        JSAMPROW target = jpeg_.out_color_space == JCS_GRAYSCALE ? row.data() : samples;
        jpeg_read_scanlines(&jpeg_, &target, 1);
        for (std::size_t x = 0; x < row.size() && jpeg_.out_color_space == JCS_YCbCr; ++x) {
            row[x] = *samples++;
            for (Picture& hue : picture.colours.hues) {
                hue.row(y)[x] = *samples++;
            }
        }
        // Adobe's files hold the light that each ink lets through; others hold the ink.
        const unsigned flip = jpeg_.saw_Adobe_marker != FALSE ? 0 : 0xFF;
        for (std::size_t x = 0; x < row.size() && jpeg_.out_color_space == JCS_CMYK; ++x) {
            const JSAMPLE* const inks = samples + 4 * x;
            row[x] =
                grey_of(inks[0] ^ flip, inks[1] ^ flip, inks[2] ^ flip) * (inks[3] ^ flip) / 255;
        }
    }

    [[nodiscard]] ColourPicture set_upright(ColourPicture picture) const {
        for (auto* marker = jpeg_.marker_list; marker != nullptr; marker = marker->next) {
            const std::string_view content(reinterpret_cast<const char*>(marker->data),
                                           marker->data_length);
            if (content.starts_with("Exif")) {
                return apply_exif_orientation(std::move(picture), content);
            }
        }
        return picture;
    }

    ErrorTrap trap_;
    jpeg_error_mgr errors_{};
    jpeg_progress_mgr progress_{};
    jpeg_decompress_struct jpeg_{};
};

}  // namespace

ColourPicture decode_jpeg(std::FILE* file, const Destination& destination) {
    // It saves time to shrink while decoding. Twice the size leaves enough to average over.
    const int least_side = 2 * std::max(destination.size.width, destination.size.height);
    return JpegReader().read(file, destination.scaling == Scaling::none ? 0 : least_side);
}

}  // namespace st7920
