// SPDX-License-Identifier: MIT
#include <st7920/glyph.hpp>

#include "commands/commands.hpp"
#include "commands/drawing_options.hpp"

namespace st7920::ctl {
namespace {

struct GlyphArguments {
    int slot = 0;
    std::optional<std::string> path;
    std::string encoding;
    std::optional<char32_t> character;
    FontOptions font;
    FileOptions file;
    bool invert = false;
};

Bitmap make_glyph(Session& session, const GlyphArguments& arguments) {
    if (arguments.character) {
        const std::optional<std::string> name = arguments.font.unsized();
        return name ? fitted_glyph(*name, *arguments.character)
                    : glyph_from_font(arguments.font.open(), *arguments.character);
    }
    if (arguments.font.given()) {
        throw_usage_error("--font and --size need a character", "add --char");
    }
    if (!arguments.path) {
        throw_usage_error("there is nothing to make the glyph from", "give a FILE or --char");
    }
    Input input(*arguments.path);
    return read_glyph(input, arguments.encoding, arguments.file.settings(session));
}

void run_glyph(Session& session, const GlyphArguments& arguments) {
    Bitmap glyph = make_glyph(session, arguments);
    if (arguments.invert) {
        glyph.invert(glyph.bounds());
    }
    Display& display = session.display();
    display.set_glyph(arguments.slot, glyph);
    display.commit();
}

}  // namespace

void add_glyph_command(Command& tool) {
    Command& command = tool.command("glyph", "Define one of the four 16x16 characters of your own");
    auto& arguments = command.arguments<GlyphArguments>();
    command
        .describe(
            "FILE is a picture, or text with a line for each row of dots: '#' is on, and '.' or a "
            "space is off. 'text --glyph' puts the glyph on the panel.")
        .example("st7920-ctl glyph 0 bell.png", "Load a picture")
        .example("st7920-ctl glyph 1 --char ☂", "Take a character from Unifont")
        .example("st7920-ctl text --glyph @=1 'Rain @'", "Show it");
    add_whole(command, "SLOT", "", arguments.slot, "0 to 3").required();
    const Option& file =
        command.text("FILE", "", arguments.path, "A picture or ASCII art, or - for standard input");
    const Option& character = command
                                  .option(
                                      "--char", "CHAR",
                                      [&arguments](const std::string& value) {
                                          arguments.character = parse_character(value);
                                      },
                                      "Take this character from a font; U+2602 names one by number")
                                  .excludes(file);
    arguments.font.add_to(command);
    arguments.file.add_to(command);
    command.let_overrule(character, {"SLOT", "--font", "--size"});
    command.flag("--invert", arguments.invert, "Swap on and off");
    command.text("--encoding", "NAME", arguments.encoding, "The art's encoding (default UTF-8)")
        .excludes(character);
    command.on_run([&arguments](Session& session) { run_glyph(session, arguments); });
}

}  // namespace st7920::ctl
