// SPDX-License-Identifier: MIT
#include <st7920/text.hpp>

#include <fmt/core.h>
#include <unistd.h>

#include <st7920/encoding.hpp>

#include "commands/commands.hpp"
#include "commands/drawing_options.hpp"

namespace st7920::ctl {
namespace {

struct TextArguments {
    std::vector<std::string> words;
    bool escapes = false;
    std::string encoding;
    int row = 0;
    int column = 0;
    bool hidden = false;
    std::optional<Align> align;
    VAlign valign = VAlign::top;
    bool wrap = false;
    bool invert = false;
    std::optional<int> inverted_row;
    std::map<char32_t, int> glyphs;
    FontOptions font;
    std::optional<Point> at;
    std::optional<Size> box;
    std::optional<Ink> ink;
    std::optional<double> offset;
    bool measure = false;
    bool clear = false;
    bool follow = false;
    bool marquee_wanted = false;
    Marquee marquee;
};

void assign_glyph(const std::string& assignment, TextArguments& arguments) {
    const std::size_t equals = assignment.rfind('=');
    if (equals == std::string::npos) {
        throw_usage_error(fmt::format("'{}' names no slot", assignment), "write it like @=0");
    }
    arguments.glyphs[parse_character(assignment.substr(0, equals))] =
        round_to_dots(parse_number(assignment.substr(equals + 1)));
}

/// Throws UsageError if there is no text anywhere. In a script, that is a variable which is empty.
bool reads_input(const Session& session, const TextArguments& arguments) {
    if (arguments.words.empty() && !session.in_script() && isatty(STDIN_FILENO) != 0) {
        throw_usage_error("TEXT is required", "give it, or pipe it in");
    }
    return !session.in_script() && (arguments.words.empty() || join(arguments.words, " ") == "-");
}

std::u32string unescaped(std::u32string_view text) {
    std::u32string plain;
    for (std::size_t at = 0; at < text.size(); ++at) {
        const std::u32string_view pair = text.substr(at, 2);
        const bool is_escape = pair == U"\\n" || pair == U"\\t" || pair == U"\\\\";
        at += is_escape ? 1 : 0;
        plain += pair == U"\\n" ? U'\n' : pair == U"\\t" ? U'\t' : text[at];
    }
    return plain;
}

std::u32string whole_text(Session& session, const TextArguments& arguments) {
    std::u32string text;
    if (reads_input(session, arguments)) {
        Input input("-");
        text = decode_text(input, arguments.encoding);
    } else if (session.in_script()) {
        // Quoting can spell any bytes, such as half a character from a title that was cut short.
        const auto warn = [&](const Warning& fault) { session.warn(fault.kind, fault.cause); };
        text = decode_leniently(join(arguments.words, " "), "UTF-8", warn);
    } else {
        text = decode_text(join(arguments.words, " "), arguments.encoding);
    }
    return arguments.escapes ? unescaped(text) : text;
}

const char* cure_for_long_text(const Session& session, const TextArguments& arguments,
                               std::u32string_view text) {
    if (text.find(U"   ") != text.npos) {
        return "squeezing its blanks with tr -s ' ', and a smaller --font";
    }
    if (arguments.wrap || arguments.offset || arguments.marquee_wanted || arguments.follow) {
        return "a smaller --font";
    }
    return session.in_script() ? "--wrap, --offset or a smaller --font"
                               : "--wrap, --marquee or a smaller --font";
}

Notice explain_cut_off(Session& session, const TextArguments& arguments, std::u32string_view text,
                       Notice loss) {
    const Info& info = session.display().info();
    const Size panel = arguments.hidden ? info.map : info.view;
    const Point at = arguments.at.value_or(Point{});
    const std::int64_t right = panel.width - std::int64_t{at.x} - arguments.column * cell_width;
    const std::int64_t below = panel.height - std::int64_t{at.y} - arguments.row * cell_height;
    if (right <= 0 || below <= 0) {
        loss.cure = fmt::format("its place is {} the panel, whose last dot is {},{}",
                                below <= 0 ? "below" : "to the right of", panel.width - 1,
                                panel.height - 1);
        return loss;
    }
    const bool is_too_low = arguments.at && !arguments.box && !arguments.font.fits() &&
                            below < arguments.font.open().height();
    loss.cure = fmt::format("try {}", is_too_low ? "a higher place, or a smaller --font"
                                                 : cure_for_long_text(session, arguments, text));
    return loss;
}

TextSettings text_settings_of(Session& session, const TextArguments& arguments) {
    TextSettings settings;
    settings.on_warning(session.warner())
        .set_row(arguments.row)
        .set_column(arguments.column)
        .set_whole_map(arguments.hidden)
        .set_valign(arguments.valign)
        .set_wrap(arguments.wrap)
        .set_invert(arguments.invert);
    arguments.font.apply_to(settings);
    for (const auto& [character, slot] : arguments.glyphs) {
        settings.set_glyph(character, slot);
    }
    if (arguments.align) {
        settings.set_align(*arguments.align);
    }
    if (arguments.inverted_row) {
        settings.set_inverted_row(*arguments.inverted_row);
    }
    if (arguments.at) {
        settings.set_position(arguments.at->x, arguments.at->y);
    }
    if (arguments.box) {
        settings.set_box(*arguments.box);
    }
    if (arguments.ink) {
        settings.set_ink(*arguments.ink);
    }
    if (arguments.offset) {
        settings.set_offset(*arguments.offset);
    }
    return settings;
}

void run_text(Session& session, const TextArguments& arguments) {
    if (session.in_script() && (arguments.follow || arguments.marquee_wanted)) {
        throw_usage_error("text in a script cannot move", "give it a growing --offset");
    }
    if (session.in_script() && !arguments.encoding.empty()) {
        throw_usage_error("a script has one encoding", "name it as in 'draw - --encoding GBK'");
    }
    if (arguments.follow && !reads_input(session, arguments)) {
        throw_usage_error("--follow reads standard input", "give - as the text");
    }
    const std::u32string text = arguments.follow ? U"" : whole_text(session, arguments);
    if (arguments.measure) {
        return print(fmt::format("{}\n", arguments.font.open().width(text)));
    }
    const TextSettings settings = text_settings_of(session, arguments);

    Display& display = session.display_to_draw_on();
    if (arguments.clear) {
        display.clear_text();
        display.clear_canvas();
    }
    TextLosses losses;
    if (arguments.follow) {
        Input input("-");
        losses = follow_text(display, input, arguments.encoding, settings);
    } else if (arguments.marquee_wanted) {
        losses = scroll_text(display, text, arguments.marquee, settings);
    } else {
        losses = draw_text(display, text, settings);
    }
    session.commit();
    const auto warn = [&](const Notice& loss) {
        const bool is_cut = loss.kind == Warning::Kind::cut_off;
        session.warn(loss.kind,
                     explain(is_cut ? explain_cut_off(session, arguments, text, loss) : loss));
    };
    warn_of_losses(losses, in_parts(warn));
}

void add_placement_options(Command& command, TextArguments& arguments) {
    add_whole(command, "--row", "R", arguments.row, "The row, from 0");
    add_whole(command, "--col", "C", arguments.column, "The half-width column, from 0");
    add_point(command, "--at", arguments.at, "Draw the text from this dot instead of in cells");
    add_size(command, "--box", arguments.box, "Fill a box of this size, and keep within it");
    command.flag("--hidden", arguments.hidden,
                 "Also use the rows and columns that only scroll and shift bring into sight");
    add_ink(command, arguments.ink, "Do this to the letters' dots, and change no other");
    command.flag("--clear", arguments.clear, "Erase everything else, in the same update");
}

void add_layout_options(Command& command, TextArguments& arguments) {
    const Option& align = command.choice<Align>(
        "--align", arguments.align,
        {{"left", Align::left}, {"center", Align::center}, {"right", Align::right}},
        "Align each line, and pad it with blanks");
    command.choice<VAlign>(
        "--valign", arguments.valign,
        {{"top", VAlign::top}, {"middle", VAlign::middle}, {"bottom", VAlign::bottom}},
        "Where the lines stand in the box, or in the rest of the panel");
    const Option& wrap = command.flag("--wrap", arguments.wrap, "Break long lines between words");
    command.flag("--invert", arguments.invert, "Show the text's rows light on dark");
    const Option& inverted_row = add_whole(command, "--invert-row", "R", arguments.inverted_row,
                                           "Show one row light on dark, as in a menu");
    add_number(command, "--offset", "DOTS", arguments.offset,
               "Show it as one line, moved left by so much if it is too long");
    const Option& marquee = command
                                .flag("--marquee", arguments.marquee_wanted,
                                      "Move the text along one row until interrupted")
                                .excludes(align)
                                .excludes(wrap)
                                .excludes(inverted_row);
    add_number(command, "--speed", "DOTS", arguments.marquee.dots_per_second,
               "How far the marquee moves in a second (default 32)")
        .needs(marquee);
    add_whole(command, "--loops", "N", arguments.marquee.loops, "Stop the marquee after N rounds")
        .needs(marquee);
    const Option& escapes = command.flag("--escapes", arguments.escapes,
                                         R"(Take \n for a line end, \t for a tab and \\ for \)");
    const Option& follow =
        command.flag("--follow", arguments.follow, "Scroll standard input as a terminal does")
            .excludes(escapes)
            .excludes(marquee);
    const Option& measure =
        command.flag("--measure", arguments.measure, "Print its width in dots, and draw nothing")
            .excludes(follow);
    command.let_overrule(measure, {"TEXT", "--escapes"});
}

}  // namespace

void add_text_command(Command& tool) {
    Command& command = tool.command("text", "Show text");
    auto& arguments = command.arguments<TextArguments>();
    command.also_known_as("print")
        .also_known_as("write")
        .also_known_as("echo")
        .describe(
            "Characters that the panel's ROM has are sent as codes, and its wide ones start on "
            "even columns. Any other is drawn in the same grid of 8x16 cells. If the console is on "
            "the panel, the text takes its place until 'console on'.")
        .describe(
            "Text is only ever shown. A terminal's escapes are dropped, and control characters "
            "other than line ends and tabs appear as a replacement mark.")
        .example("st7920-ctl text --row 1 --col 2 '21.5 °C'", "Write at a place")
        .example("st7920-ctl text --size 32 --row 1 --align center 12:30", "Use large digits")
        .example("st7920-ctl text --glyph @=0 'I @ Linux'", "Show glyph 0 in place of each @")
        .example("journalctl -f -o cat | st7920-ctl text --follow", "Scroll a log");

    command
        .option(
            "TEXT", "", [&arguments](const std::string& word) { arguments.words.push_back(word); },
            "The words. With none, or with -, standard input")
        .repeated();
    add_placement_options(command, arguments);
    command
        .option(
            "--glyph", "CHAR=SLOT",
            [&arguments](const std::string& value) { assign_glyph(value, arguments); },
            "Show the glyph in SLOT wherever the text has CHAR")
        .repeated();
    add_layout_options(command, arguments);
    arguments.font.add_to(command, true);
    command.text("--encoding", "NAME", arguments.encoding,
                 "The text's encoding, such as GBK or Big5 (default UTF-8)");
    command.on_run([&arguments](Session& session) { run_text(session, arguments); });
}

}  // namespace st7920::ctl
