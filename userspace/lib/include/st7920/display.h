/* SPDX-License-Identifier: MIT */
/*
 * The C interface of libst7920, which is also the one for other languages.
 *
 * A call that fails returns -1 or NULL, sets errno, and changes nothing. A NULL for something that
 * it needs is EINVAL. Drawing and setting only stage a change, and st7920_display_commit() sends
 * all of them as one update. Text is UTF-8, and coordinates are dots from the top left corner as
 * the reader sees it. Whatever reaches past an edge is clipped. A display or a set of options
 * belongs to one thread at a time.
 */
#ifndef ST7920_DISPLAY_H
#define ST7920_DISPLAY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* For the values of the properties, such as ST7920_POWER_ON */
#include <st7920/st7920.h>

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

struct st7920_display;
struct st7920_font;
struct st7920_options;

/* As in "1.1.0" */
const char* st7920_version(void);

/*
 * Why this thread's latest failed call failed, and what a person can do about it, which may be "".
 * A wrong request, such as a row that the panel lacks, has the errno EINVAL.
 */
const char* st7920_error_cause(void);
const char* st7920_error_cure(void);

/*
 * The number in a text such as " 29%", "+47.2°C" or "12,5". Any other, such as "N/A", gives NAN,
 * which a bar or a graph leaves out. Then the error's cause says so.
 */
double st7920_parse_reading(const char* text);

/* Options. Wherever a call takes them, NULL means the defaults. */

enum st7920_ink { ST7920_INK_SET, ST7920_INK_CLEAR, ST7920_INK_INVERT };
enum st7920_align { ST7920_ALIGN_LEFT, ST7920_ALIGN_CENTER, ST7920_ALIGN_RIGHT };
enum st7920_valign { ST7920_VALIGN_TOP, ST7920_VALIGN_MIDDLE, ST7920_VALIGN_BOTTOM };
enum st7920_scaling { ST7920_SCALING_FIT, ST7920_SCALING_FILL, ST7920_SCALING_NONE };
enum st7920_bit_order { ST7920_BITS_MSB, ST7920_BITS_LSB, ST7920_BITS_VERTICAL };
enum st7920_dither {
    ST7920_DITHER_THRESHOLD,
    ST7920_DITHER_ORDERED,
    ST7920_DITHER_FLOYD_STEINBERG,
};

/* They mean what st7920-ctl's options of the same names do. A call ignores those of the others. */
enum st7920_option {
    /* To open a panel without the kernel module */
    ST7920_OPTION_PANEL_WIDTH = 0,
    ST7920_OPTION_PANEL_HEIGHT,
    ST7920_OPTION_ROM,      /* ST7920_ROM_* */
    ST7920_OPTION_OLD_CHIP, /* 1 for the revision c2 */
    ST7920_OPTION_ROTATION, /* degrees */
    ST7920_OPTION_BUS,      /* ST7920_BUS_* */

    /* For text and pictures */
    ST7920_OPTION_X = 100,
    ST7920_OPTION_Y,
    ST7920_OPTION_BOX_WIDTH,
    ST7920_OPTION_BOX_HEIGHT,
    ST7920_OPTION_INVERT, /* 0 or 1 */
    ST7920_OPTION_LOOPS,  /* of a marquee or an animation; 0 or less for ever */
    ST7920_OPTION_INK,    /* enum st7920_ink */

    /* For text */
    ST7920_OPTION_ROW = 200,
    ST7920_OPTION_COLUMN,
    ST7920_OPTION_ALIGN, /* enum st7920_align */
    ST7920_OPTION_WRAP,  /* 0 or 1 */
    ST7920_OPTION_INVERT_ROW,
    ST7920_OPTION_HIDDEN, /* 0 or 1 */
    ST7920_OPTION_SPEED,  /* of a marquee, in dots a second */
    ST7920_OPTION_OFFSET,
    ST7920_OPTION_VALIGN, /* enum st7920_valign */
    ST7920_OPTION_FIT,    /* 1 for the largest size that fits, of the font if there is one */

    /* For pictures */
    ST7920_OPTION_SCALING = 300, /* enum st7920_scaling */
    ST7920_OPTION_DITHER,        /* enum st7920_dither */
    ST7920_OPTION_STRETCH,       /* 0, or 1 as by default */
    ST7920_OPTION_THRESHOLD,
    ST7920_OPTION_ARRAY_WIDTH,
    ST7920_OPTION_ARRAY_HEIGHT,
    ST7920_OPTION_BIT_ORDER, /* enum st7920_bit_order */

    /* For dialogs */
    ST7920_OPTION_SECONDS = 400, /* of an alert, or of a question with no input; 0 for no end */
    ST7920_OPTION_BEEP,          /* 0 or 1 */
    ST7920_OPTION_SELECTED,      /* the index of the item that a menu starts on */
    ST7920_OPTION_VALUE,
    ST7920_OPTION_STEP,
};

