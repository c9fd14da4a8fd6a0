// SPDX-License-Identifier: MIT
#include <memory>

#include <libexif/exif-data.h>

#include "draw/picture/codecs/decoders.hpp"

namespace st7920 {

ColourPicture apply_exif_orientation(ColourPicture picture, std::string_view exif) {
    // Only JPEG keeps this in front.
    const std::string_view label("Exif\0\0", 6);
    const std::string whole = std::string(exif.starts_with(label) ? "" : label).append(exif);
    const std::unique_ptr<ExifData, decltype(&exif_data_unref)> data(
        exif_data_new_from_data(reinterpret_cast<const unsigned char*>(whole.data()), whole.size()),
        exif_data_unref);
    if (!data) {
        return picture;
    }
    // The other directories describe the thumbnail and the camera.
    const ExifEntry* entry = exif_content_get_entry(data->ifd[EXIF_IFD_0], EXIF_TAG_ORIENTATION);
    if (entry == nullptr || entry->format != EXIF_FORMAT_SHORT || entry->size < 2) {
        return picture;
    }
    const int orientation = exif_get_short(entry->data, exif_data_get_byte_order(data.get()));
    if (orientation == 1) {
        return picture;
    }
    return picture.upright(orientation);
}

}  // namespace st7920
