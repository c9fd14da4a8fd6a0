// SPDX-License-Identifier: MIT
#include <st7920/shapes.hpp>

#include <algorithm>

#include "commands/commands.hpp"
#include "commands/drawing_options.hpp"

namespace st7920::ctl {
namespace {

struct ShapeArguments {
    Point at;
    Point to;
    std::optional<Size> size;
    int radius = 0;
    bool fill = false;
    double percent = 0;
    std::vector<double> values;
    GraphRange range;
    std::string text;
    Ink ink = Ink::set;

    [[nodiscard]] Rect box() const { return {at.x, at.y, size->width, size->height}; }
};

/// A command that starts with X,Y, takes --ink, and stages what `draw` does.
struct Shape {
    Shape(Command& parent, const char* name, const char* summary, const char* point,
          void (*draw)(Display&, const ShapeArguments&))
        : command(parent.command(name, summary)), arguments(command.arguments<ShapeArguments>()) {
        add_point(command, "X,Y", arguments.at, point).required();
        command.choice<Ink>("--ink", arguments.ink,
                            {{"set", Ink::set}, {"clear", Ink::clear}, {"invert", Ink::invert}},
                            "What to do to its dots (default set)");
        command.on_run([draw, &values = arguments](Session& session) {
            draw(session.display(), values);
            session.commit();
        });
    }

    void take_size() { add_size(command, "WxH", arguments.size, "Its size").required(); }
    void take_fill() { command.flag("--fill", arguments.fill, "Draw its inside too"); }

    Command& command;
    ShapeArguments& arguments;
};

constexpr const char* corner = "Its top left corner";

void add_line(Command& draw) {
    const Shape line(
        draw, "line", "Draw a straight line", "One end",
        [](Display& display, const auto& it) { draw_line(display, it.at, it.to, it.ink); });
    add_point(line.command, "X2,Y2", line.arguments.to, "The other").required();
    line.command.example("st7920-ctl draw line 0,16 127,16", "Rule off the top row");
}

void add_rect(Command& draw) {
    Shape rect(draw, "rect", "Draw a rectangle", corner, [](Display& display, const auto& it) {
        (it.fill ? fill_rect : draw_rect)(display, it.box(), it.ink);
    });
    rect.take_size();
    rect.take_fill();
    rect.command.example("st7920-ctl draw rect 0,0 128x64", "Frame the panel")
        .example("st7920-ctl draw rect 0,16 64x16 --fill --ink invert", "Mark a part of it");
}

void add_circle(Command& draw) {
    Shape circle(draw, "circle", "Draw a circle", "Its centre",
                 [](Display& display, const auto& it) {
                     (it.fill ? fill_circle : draw_circle)(display, it.at, it.radius, it.ink);
                 });
    circle.command.integer("R", "", circle.arguments.radius, 0, max_coordinate, "Its radius")
        .required();
    circle.take_fill();
    circle.command.example("st7920-ctl draw circle 120,7 5 --fill", "Light a lamp");
}

void add_bar(Command& draw) {
    Shape bar(draw, "bar", "Draw a progress bar", corner, [](Display& display, const auto& it) {
        draw_bar(display, it.box(), it.percent, it.ink);
    });
    bar.take_size();
    bar.command
        .option(
            "PERCENT", "",
            [&percent = bar.arguments.percent](const std::string& value) {
                percent = parse_real(value.substr(0, value.size() - value.ends_with('%')), 0, 100);
            },
            "0 to 100, with or without a % sign")
        .required();
    bar.command.describe("It fills from the left, or from the bottom if it is higher than wide.")
        .example("st7920-ctl draw bar 0,52 128x12 75", "Show three quarters");
}

void add_graph(Command& draw) {
    constexpr double largest = 1e300;
    Shape graph(draw, "graph", "Draw a line graph", corner, [](Display& display, const auto& it) {
        draw_graph(display, it.box(), it.values, it.range, it.ink);
    });
    graph.take_size();
    graph.command
        .option(
            "VALUE", "",
            [&values = graph.arguments.values](const std::string& value) {
                values.push_back(parse_real(value, -largest, largest));
            },
            "The values, from left to right")
        .required()
        .repeated();
    GraphRange& range = graph.arguments.range;
    graph.command.real("--min", "N", range.min, -largest, largest,
                       "The value at the bottom (default: the least)");
    graph.command.real("--max", "N", range.max, -largest, largest,
                       "The value at the top (default: the greatest)");
    graph.command.example("st7920-ctl draw graph 0,32 128x32 18.5 19 21.5 20",
                          "Plot four readings");
}

void add_qr(Command& draw) {
    const Shape qr(draw, "qr", "Draw a QR code", "The top left corner of its margin",
                   [](Display& display, const auto& it) {
                       const Size view = display.info().view;
                       const int side = std::min(view.width - it.at.x, view.height - it.at.y);
                       const Rect rest = {it.at.x, it.at.y, side, side};
                       draw_qr(display, it.size ? it.box() : rest, it.text, it.ink);
                   });
    qr.command.text("TEXT", "", qr.arguments.text, "What it says").required();
    add_size(qr.command, "--box", qr.arguments.size,
             "The room for it (default: a square up to an edge)");
    qr.command
        .describe(
            "It is as large as fits. On a panel with light dots, add --ink clear, since some "
            "scanners read only dark on light.")
        .example("st7920-ctl draw qr 64,0 http://raspberrypi.local", "Link to this Pi");
}

}  // namespace

void add_shape_commands(Command& draw) {
    for (const auto add : {add_line, add_rect, add_circle, add_bar, add_graph, add_qr}) {
        add(draw);
    }
}

}  // namespace st7920::ctl