struct st7920_options* st7920_options_new(void);
void st7920_options_free(struct st7920_options* options);
int st7920_options_set(struct st7920_options* options, enum st7920_option option, int value);
/* The same for a value that is worked out. It is rounded only where it must be whole. */
int st7920_options_set_real(struct st7920_options* options, enum st7920_option option,
                            double value);
/* These go back to the default: of one option, or of all with the font and the glyphs. */
int st7920_options_unset(struct st7920_options* options, enum st7920_option option);
int st7920_options_reset(struct st7920_options* options);
/* The options keep the font open for as long as they need it. NULL goes back to cells. */
void st7920_options_set_font(struct st7920_options* options, struct st7920_font* font);
/* Which of a file's C arrays to show, by its name. NULL goes back to the longest. */
int st7920_options_set_array(struct st7920_options* options, const char* name);
/* Shows the glyph in `slot` wherever a text has this character. */
int st7920_options_add_glyph(struct st7920_options* options, uint32_t character, int slot);

/* Fonts */

/* `name` is a path or a font's name, or NULL for one that suits `size`. Size 0 is its own. */
struct st7920_font* st7920_font_open(const char* name, int size);
void st7920_font_close(struct st7920_font* font);
/* Of a line, in dots */
int st7920_font_height(const struct st7920_font* font);
/* Of the text's longest line, in dots */
int st7920_font_width(const struct st7920_font* font, const char* text, size_t length);

/* Devices */

/* `spec` is as for st7920-ctl --device. NULL is $ST7920_DEVICE, or else the only panel. */
struct st7920_display* st7920_display_open(const char* spec, const struct st7920_options* options);
/* Drops what was not committed. */
void st7920_display_close(struct st7920_display* display);
/* The spec that was opened, with the default filled in */
const char* st7920_display_spec(const struct st7920_display* display);

/*
 * Sends what is staged, and returns when the display shows it. Like every call that reaches the
 * panel, it waits out a fault that can pass for 5 or 20 s before it fails.
 */
int st7920_display_commit(struct st7920_display* display);
/*
 * For a program that runs until it is stopped. During such a fault, a commit neither waits nor
 * fails: its changes go out later, from a commit, a wait or the repair's thread.
 */
int st7920_display_keep_going(struct st7920_display* display, bool on);
/* Drops what is staged. */
void st7920_display_discard(struct st7920_display* display);
/* These two act at once: they send everything again, the second after a pulse of the reset pin. */
int st7920_display_refresh(struct st7920_display* display);
int st7920_display_reset(struct st7920_display* display);

/* Properties */

enum st7920_property {
    /* Fixed. The size is as the reader sees it. */
    ST7920_PROPERTY_WIDTH = 0,
    ST7920_PROPERTY_HEIGHT,
    ST7920_PROPERTY_ROTATION,
    ST7920_PROPERTY_ROM,      /* ST7920_ROM_* */
    ST7920_PROPERTY_BUS,      /* ST7920_BUS_* */
    ST7920_PROPERTY_FEATURES, /* ST7920_FEATURE_* bits, but for DIMMING */
    ST7920_PROPERTY_HAS_KNOB,
    ST7920_PROPERTY_HAS_BEEPER,

    /* Modes, which can be set */
    ST7920_PROPERTY_POWER = 100, /* ST7920_POWER_* */
    ST7920_PROPERTY_BACKLIGHT,   /* 0 or 1 */
    ST7920_PROPERTY_PLANES,      /* ST7920_PLANE_* bits */
    ST7920_PROPERTY_CURSOR,      /* ST7920_CURSOR_* bits */
    ST7920_PROPERTY_CURSOR_ROW,
    ST7920_PROPERTY_CURSOR_COLUMN,
    ST7920_PROPERTY_SHIFT,      /* steps of 16 dots to the left */
    ST7920_PROPERTY_SCROLL,     /* dots up */
    ST7920_PROPERTY_REVERSE,    /* a bit for each of the chip's four lines */
    ST7920_PROPERTY_REPAIR_MS,  /* 0 for never */
    ST7920_PROPERTY_TIMING,     /* ST7920_TIMING_*, but custom gaps cannot be set here */
    ST7920_PROPERTY_BRIGHTNESS, /* in percent; 0 is dark, and any other lit */

    /* The status */
    ST7920_PROPERTY_BLANKED = 200,
    ST7920_PROPERTY_PENDING,
    ST7920_PROPERTY_ERROR, /* the errno of the latest update, or 0 */
    ST7920_PROPERTY_FRAMES,
    ST7920_PROPERTY_BYTES,
    ST7920_PROPERTY_TRANSFERS,
    ST7920_PROPERTY_ERRORS,
    ST7920_PROPERTY_REPAIRS,
};

