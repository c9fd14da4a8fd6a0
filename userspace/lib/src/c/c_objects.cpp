// SPDX-License-Identifier: MIT
// The C interface's errors, options, fonts and devices.
#include <algorithm>
#include <cerrno>
#include <cmath>
#include <new>
#include <utility>

#include "base/check_index.hpp"
#include "c/handles.hpp"

using namespace st7920;

namespace {

thread_local std::string latest_cause;
thread_local std::string latest_cure;

st7920_option known_option(st7920_option option) {
    const bool is_known = (option >= ST7920_OPTION_PANEL_WIDTH && option <= ST7920_OPTION_BUS) ||
                          (option >= ST7920_OPTION_X && option <= ST7920_OPTION_INK) ||
                          (option >= ST7920_OPTION_ROW && option <= ST7920_OPTION_FIT) ||
                          (option >= ST7920_OPTION_SCALING && option <= ST7920_OPTION_BIT_ORDER) ||
                          (option >= ST7920_OPTION_SECONDS && option <= ST7920_OPTION_STEP);
    if (!is_known) {
        throw_usage_error(fmt::format("there is no option {}", static_cast<int>(option)));
    }
    return option;
}

Description description_in(const st7920_options& options) {
    Description panel = {
        .size = options.size(ST7920_OPTION_PANEL_WIDTH, ST7920_OPTION_PANEL_HEIGHT),
        .rotation = options.get(ST7920_OPTION_ROTATION)};
    if (const auto rom = options.get(ST7920_OPTION_ROM)) {
        panel.rom = enumerator("ROM", *rom, Rom::raw);
    }
    if (const auto revision = options.get(ST7920_OPTION_OLD_CHIP)) {
        panel.revision = enumerator("revision", *revision, Revision::c2);
    }
    if (const auto bus = options.get(ST7920_OPTION_BUS)) {
        panel.bus = enumerator("bus", *bus, Bus::parallel_4);
    }
    return panel;
}

}  // namespace

void st7920::note_failure() noexcept {
    int number = EIO;
    try {
        try {
            throw;
        } catch (const Error& error) {
            latest_cause = error.cause();
            latest_cure = error.cure();
            const bool misuse = dynamic_cast<const UsageError*>(&error) != nullptr;
            // EINVAL is kept for misuse, though a system call may have failed with it too.
            const bool has_own = error.error_number() != 0 && error.error_number() != EINVAL;
            number = misuse ? EINVAL : has_own ? error.error_number() : EIO;
        } catch (const std::bad_alloc&) {
            throw;
        } catch (const std::exception& error) {
            latest_cause = error.what();
            latest_cure.clear();
        }
    } catch (...) {
        // Short enough to need no memory.
        latest_cause = "out of memory";
        latest_cure.clear();
        number = ENOMEM;
    }
    errno = number;
}

WarningHandler st7920::warner(const st7920_display& display, WarningHandler keep) {
    static_assert(ST7920_WARNING_MIXED_UNITS == static_cast<int>(Warning::Kind::mixed_units));
    return in_parts([&display, keep = std::move(keep)](const Notice& notice) {
        tell(keep, notice);
        if (display.handler != nullptr) {
            const st7920_warning warning = {static_cast<st7920_warning_kind>(notice.kind),
                                            notice.value.value_or(-1), notice.cause.c_str(),
                                            notice.cure.c_str()};
            display.handler(&warning, display.handler_data);
        }
    });
}

WarningHandler st7920::collect_warnings(st7920_display& display) {
    display.warnings.clear();
    display.commit_warnings.clear();
    return warner(display,
                  [&display](const Warning& line) { display.warnings += line.cause + "\n"; });
}

st7920_display* st7920::new_handle(Display display) {
    auto opened = std::make_unique<st7920_display>(st7920_display{std::move(display)});
    opened->display.on_new_bus_fault(
        warner(*opened, [&faults = opened->untold_faults](const Warning& fault) {
            faults[fault.kind] = fault.cause;
        }));
    return opened.release();
}

Display::Clock::time_point st7920::deadline_in(std::int64_t timeout_ns) {
    const auto now = Display::Clock::now();
    const auto longest = Display::Clock::time_point::max() - now;
    return now +
           (timeout_ns < 0 ? longest : std::min(std::chrono::nanoseconds(timeout_ns), longest));
}

const char* st7920_version() {
    return ST7920_VERSION;
}

const char* st7920_error_cause() {
    return latest_cause.c_str();
}

const char* st7920_error_cure() {
    return latest_cure.c_str();
}

double st7920_parse_reading(const char* text) {
    double value = NAN;
    guarded([&] {
        value = parse_reading(needed(text, "text"),
                              [](const Warning& warning) { throw_error(warning.cause, {}, EDOM); });
    });
    return value;
}

