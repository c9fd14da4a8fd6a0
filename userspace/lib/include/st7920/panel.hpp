// SPDX-License-Identifier: MIT
// The values that a Display takes and returns.
//
// The "map" is all of the chip's memory, laid out so that the glass is its top left corner; scroll
// and shift bring the rest into sight. The "view" is the glass as its reader sees it, after
// rotation. Text cells are always on the map, since the chip cannot turn its characters.
#pragma once

#include <array>
#include <chrono>
#include <cstdint>
#include <optional>

#include <st7920/export.hpp>

namespace st7920 {

inline constexpr int cell_width = 8;
inline constexpr int cell_height = 16;
inline constexpr int glyph_slots = 4;
inline constexpr int glyph_size = 16;

struct Size {
    int width = 0;
    int height = 0;

    bool operator==(const Size&) const = default;
};

/// The wide characters in the chip: GB2312, Big5, or a private encoding.
enum class Rom : std::uint8_t { gb, big5, raw };
/// The older chip, c2, adds icons and sleep.
enum class Revision : std::uint8_t { v4, c2 };
enum class Bus : std::uint8_t { serial, parallel_8, parallel_4 };
enum class Driver : std::uint8_t { kernel, spidev, gpio, sim };

/// What software cannot find out about a panel. Display::open() says how it is used.
struct Description {
    std::optional<Size> size = {};  ///< before rotation; 128x64 by default
    std::optional<Rom> rom = {};
    std::optional<Revision> revision = {};
    std::optional<int> rotation = {};  ///< degrees that the panel is turned counter-clockwise
    std::optional<Bus> bus = {};
};

struct Info {
    Driver driver = Driver::sim;
    Bus bus = Bus::serial;
    Rom rom = Rom::gb;
    Revision revision = Revision::v4;
    int rotation = 0;
    Size size;                 ///< of the glass in dots, before rotation
    Size view;                 ///< likewise, after rotation
    Size map;                  ///< in dots
    Size millimetres;          ///< of the glass before rotation, or zero if unknown
    std::uint32_t max_hz = 0;  ///< the ceiling on the serial clock
    bool has_reset = false;
    bool has_backlight = false;
    bool can_read = false;

    /// The text grid of the view, and of the map.
    [[nodiscard]] int rows() const { return view.height / cell_height; }
    [[nodiscard]] int columns() const { return view.width / cell_width; }
    [[nodiscard]] int map_rows() const { return map.height / cell_height; }
    [[nodiscard]] int map_columns() const { return map.width / cell_width; }
};

/// One half-width place of the text plane.
struct Cell {
    /// 0x02-0x7f is a half-width character. A wide one takes two cells from an even column: the
    /// two bytes of its code in the ROM, or 0 and 2 * slot for a glyph.
    std::uint8_t code = ' ';
    /// Stored, never shown. Not zero means that the canvas holds a character for this cell.
    std::uint32_t tag = 0;

    bool operator==(const Cell&) const = default;
};

/// The 240 icon segments of the c2 chip; bit 15 of the first word is segment 0.
using Icons = std::array<std::uint16_t, 15>;

/// The glass shows the XOR of the planes that are on.
struct Planes {
    bool text = false;
    bool canvas = false;
    bool framebuffer = false;  ///< the kernel module's console, X and DRM clients

    bool operator==(const Planes&) const = default;
};

enum class Power : std::uint8_t { on, blank, standby, sleep };

struct CursorStyle {
    bool underline = false;
    bool blink = false;

    bool operator==(const CursorStyle&) const = default;
};

/// What follows a character that is written to the kernel module's device node.
struct Entry {
    bool leftwards = false;      ///< the cursor moves left
    bool shift_display = false;  ///< the display follows it

    bool operator==(const Entry&) const = default;
};

struct Modes {
    Planes planes;
    Power power = Power::on;
    bool backlight = false;
    CursorStyle cursor;
    int row = 0;  ///< of the cursor
    int column = 0;
    Entry entry;
    int shift = 0;         ///< steps of 16 dots to the left, 0-15
    int scroll = 0;        ///< dots up, 0-63
    unsigned reverse = 0;  ///< bit n inverts line n of 4, which on 128x64 is two text rows
    std::chrono::milliseconds repair_period{};  ///< zero for never
};

/// How the framebuffer's colours become dots. `automatic` suits itself to each picture.
enum class Conversion : std::uint8_t { automatic, threshold, dither };

/// How the kernel module takes the bytes that are written to its device node. `automatic` is the
/// ROM's encoding, except for a write that makes sense only as UTF-8.
enum class NodeEncoding : std::uint8_t { automatic, utf8, rom };

enum class Profile : std::uint8_t { datasheet, standard, fast, custom };

/// The least time from the end of one chip byte to the end of the next.
struct Timing {
    Profile profile = Profile::standard;  ///< when setting, the gaps count only if this is custom
    std::chrono::nanoseconds byte_gap{};
    std::chrono::nanoseconds switch_gap{};  ///< between an instruction and data
    std::chrono::nanoseconds mode_gap{};    ///< after an instruction that sets no address

    bool operator==(const Timing&) const = default;
};

struct Status {
    bool blanked = false;
    bool framebuffer_on = false;
    bool pending = false;  ///< a change has not been sent yet
    int error = 0;         ///< the errno of the latest update, if that failed
    std::uint64_t frames = 0;
    std::uint64_t bytes = 0;
    std::uint64_t transfers = 0;
    std::uint64_t errors = 0;
    std::uint64_t repairs = 0;
    std::chrono::nanoseconds bus_time{};
};

/// The chip's memories, each made of lines.
enum class Ram : std::uint8_t { ddram, cgram, icons, gdram };
using RamLine = std::array<std::uint16_t, 16>;

constexpr int line_count(Ram ram) {
    return ram == Ram::gdram ? 64 : ram == Ram::icons ? 1 : 4;
}

struct SelfTest {
    std::uint32_t words = 0;
    std::uint32_t faults = 0;
    // The first fault, if there is one
    Ram ram = Ram::ddram;
    int line = 0;
    int word = 0;
    std::uint16_t expected = 0;
    std::uint16_t found = 0;
};

/// The words that st7920-ctl uses for these values.
ST7920_API const char* name(Rom rom);
ST7920_API const char* name(Revision revision);
ST7920_API const char* name(Bus bus);
ST7920_API const char* name(Driver driver);
ST7920_API const char* name(Power power);
ST7920_API const char* name(Conversion conversion);
ST7920_API const char* name(NodeEncoding encoding);
ST7920_API const char* name(Profile profile);
ST7920_API const char* name(Ram ram);

}  // namespace st7920
