// SPDX-License-Identifier: MIT
// What a chip makes of serial traffic that a logic analyser has caught.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include <st7920/bitmap.hpp>
#include <st7920/export.hpp>
#include <st7920/input.hpp>
#include <st7920/panel.hpp>

namespace st7920 {

enum class CaptureFormat : std::uint8_t {
    automatic,
    binary,
    /// "F8 30 00", "0xf8,0x30" or "f83000". Comments from a "#" are passed over, and so are
    /// the labels, bits and MISO bytes of sigrok-cli and PulseView.
    hex,
    /// A header that names a MOSI, SID, data or value column, then a byte or a transfer a row.
    csv,
};

/// The bytes on SID, top bit first.
struct Capture {
    static constexpr std::size_t max_bytes = std::size_t{8} << 20;
    static constexpr std::size_t max_file_size = std::size_t{256} << 20;

    std::vector<std::uint8_t> bytes;
    /// When each byte was seen, or empty if the file does not say.
    std::vector<double> seconds;
};

/// Throws Error, naming the line.
ST7920_API Capture parse_capture(std::string_view file,
                                 CaptureFormat format = CaptureFormat::automatic);
/// The same, without holding the file in memory.
ST7920_API Capture read_capture(Input& input, CaptureFormat format = CaptureFormat::automatic);

struct ReplayEvent {
    enum class Kind : std::uint8_t { instruction, data, breach };

    Kind kind = Kind::instruction;
    std::size_t offset = 0;  ///< of the captured byte that completed it
    std::uint8_t value = 0;  ///< of an instruction or of data
    std::string meaning;
};

/// Feeds `bytes` to a model of the chip, tells `listen` what each means and where the protocol is
/// broken, and returns the view at the end. Timing is not checked.
///
/// The model is a chip just powered up, or else the one in `sim_file`. That keeps the result until
/// its next update. Throws Error, and changes nothing, if the bytes hold no instruction or data.
ST7920_API Bitmap replay(const std::vector<std::uint8_t>& bytes,
                         const std::function<void(const ReplayEvent&)>& listen,
                         const Description& description = {}, const std::string& sim_file = {});

}  // namespace st7920