std::optional<Size> st7920_options::size(st7920_option width, st7920_option height) const {
    if (values.contains(width) != values.contains(height)) {
        throw_usage_error("the options have only half of a size", "set both width and height");
    }
    return values.contains(width)
               ? std::optional(Size{get(width).value_or(0), get(height).value_or(0)})
               : std::nullopt;
}

st7920_options* st7920_options_new() {
    return guarded([] { return new st7920_options; });
}

void st7920_options_free(st7920_options* options) {
    delete options;
}

int st7920_options_set(st7920_options* options, st7920_option option, int value) {
    return st7920_options_set_real(options, option, value);
}

int st7920_options_set_real(st7920_options* options, st7920_option option, double value) {
    return guarded([&] { needed(options, "options")->values[known_option(option)] = value; });
}

int st7920_options_unset(st7920_options* options, st7920_option option) {
    return guarded([&] { needed(options, "options")->values.erase(known_option(option)); });
}

int st7920_options_reset(st7920_options* options) {
    return guarded([&] { *needed(options, "options") = {}; });
}

void st7920_options_set_font(st7920_options* options, st7920_font* font) {
    guarded([&] { needed(options, "options")->font = font != nullptr ? *font : st7920_font{}; });
}

int st7920_options_set_array(st7920_options* options, const char* name) {
    return guarded([&] {
        needed(options, "options")->array =
            name != nullptr ? std::optional<std::string>(name) : std::nullopt;
    });
}

int st7920_options_add_glyph(st7920_options* options, uint32_t character, int slot) {
    return guarded([&] {
        check_index("glyph slot", slot, glyph_slots);
        needed(options, "options")->glyphs[character] = slot;
    });
}

st7920_font* st7920_font_open(const char* name, int size) {
    return guarded([&] {
        return new st7920_font{std::make_shared<Font>(name != nullptr ? Font::named(name, size)
                                                                      : Font::for_size(size)),
                               name != nullptr ? std::optional<std::string>(name) : std::nullopt};
    });
}

void st7920_font_close(st7920_font* font) {
    delete font;
}

int st7920_font_height(const st7920_font* font) {
    return guarded([&] { return needed(font, "font")->font->height(); });
}

int st7920_font_width(const st7920_font* font, const char* text, size_t length) {
    return guarded([&] { return needed(font, "font")->font->width(text_at(text, length)); });
}

st7920_display* st7920_display_open(const char* spec, const st7920_options* options) {
    return guarded([&] {
        return new_handle(
            Display::open(spec != nullptr ? spec : "", description_in(or_defaults(options))));
    });
}

void st7920_display_close(st7920_display* display) {
    delete display;
}

const char* st7920_display_spec(const st7920_display* display) {
    return guarded([&] { return needed(display, "display")->display.spec().c_str(); });
}

int st7920_display_commit(st7920_display* display) {
    return guarded([&] {
        needed(display, "display")->commit_warnings.clear();
        const auto keep = [display](const std::string& line) {
            std::string& all = display->commit_warnings;
            all = (all.empty() ? display->warnings : all) + line + "\n";
        };
        if (display->has_drawn) {
            display->display.warn_if_blanked(
                warner(*display, [&](const Warning& line) { keep(line.cause); }));
        }
        display->display.commit();
        for (const auto& [kind, line] : std::exchange(display->untold_faults, {})) {
            keep(line);
        }
        display->has_drawn = false;
    });
}

int st7920_display_keep_going(st7920_display* display, bool on) {
    return guarded([&] { display_of(display).keep_going(on); });
}

int st7920_display_on_warning(st7920_display* display,
                              void (*handler)(const st7920_warning*, void*), void* data) {
    return guarded([&] {
        needed(display, "display")->handler = handler;
        display->handler_data = data;
    });
}

void st7920_display_discard(st7920_display* display) {
    guarded([&] {
        display_of(display).discard();
        display->commit_warnings.clear();
        display->has_drawn = false;
    });
}

int st7920_display_refresh(st7920_display* display) {
    return guarded([&] { display_of(display).refresh(); });
}

int st7920_display_reset(st7920_display* display) {
    return guarded([&] { display_of(display).reset(); });
}

int st7920_display_wait(st7920_display* display, int64_t timeout_ns, int fd) {
    return guarded(
        [&] { return static_cast<int>(display_of(display).wait(deadline_in(timeout_ns), {fd})); });
}

void st7920_display_interrupt(st7920_display* display) {
    if (display != nullptr) {
        display->display.interrupt();
    } else {
        // Making a message is not safe in a signal handler.
        errno = EINVAL;
    }
}

int st7920_display_keep_repaired(st7920_display* display, bool on) {
    return guarded([&] { display_of(display).keep_repaired(on); });
}