/* No property is negative. A mode has its staged value. */
int64_t st7920_display_get(struct st7920_display* display, enum st7920_property property);
int st7920_display_set(struct st7920_display* display, enum st7920_property property, int value);

/* Warnings, which the manual's library.md describes */

enum st7920_warning_kind {
    ST7920_WARNING_UNDECODABLE,
    ST7920_WARNING_UNSHAPED,
    ST7920_WARNING_ALL_ON,
    ST7920_WARNING_ALL_OFF,
    ST7920_WARNING_GUESSED_BIT_ORDER,
    ST7920_WARNING_TOO_LARGE,
    ST7920_WARNING_CUT_OFF,
    ST7920_WARNING_MISSING_CHARACTER,
    ST7920_WARNING_NO_READING,
    ST7920_WARNING_BLANKED,
    ST7920_WARNING_BUS_TOO_FAST,
    ST7920_WARNING_NO_CS_HIGH,
    ST7920_WARNING_REVERSE_IN_DOUBT,
    ST7920_WARNING_PASSING_FAULT,
    ST7920_WARNING_NO_BEEP,
    ST7920_WARNING_IGNORED_OPTION,
    ST7920_WARNING_SEVERAL_ARRAYS,
    ST7920_WARNING_WRONG_SIZE,
    ST7920_WARNING_MIXED_UNITS,
};

/* It lasts until the handler returns. A later release may add kinds. */
struct st7920_warning {
    enum st7920_warning_kind kind;
    int value; /* or -1 if it has none */
    const char* cause;
    const char* cure; /* or "" */
};

/* Has each warning given to `handler` as it arises, within the call that meets it. NULL ends that.
 */
int st7920_display_on_warning(struct st7920_display* display,
                              void (*handler)(const struct st7920_warning* warning, void* data),
                              void* data);

/*
 * The same as text: what the latest call for text, a glyph or a picture could not show, a line
 * each. It is "" if there was nothing, and lasts until the next of those. A commit of any drawing
 * to a blanked display adds a line, until the next commit or discard. So does the first commit
 * after a fault has come to light.
 */
const char* st7920_display_warnings(const struct st7920_display* display);

/* Text, glyphs and pictures */

int st7920_display_text(struct st7920_display* display, const char* text, size_t length,
                        const struct st7920_options* options);
/* `rows` are 16 of 16 dots, each with its leftmost dot in the top bit. */
int st7920_display_glyph(struct st7920_display* display, int slot, const uint16_t* rows);
/* From a picture, or from a file of ASCII art */
int st7920_display_glyph_file(struct st7920_display* display, int slot, const char* path,
                              const struct st7920_options* options);
/* The same from the text of the art */
int st7920_display_glyph_art(struct st7920_display* display, int slot, const char* art);
/* A picture file, or the first frame of an animation. Dark is on. */
int st7920_display_image(struct st7920_display* display, const char* path,
                         const struct st7920_options* options);
/* Rows are padded to whole bytes, the leftmost dot is a byte's top bit, and 1 is on. */
int st7920_display_bitmap(struct st7920_display* display, int x, int y, int width, int height,
                          const uint8_t* rows);
/* The same, but the dots that are 1 get the ink, and no other dot changes. */
int st7920_display_stencil(struct st7920_display* display, int x, int y, int width, int height,
                           const uint8_t* rows, enum st7920_ink ink);
/*
 * All of the panel, from pixels of four bytes: blue, green, red and one that is ignored. Bright is
 * on, as on the kernel module's framebuffer. `convert` is ST7920_CONVERT_*.
 */
int st7920_display_frame(struct st7920_display* display, const uint8_t* pixels, size_t size,
                         int convert);
/* What the display shows, in the rows that st7920_display_bitmap() takes */
int st7920_display_screenshot(struct st7920_display* display, uint8_t* rows, size_t size);

/* These two commit as they go. They end when a signal handler has run, or when interrupted. */
int st7920_display_marquee(struct st7920_display* display, const char* text, size_t length,
                           const struct st7920_options* options);
int st7920_display_play(struct st7920_display* display, const char* path,
                        const struct st7920_options* options);

/* Shapes, which the manual's drawing.md describes */

struct st7920_xy {
    int x;
    int y;
};

/* Erases all text and dots, hides the console, and undoes shift, scroll and reverse. */
int st7920_display_clear(struct st7920_display* display);
int st7920_display_clear_box(struct st7920_display* display, int x, int y, int width, int height);
int st7920_display_clear_row(struct st7920_display* display, int row);
int st7920_display_dot(struct st7920_display* display, int x, int y, enum st7920_ink ink);
int st7920_display_line(struct st7920_display* display, int x0, int y0, int x1, int y1,
                        enum st7920_ink ink);
