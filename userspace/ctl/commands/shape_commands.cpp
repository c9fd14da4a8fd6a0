// SPDX-License-Identifier: MIT
#include <st7920/shapes.hpp>

#include "commands/commands.hpp"
#include "commands/drawing_options.hpp"

namespace st7920::ctl {
namespace {

struct ShapeArguments {
    Point at;
    /// The points after the first.
    std::vector<Point> more;
    std::optional<Size> size;
    int radius = 0;
    bool fill = false;
    /// Readings, which are parsed once there is a session to warn.
    std::vector<std::string> values;
    Plot plot;
    WarningHandler warn;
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
        add_ink(command, arguments.ink, "What to do to its dots (default set)");
        command.on_run([draw, &values = arguments](Session& session) {
            values.warn = session.warner();
            draw(session.display_to_draw_on(), values);
            session.commit();
        });
    }

    void take_size() { add_size(command, "WxH", arguments.size, "Its size").required(); }
    void take_fill() { command.flag("--fill", arguments.fill, "Draw its inside too"); }

    Option& take_more_points(const char* help) {
        const auto add = [&more = arguments.more](const std::string& value) {
            more.push_back(parse_point(value));
        };
        return command.option("X2,Y2", "X,Y", add, help).required();
    }

    void take_values(const char* name, const char* help) {
        const auto add = [&all = arguments.values](const std::string& value) {
            all.push_back(value);
        };
        command.option(name, "", add, help).repeated();
    }

    Command& command;
    ShapeArguments& arguments;
};

constexpr const char* corner = "Its top left corner";

void add_dot(Command& draw) {
    const Shape dot(draw, "dot", "Draw one dot", "Where",
                    [](Display& display, const auto& it) { draw_dot(display, it.at, it.ink); });
    dot.command.example("st7920-ctl draw dot 127,0 --ink invert", "Blink a corner, once a call");
}

void add_line(Command& draw) {
    Shape line(draw, "line", "Draw a straight line", "One end",
               [](Display& display, const auto& it) {
                   draw_line(display, it.at, it.more.front(), it.ink);
               });
    line.take_more_points("The other");
    line.command.example("st7920-ctl draw line 0,16 127,16", "Rule off the top row");
}

void add_polygon(Command& draw) {
    Shape polygon(draw, "polygon", "Draw a shape with straight sides", "A corner",
                  [](Display& display, const auto& it) {
                      std::vector<Point> corners = it.more;
                      corners.push_back(it.at);
                      (it.fill ? fill_polygon : draw_polygon)(display, corners, it.ink);
                  });
    polygon.take_more_points("Two or more others, in their order").repeated();
    polygon.take_fill();
    polygon.command.example("st7920-ctl draw polygon 0,0 0,8 7,4 --fill", "Make a play button");
}

void add_rect(Command& draw) {
    Shape rect(draw, "rect", "Draw a rectangle", corner, [](Display& display, const auto& it) {
        (it.fill ? fill_rounded_rect : draw_rounded_rect)(display, it.box(), it.radius, it.ink);
    });
    rect.take_size();
    rect.take_fill();
    add_whole(rect.command, "--radius", "R", rect.arguments.radius, "Round its corners");
    rect.command.example("st7920-ctl draw rect 0,0 128x64 --radius 4", "Frame the panel")
        .example("st7920-ctl draw rect 0,16 64x16 --fill --ink invert", "Mark a part of it");
}

void add_ellipse(Command& draw) {
    Shape ellipse(draw, "ellipse", "Draw an ellipse", "The top left corner of its box",
                  [](Display& display, const auto& it) {
                      (it.fill ? fill_ellipse : draw_ellipse)(display, it.box(), it.ink);
                  });
    ellipse.take_size();
    ellipse.take_fill();
    ellipse.command.example("st7920-ctl draw ellipse 24,12 80x40", "Ring the middle");
}

void add_circle(Command& draw) {
    Shape circle(draw, "circle", "Draw a circle", "Its centre",
                 [](Display& display, const auto& it) {
                     (it.fill ? fill_circle : draw_circle)(display, it.at, it.radius, it.ink);
                 });
    add_whole(circle.command, "R", "", circle.arguments.radius, "Its radius").required();
    circle.take_fill();
    circle.command.example("st7920-ctl draw circle 120,7 5 --fill", "Light a lamp");
}

void add_bar(Command& draw) {
    Shape bar(draw, "bar", "Draw a progress bar", corner, [](Display& display, const auto& it) {
        draw_bar(display, it.box(), parse_reading(join(it.values, " "), it.warn), it.ink);
    });
    bar.take_size();
    bar.take_values("PERCENT", "0 to 100, with or without a % sign");
    bar.command.describe("It fills from the left, or from the bottom if it is higher than wide.")
        .example("st7920-ctl draw bar 0,52 128x12 75", "Show three quarters");
}

void add_graph(Command& draw) {
    Shape graph(draw, "graph", "Draw a line graph", corner, [](Display& display, const auto& it) {
        Plot plot = it.plot;
        plot.values.assign(it.values.begin(), it.values.end());
        plot.ink = it.ink;
        draw_plot(display, it.box(), plot, it.warn);
    });
    graph.take_size();
    graph.take_values("VALUE", "The values, from left to right. One that is no number is a gap");
    graph.command.text("--min", "N", graph.arguments.plot.min,
                       "The value at the bottom (default: the least)");
    graph.command.text("--max", "N", graph.arguments.plot.max,
                       "The value at the top (default: the greatest)");
    graph.command.flag("--fill", graph.arguments.plot.fill, "Fill all that is beneath the line");
    graph.command.flag("--over", graph.arguments.plot.over,
                       "Keep what is in the box, such as another line");
    graph.command
        .describe("Where the values differ in their prefixes, as 950K and 1.1M do, those count.")
        .example("st7920-ctl draw graph 0,32 128x32 18.5 19 21.5 20", "Plot four readings");
}

void add_qr(Command& draw) {
    const Shape qr(draw, "qr", "Draw a QR code", "The top left corner of its margin",
                   [](Display& display, const auto& it) {
                       it.size ? draw_qr(display, it.box(), it.text, it.ink)
                               : draw_qr_at(display, it.at, it.text, it.ink);
                   });
    qr.command.text("TEXT", "", qr.arguments.text, "What it says. With none, it is left blank");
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
    for (const auto add : {add_dot, add_line, add_rect, add_circle, add_ellipse, add_polygon,
                           add_bar, add_graph, add_qr}) {
        add(draw);
    }
}

}  // namespace st7920::ctl
