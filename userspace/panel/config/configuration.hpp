// SPDX-License-Identifier: MIT
// What panel.conf says. The manual's panel.md explains each key.
#pragma once

#include <map>
#include <optional>
#include <set>

#include <st7920/panel.hpp>
#include <st7920/picture.hpp>

#include "config/phrase.hpp"

namespace st7920::panel {

/// How a number is written, and the range of its bar or graph.
struct Shape {
    std::optional<double> scale = {};
    std::optional<double> offset = {};
    std::optional<int> decimals = {};
    std::optional<double> min = {};
    std::optional<double> max = {};
    /// That of the range, if its `max` names one.
    std::string unit = {};
};

struct Value {
    enum class Kind : std::uint8_t { file, run, follow, from };

    Kind kind = Kind::file;
    std::string origin;  ///< the path or the command
    Reference from;
    Duration every = 5s;
    Duration timeout = {};  ///< zero for the default
    Duration stale = {};    ///< zero for never
    Shape shape;
};

struct Row {
    enum class Kind : std::uint8_t { text, big, bar, graph, qr, image };

    Kind kind = Kind::text;
    /// Left and right of the |. Without one, a text has only a label, and the rest only a value.
    Phrase label;
    Phrase value;
    std::optional<Picture> picture;
};

struct Page {
    Row title;
    std::vector<Row> rows;
    std::optional<Condition> when;
};

struct Alert {
    Phrase text;
    Condition when;
};

/// A row of a menu, or with items of its own a menu.
struct Item {
    struct Range {
        double min, max, step;
    };

    Phrase label;
    std::optional<Condition> when;
    std::string run;
    std::string choose;
    std::optional<Range> number;
    Phrase value;
    bool confirms = false;
    std::vector<Item> items;
};

/// The section [panel].
struct Settings {
    std::string device;
    Description description;
    /// These two are zero for never.
    Duration page_time = 8s;
    Duration dark_after = {};
    /// Its start and its end, from midnight.
    std::optional<std::pair<std::chrono::minutes, std::chrono::minutes>> night;
    bool has_power_menu = true;
};

struct Config : Settings {
    std::map<std::string, Value> values;
    /// All that the pages, alerts and menus need, and of those the ones that have a graph.
    std::set<Reference> references;
    std::set<Reference> graphed;
    std::vector<Page> pages;
    /// For when no page's `when` holds.
    Page idle_page;
    std::vector<Alert> alerts;
    Item menu;

    /// A line for a person each. With any, only the settings are the file's, and an alert tells.
    std::vector<std::string> mistakes;
};

/// A file that is not there is a mistake only if it `must_exist`.
Config read_config(const std::string& path, bool must_exist);

/// These throw UsageError.
Size parse_size(std::string_view text);
int parse_rotation(std::string_view text);

}  // namespace st7920::panel
