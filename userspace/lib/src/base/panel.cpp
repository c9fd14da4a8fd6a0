// SPDX-License-Identifier: MIT
#include <st7920/panel.hpp>

#include <initializer_list>

#include "base/core.hpp"

namespace st7920 {
namespace {

// The library passes these to and from the ioctls by a cast.
static_assert(static_cast<int>(Rom::big5) == ST7920_ROM_BIG5 &&
              static_cast<int>(Rom::raw) == ST7920_ROM_RAW);
static_assert(static_cast<int>(Bus::parallel_8) == ST7920_BUS_PARALLEL_8 &&
              static_cast<int>(Bus::parallel_4) == ST7920_BUS_PARALLEL_4);
static_assert(static_cast<int>(Power::blank) == ST7920_POWER_BLANK &&
              static_cast<int>(Power::standby) == ST7920_POWER_STANDBY &&
              static_cast<int>(Power::sleep) == ST7920_POWER_SLEEP);
static_assert(static_cast<int>(Conversion::threshold) == ST7920_CONVERT_THRESHOLD &&
              static_cast<int>(Conversion::dither) == ST7920_CONVERT_DITHER);
static_assert(static_cast<int>(NodeEncoding::utf8) == ST7920_ENCODING_UTF8 &&
              static_cast<int>(NodeEncoding::rom) == ST7920_ENCODING_ROM);
static_assert(static_cast<int>(Profile::standard) == ST7920_TIMING_STANDARD &&
              static_cast<int>(Profile::fast) == ST7920_TIMING_FAST &&
              static_cast<int>(Profile::custom) == ST7920_TIMING_CUSTOM);
static_assert(static_cast<int>(Ram::cgram) == ST7920_RAM_CGRAM &&
              static_cast<int>(Ram::icons) == ST7920_RAM_ICON &&
              static_cast<int>(Ram::gdram) == ST7920_RAM_GDRAM);

// A newer kernel module may report a value that has no name here.
template <typename Enum>
const char* name_among(Enum value, std::initializer_list<const char*> names) {
    const auto index = static_cast<std::size_t>(value);
    return index < names.size() ? names.begin()[index] : "unknown";
}

}  // namespace

const char* name(Rom rom) {
    return name_among(rom, {"gb", "big5", "raw"});
}

const char* name(Revision revision) {
    return name_among(revision, {"v4", "c2"});
}

const char* name(Bus bus) {
    return name_among(bus, {"serial", "parallel-8", "parallel-4"});
}

const char* name(Driver driver) {
    return name_among(driver, {"kernel", "spidev", "gpio", "sim"});
}

const char* name(Power power) {
    return name_among(power, {"on", "blank", "standby", "sleep"});
}

const char* name(Conversion conversion) {
    return name_among(conversion, {"auto", "threshold", "dither"});
}

const char* name(NodeEncoding encoding) {
    return name_among(encoding, {"auto", "utf-8", "rom"});
}

const char* name(Profile profile) {
    return name_among(profile, {"datasheet", "standard", "fast", "custom"});
}

const char* name(Ram ram) {
    return name_among(ram, {"ddram", "cgram", "icons", "gdram"});
}

}  // namespace st7920
