// SPDX-License-Identifier: MIT
// For test_one_rule.py: "one_rule c|c++ DEVICE KIND SUBJECT [NAME=NUMBER]..." draws one thing, and
// prints the cause of each warning and of a refusal.
#include <iostream>
#include <map>
#include <optional>
#include <string>

#include <st7920/display.h>
#include <st7920/encoding.hpp>
#include <st7920/image.hpp>
#include <st7920/shapes.hpp>
#include <st7920/text.hpp>

namespace {

using namespace st7920;

struct Case {
    std::string kind;
    std::string subject;
    std::map<std::string, int> numbers;

    [[nodiscard]] bool has(const char* name) const { return numbers.contains(name); }
    [[nodiscard]] int operator[](const char* name) const {
        return has(name) ? numbers.at(name) : 0;
    }
};

int draw_in_c(st7920_display* display, const st7920_options* options, const Case& it) {
    const char* const text = it.subject.c_str();
    const auto ink = static_cast<st7920_ink>(it["ink"]);
    if (it.kind == "qr") {
        return it.has("width")
                   ? st7920_display_qr(display, it["x"], it["y"], it["width"], it["height"], text,
                                       it.subject.size(), ink)
                   : st7920_display_qr_at(display, it["x"], it["y"], text, it.subject.size(), ink);
    }
    return it.kind == "text" ? st7920_display_text(display, text, it.subject.size(), options)
           : it.kind == "marquee"
               ? st7920_display_marquee(display, text, it.subject.size(), options)
           : it.kind == "image" ? st7920_display_image(display, text, options)
           : it.kind == "play"  ? st7920_display_play(display, text, options)
                                : st7920_display_clear_row(display, it["row"]);
}

void run_in_c(const char* device, const Case& it) {
    const std::map<std::string, st7920_option> names = {{"x", ST7920_OPTION_X},
                                                        {"y", ST7920_OPTION_Y},
                                                        {"width", ST7920_OPTION_BOX_WIDTH},
                                                        {"height", ST7920_OPTION_BOX_HEIGHT},
                                                        {"row", ST7920_OPTION_ROW},
                                                        {"col", ST7920_OPTION_COLUMN},
                                                        {"align", ST7920_OPTION_ALIGN},
                                                        {"valign", ST7920_OPTION_VALIGN},
                                                        {"fit", ST7920_OPTION_FIT},
                                                        {"wrap", ST7920_OPTION_WRAP},
                                                        {"invert", ST7920_OPTION_INVERT},
                                                        {"invert_row", ST7920_OPTION_INVERT_ROW},
                                                        {"ink", ST7920_OPTION_INK},
                                                        {"offset", ST7920_OPTION_OFFSET},
                                                        {"speed", ST7920_OPTION_SPEED},
                                                        {"loops", ST7920_OPTION_LOOPS},
                                                        {"scaling", ST7920_OPTION_SCALING},
                                                        {"threshold", ST7920_OPTION_THRESHOLD}};
    st7920_display* const display = st7920_display_open(device, nullptr);
    st7920_options* const options = st7920_options_new();
    for (const auto& [name, value] : it.numbers) {
        if (names.contains(name)) {
            st7920_options_set(options, names.at(name), value);
        }
    }
    st7920_font* const font = it.has("size") ? st7920_font_open(nullptr, it["size"]) : nullptr;
    st7920_options_set_font(options, font);
    if ((it.has("size") && font == nullptr) || draw_in_c(display, options, it) != 0) {
        std::cout << "refused: " << st7920_error_cause() << '\n';
    } else {
        st7920_display_commit(display);
        std::cout << st7920_display_warnings(display);
    }
    st7920_font_close(font);
    st7920_options_free(options);
    st7920_display_close(display);
}

void print_warning(const Warning& warning) {
    std::cout << warning.cause << '\n';
}

/// As a program that was written for an earlier release would, where that can say it.
void write_text(Display& display, const Case& it) {
    const std::optional<Font> font =
        it.has("size") ? std::optional(Font::for_size(it["size"])) : std::nullopt;
    TextOptions options = {.row = it["row"],
                           .column = it["col"],
                           .font = font ? &*font : nullptr,
                           .x = it["x"],
                           .y = it["y"],
                           .wrap = it.has("wrap"),
                           .invert = it.has("invert")};
    options.align = it.has("align") ? std::optional(static_cast<Align>(it["align"])) : std::nullopt;
    options.inverted_row = it.has("invert_row") ? std::optional(it["invert_row"]) : std::nullopt;
    TextSettings settings;
    if (it.has("x") && it["x"] == 0 && it["y"] == 0) {
        settings.set_position(0, 0);
    }
    if (it.has("width")) {
        settings.set_box({it["width"], it["height"]});
    }
    if (it.has("ink")) {
        settings.set_ink(static_cast<Ink>(it["ink"]));
    }
    if (it.has("offset")) {
        settings.set_offset(it["offset"]);
    }
    if (it.has("valign")) {
        settings.set_valign(static_cast<VAlign>(it["valign"]));
    }
    if (it.has("fit")) {
        // A copy that stands for the original
        settings = TextSettings(settings).set_size_to_fit();
    }
    const Marquee marquee = {.dots_per_second = 1.0 * it["speed"], .loops = it["loops"]};
    const std::u32string text = decode_text(it.subject);
    warn_of_losses(it.kind == "text" ? draw_text(display, text, options, settings)
                                     : scroll_text(display, text, marquee, options, settings),
                   print_warning);
}

void show_picture(Display& display, const Case& it) {
    PictureSettings settings;
    settings.on_warning(print_warning);
    if (it.has("threshold")) {
        settings.set_threshold(it["threshold"]);
    }
    if (it.has("ink")) {
        settings.set_ink(static_cast<Ink>(it["ink"]));
    }
    if (it.has("width")) {
        settings.set_box({it["x"], it["y"], it["width"], it["height"]});
    } else if (it.has("x")) {
        settings.set_position(it["x"], it["y"]);
    }
    Input input(it.subject);
    const PictureOptions options = {.scaling = static_cast<Scaling>(it["scaling"]),
                                    .invert = it.has("invert")};
    Animation animation =
        it.has("scaling")
            ? read_animation(input, 128, 64, options, settings)
            : read_picture_file(input, {128, 64}, settings.set_invert(options.invert));
    animation.loops = it["loops"];
    play_animation(display, animation, settings);
}

void run_in_cpp(const char* device, const Case& it) try {
    Display display = Display::open(device);
    const auto ink = static_cast<Ink>(it["ink"]);
    if (it.kind == "text" || it.kind == "marquee") {
        write_text(display, it);
    } else if (it.kind == "image" || it.kind == "play") {
        show_picture(display, it);
    } else if (it.kind == "clear") {
        erase_row(display, it["row"]);
    } else if (it.has("width")) {
        draw_qr(display, {it["x"], it["y"], it["width"], it["height"]}, it.subject, ink);
    } else {
        draw_qr_at(display, {it["x"], it["y"]}, it.subject, ink);
    }
    display.commit();
} catch (const UsageError& error) {
    std::cout << "refused: " << error.cause() << '\n';
}

}  // namespace

int main(int argc, char** argv) {
    const std::vector<std::string> words(argv, argv + argc);
    Case given = {words.at(3), words.at(4), {}};
    for (const std::string& word : std::span(words).subspan(5)) {
        given.numbers[word.substr(0, word.find('='))] = std::stoi(word.substr(word.find('=') + 1));
    }
    (words[1] == "c" ? run_in_c : run_in_cpp)(argv[2], given);
}