int st7920_display_rect(struct st7920_display* display, int x, int y, int width, int height,
                        bool fill, enum st7920_ink ink);
int st7920_display_rounded_rect(struct st7920_display* display, int x, int y, int width, int height,
                                int radius, bool fill, enum st7920_ink ink);
int st7920_display_ellipse(struct st7920_display* display, int x, int y, int width, int height,
                           bool fill, enum st7920_ink ink);
int st7920_display_polygon(struct st7920_display* display, const struct st7920_xy* corners,
                           size_t count, bool fill, enum st7920_ink ink);
int st7920_display_circle(struct st7920_display* display, int x, int y, int radius, bool fill,
                          enum st7920_ink ink);
int st7920_display_bar(struct st7920_display* display, int x, int y, int width, int height,
                       double percent, enum st7920_ink ink);
/* A value of NAN is a gap. `min` and `max` may be NAN, for the least and the greatest. */
int st7920_display_graph(struct st7920_display* display, int x, int y, int width, int height,
                         const double* values, size_t count, double min, double max,
                         enum st7920_ink ink);

/* A number, or else a text as st7920_parse_reading() takes it */
struct st7920_reading {
    double number;
    const char* text; /* or NULL */
};

/*
 * A graph in which prefixes count where they differ, as in "950K" and "1.1M". With `fill` it takes
 * in all beneath the line. With `over` it changes no other dot, and so can share its box.
 */
int st7920_display_plot(struct st7920_display* display, int x, int y, int width, int height,
                        const struct st7920_reading* values, size_t count,
                        struct st7920_reading min, struct st7920_reading max, bool fill, bool over,
                        enum st7920_ink ink);
int st7920_display_qr(struct st7920_display* display, int x, int y, int width, int height,
                      const char* text, size_t length, enum st7920_ink ink);
/* In the square from that corner to the nearer edge */
int st7920_display_qr_at(struct st7920_display* display, int x, int y, const char* text,
                         size_t length, enum st7920_ink ink);

/* Waiting */

enum st7920_wake { ST7920_WAKE_TIMEOUT, ST7920_WAKE_READABLE, ST7920_WAKE_SIGNAL };

/*
 * Sleeps until the time is up, `fd` can be read, or a signal handler has run, and returns an
 * enum st7920_wake. A negative time is for ever, and a negative `fd` none. Without the kernel
 * module, this is where the panel is repaired. It also brings the picture back after a fault.
 */
int st7920_display_wait(struct st7920_display* display, int64_t timeout_ns, int fd);
/*
 * Ends the present wait, marquee or animation as a signal would, or else the next. This alone may
 * be called from a handler or from another thread.
 */
void st7920_display_interrupt(struct st7920_display* display);
/* For a program that sleeps elsewhere: starts or stops a thread that does the same. */
int st7920_display_keep_repaired(struct st7920_display* display, bool on);

/* The front screen, which the manual's sharing.md describes. A negative time is for ever. */

/*
 * Another display for the same panel, with a screen of its own. Its first commit joins the line,
 * and from its turn until it is closed it shows in place of the shared screen.
 */
struct st7920_display* st7920_display_open_front(struct st7920_display* display);
/* Returns 1 once it shows, or 0 if the time is up or a signal handler has run. */
int st7920_display_wait_for_turn(struct st7920_display* display, int64_t timeout_ns);

/* The knob and the beeper */

enum st7920_input {
    ST7920_INPUT_NONE,
    ST7920_INPUT_CLOCKWISE, /* one click */
    ST7920_INPUT_ANTICLOCKWISE,
    ST7920_INPUT_PRESS,
    ST7920_INPUT_HOLD,
};

/* Waits as st7920_display_wait() does, and returns an enum st7920_input. */
int st7920_display_input(struct st7920_display* display, int64_t timeout_ns);
/* For an event loop: when this descriptor is readable, ask for input with a time of 0. */
int st7920_display_fileno(struct st7920_display* display);
int st7920_display_beep(struct st7920_display* display);

/*
 * Dialogs, as in <st7920/dialog.hpp>. Each returns 1 if a press has ended the alert, answered Yes
 * or stored a choice in `chosen`, and otherwise 0. `title` and `unit` may be NULL.
 */
int st7920_display_alert(struct st7920_display* display, const char* text,
                         const struct st7920_options* options);
int st7920_display_confirm(struct st7920_display* display, const char* text,
                           const struct st7920_options* options);
int st7920_display_menu(struct st7920_display* display, const char* title, const char* const* items,
                        size_t count, const struct st7920_options* options, size_t* chosen);
int st7920_display_number(struct st7920_display* display, const char* title, double min, double max,
                          const char* unit, const struct st7920_options* options, double* chosen);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif
