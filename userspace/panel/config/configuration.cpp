// SPDX-License-Identifier: MIT
#include "config/configuration.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <ctime>
#include <filesystem>
#include <functional>
#include <tuple>

#include <st7920/device_spec.hpp>
#include <st7920/encoding.hpp>
#include <st7920/picture_file.hpp>

#include "built_in_conf.hpp"
#include "config/ini.hpp"
#include "lower_case.hpp"
#include "values/probes.hpp"

namespace st7920::panel {
namespace {

using Text = std::string_view;
using Choices = std::initializer_list<Text>;

constexpr std::size_t deepest_menu = 16;
constexpr Duration for_ever = std::chrono::years(10);
constexpr int longest_picture_side = 512;

std::size_t index_in(Choices words, Text what, Text word) {
    const auto* found = std::ranges::find(words, lower_case(word));
    if (found == words.end()) {
        throw_unknown(what, word, words);
    }
    return found - words.begin();
}

/// Commands and labels are taken whole. Any other value may have a comment after it.
std::string text_of(const Entry& entry) {
    std::string joined;
    for (const Line& line : entry.lines) {
        joined += line.text + '\n';
    }
    Text text = joined;
    if (entry.key != "run" && entry.key != "follow" && entry.key != "choose") {
        if (trimmed(text).find('\n') != text.npos) {
            throw_usage_error(fmt::format("'{}' takes one line", entry.key),
                              "do not indent the next one further than this");
        }
        for (const Text start : {" #", "\t#", " ;", "\t;"}) {
            text = text.substr(0, text.find(start));
        }
    }
    if (trimmed(text).empty()) {
        throw_usage_error(fmt::format("'{}' is empty", entry.key));
    }
    return std::string(trimmed(text));
}

std::chrono::minutes parse_time_of_day(Text text) {
    std::tm time{};
    const std::string whole(text);
    const char* end = strptime(whole.c_str(), text.find(':') == text.npos ? "%H" : "%R", &time);
    if (text != "24:00" && (end == nullptr || *end != '\0')) {
        throw_usage_error("'night' takes two times of day", "write them as in 23:00-07:00");
    }
    return std::chrono::minutes(60 * time.tm_hour + time.tm_min);
}

Item::Range parse_range(Text text) {
    std::vector<double> numbers;
    while (!text.empty()) {
        numbers.push_back(parse_number(take_word(text)));
    }
    numbers.resize(std::max<std::size_t>(numbers.size(), 3), numbers.size() == 2 ? 1 : NAN);
    if (numbers.size() > 3 || !(numbers[0] <= numbers[1] && numbers[2] >= 1e-6) ||
        std::max({-numbers[0], numbers[1], numbers[2]}) > 999'999'999) {
        throw_usage_error("'number' takes the least, the greatest and perhaps a step",
                          "write it as in 0 100 5, with up to 9 digits");
    }
    return {numbers[0], numbers[1], numbers[2]};
}

class Parser {
public:
    Parser(Text text, std::filesystem::path folder, const Settings& settings)
        : folder_(std::move(folder)) {
        static_cast<Settings&>(config) = settings;
        const std::vector<Section> sections = parse_ini(text, mistakes);
        // A value may be used above its section.
        for (const Section& section : sections) {
            if (Text name = section.heading.text; lower_case(take_word(name)) == "value") {
                names_.insert(lower_case(name));
            }
        }
        for (const Section& section : sections) {
            at(section.heading, [&] { add(section); });
        }
        add_built_in();
        std::ranges::stable_sort(mistakes, {}, &Line::number);
    }

    Config config;
    std::vector<Line> mistakes;

private:
    void at(const Line& line, const std::function<void()>& step) {
        try {
            step();
        } catch (const Error& error) {
            mistakes.push_back({line.number, error.what()});
        }
    }

    /// Returns whether all were right, since what is missing may only be misspelt.
    bool for_keys(const Section& section, Choices keys,
                  const std::function<void(Text key, const std::string& text)>& take) {
        const std::size_t before = mistakes.size();
        std::set<Text> seen;
        for (const Entry& entry : section.entries) {
            at(entry.lines[0], [&] {
                index_in(keys, "key", entry.key);
                if (!seen.insert(entry.key).second) {
                    throw_usage_error(fmt::format("'{}' is in this section twice", entry.key));
                }
                for (const Line& line : std::span(entry.lines).subspan(1)) {
                    Text rest = line.text;
                    if (const Text word = take_word(rest);
                        rest.starts_with('=') && std::ranges::count(keys, lower_case(word)) > 0) {
                        throw_usage_error(
                            fmt::format("'{}' below is taken for a part of '{}'", word, entry.key),
                            "indent both alike");
                    }
                }
                take(entry.key, entry.key == "rows" ? "" : text_of(entry));
            });
        }
        return mistakes.size() == before;
    }

    void add(const Section& section) {
        constexpr std::array adders = {&Parser::add_settings, &Parser::add_value, &Parser::add_page,
                                       &Parser::add_alert, &Parser::add_item};
        Text name = section.heading.text;
        const std::size_t kind =
            index_in({"panel", "value", "page", "alert", "menu"}, "section", take_word(name));
        (this->*adders.at(kind))(section, name);
    }

    void add_built_in() {
        const bool has_pages = !config.pages.empty();
        std::vector<Line> none;
        for (const Section& section : parse_ini(built_in_conf, none)) {
            Text name = section.heading.text;
            const auto is_it = [&](const Item& item) { return item.label == parse_phrase(name); };
            if (take_word(name) == "menu"
                    ? config.has_power_menu && std::ranges::none_of(config.menu.items, is_it)
                    : !has_pages) {
                at({}, [&] { add(section); });
            }
        }
        config.idle_page = {
            row(Row::Kind::text, "{hostname}"), {row(Row::Kind::big, "{time}")}, {}};
    }

    void add_settings(const Section& section, Text /*name*/) {
        const Choices keys = {"page-time", "dark-after", "night",   "power-menu",
                              "device",    "size",       "rotation"};
        for_keys(section, keys, [&](Text key, const std::string& text) {
            if (key == "page-time" || key == "dark-after") {
                (key == "page-time" ? config.page_time : config.dark_after) = parse_duration(text);
            } else if (key == "night") {
                const std::vector<Text> ends = split_at(text, '-');
                config.night = {parse_time_of_day(ends[0]),
                                parse_time_of_day(ends.size() == 2 ? ends[1] : "")};
            } else if (key == "power-menu") {
                config.has_power_menu = parse_yes_or_no(text);
            } else if (key == "device") {
                config.device = DeviceSpec(text).text();
            } else if (key == "size") {
                config.description.size = parse_size(text);
            } else {
                config.description.rotation = parse_rotation(text);
            }
        });
    }

    void add_value(const Section& section, Text name) {
        if (name.empty() || name.find_first_of(".:{}") != name.npos) {
            throw_usage_error("a value needs a name with none of . : { }", "write [value fan]");
        }
        Value value;
        int origins = 0;
        const Choices keys = {"file",  "run",   "follow", "from",     "every", "timeout",
                              "stale", "scale", "offset", "decimals", "min",   "max"};
        const bool is_right = for_keys(section, keys, [&](Text key, const std::string& text) {
            const std::size_t index = index_in(keys, "key", key);
            if (index <= static_cast<std::size_t>(Value::Kind::from)) {
                value.kind = static_cast<Value::Kind>(index);
                value.origin = key == "file" ? unquoted(text) : text;
                ++origins;
            }
            if (key == "from") {
                value.from = source_for(lower_case(name), text);
            } else if (key == "stale") {
                value.stale = parse_duration(text);
            } else if (key == "every" || key == "timeout") {
                const Duration time = parse_duration(text);
                (key == "every" ? value.every : value.timeout) = time == 0s ? for_ever : time;
            } else if (key == "decimals") {
                value.shape.decimals =
                    index_in({"0", "1", "2", "3", "4", "5", "6"}, "choice", text);
            } else if (key == "scale" || key == "offset") {
                (key == "scale" ? value.shape.scale : value.shape.offset) = parse_number(text);
            } else if (key == "min") {
                value.shape.min = parse_number(text);
            } else if (key == "max") {
                std::tie(value.shape.max, value.shape.unit) = parse_number_and_unit(text);
            }
        });
        if (!is_right) {
            return;
        }
        const auto is_timing = [](const Entry& entry) {
            return entry.key == "every" || entry.key == "timeout" || entry.key == "stale";
        };
        if (origins != 1) {
            throw_usage_error("a value needs exactly one of file, run, follow and from");
        } else if (value.kind == Value::Kind::from &&
                   std::ranges::any_of(section.entries, is_timing)) {
            throw_usage_error("every, timeout and stale belong to the value that this is from");
        } else if (value.shape.max && *value.shape.max <= value.shape.min.value_or(0)) {
            throw_usage_error("'max' has to be above 'min', which is 0 by default");
        } else if (!config.values.emplace(lower_case(name), value).second) {
            throw_usage_error(fmt::format("there is a value '{}' already", name));
        }
    }

    Reference source_for(const std::string& name, Text text) {
        const bool has_braces = text.starts_with('{') && text.ends_with('}');
        Reference from = parse_reference(has_braces ? text.substr(1, text.size() - 2) : text);
        check(from);
        // The values so far form no circle, so this ends.
        for (std::string next = from.name; next != name; next = config.values.at(next).from.name) {
            if (!config.values.contains(next)) {
                return from;
            }
        }
        throw_usage_error(fmt::format("'{}' comes from itself", name), "give it another name");
    }

    void add_page(const Section& section, Text name) {
        Page page = {row(Row::Kind::text, name), {}, {}};
        const std::size_t before = mistakes.size();
        for_keys(section, {"rows", "when"}, [&](Text key, const std::string& text) {
            if (key == "when") {
                page.when = condition(text);
                return;
            }
            for (const Line& line : std::ranges::find(section.entries, key, &Entry::key)->lines) {
                at(line, [&] { add_row(page, line.text); });
            }
        });
        if (page.rows.empty() && mistakes.size() == before) {
            throw_usage_error("this page has no rows", "put them below 'rows =', indented");
        }
        config.pages.push_back(std::move(page));
    }

    void add_row(Page& page, Text text) {
        if (!text.empty()) {
            const auto kind = static_cast<Row::Kind>(
                index_in({"text", "big", "bar", "graph", "qr", "image"}, "row", take_word(text)));
            const bool is_image = kind == Row::Kind::image;
            Row made = row(kind, is_image ? "" : text);
            if (is_image) {
                made.picture = picture(unquoted(text));
            }
            page.rows.push_back(std::move(made));
        }
    }

    Row row(Row::Kind kind, Text text) {
        const std::vector<Text> parts = split_at(text, '|');
        if (parts.size() > 2) {
            throw_usage_error("a row has only one |", "write \\| for the character itself");
        }
        Row row = {kind, phrase(parts[0]), phrase(parts.size() > 1 ? parts[1] : ""), {}};
        if (kind != Row::Kind::text && parts.size() == 1) {
            std::swap(row.label, row.value);
        }
        if ((kind == Row::Kind::bar || kind == Row::Kind::graph) && row.value.references.empty()) {
            throw_usage_error("a bar or a graph needs a value",
                              "write it as in: bar Disk | {disk}");
        }
        if (kind == Row::Kind::graph) {
            config.graphed.insert(row.value.references[0]);
        }
        return row;
    }

    [[nodiscard]] Picture picture(Text name) const {
        Input file((folder_ / name).native());
        const Picture whole = read_picture(file);
        const int parts = (std::max(whole.width(), whole.height()) - 1) / longest_picture_side + 1;
        return whole.resampled(whole.bounds(), (whole.width() - 1) / parts + 1,
                               (whole.height() - 1) / parts + 1);
    }

    void add_alert(const Section& section, Text name) {
        Alert alert = {phrase(name), {}};
        const auto take = [&](Text, const std::string& text) { alert.when = condition(text); };
        if (for_keys(section, {"when"}, take) && (name.empty() || section.entries.empty())) {
            throw_usage_error("an alert needs a text in its heading, and a 'when' below it");
        }
        config.alerts.push_back(std::move(alert));
    }

    void add_item(const Section& section, Text name) {
        const std::vector<Text> path = split_at(name, '/');
        if (path.size() > deepest_menu || std::ranges::count(path, "") > 0) {
            throw_usage_error(
                fmt::format("a menu takes 1 to {} labels, with / between", deepest_menu),
                "write \\/ for the character itself");
        }
        Item item;
        const Choices keys = {"run", "confirm", "choose", "number", "value", "when"};
        const bool is_right = for_keys(section, keys, [&](Text key, const std::string& text) {
            if (key == "run" || key == "choose") {
                (key == "run" ? item.run : item.choose) = text;
            } else if (key == "confirm") {
                item.confirms = parse_yes_or_no(text);
            } else if (key == "number") {
                item.number = parse_range(text);
            } else if (key == "value") {
                item.value = phrase(text);
            } else {
                item.when = condition(text);
            }
        });
        if (is_right && item.run.empty() && section.entries.size() > (item.when ? 1U : 0U)) {
            throw_usage_error("this item does nothing", "give it a 'run'");
        } else if (item.number && !item.choose.empty()) {
            throw_usage_error("an item has 'choose' or 'number', and not both");
        }
        Item* place = &config.menu;
        for (const Text& part : path) {
            const bool is_menu = &part != &path.back() || item.run.empty();
            const Phrase label = phrase(part);
            const auto found = std::ranges::find_if(place->items, [&](const Item& each) {
                return is_menu && each.run.empty() && each.label == label;
            });
            place = found != place->items.end() ? &*found : &place->items.emplace_back();
            place->label = label;
        }
        item.label = place->label;
        item.items = std::move(place->items);
        *place = std::move(item);
    }

    Phrase phrase(Text text) { return used(parse_phrase(text)); }

    Condition condition(Text text) {
        Condition parsed = parse_condition(text);
        std::string& limit = parsed.right.texts[0];
        if (parsed.left == parse_phrase("{uptime}") && !names_.contains("uptime") &&
            !limit.empty()) {
            limit = std::to_string(parse_duration(limit) / 1s);
        }
        return {used(parsed.left), parsed.comparison, used(parsed.right)};
    }

    Phrase used(Phrase phrase) {
        for (const Reference& reference : phrase.references) {
            check(reference);
            config.references.insert(reference);
        }
        return phrase;
    }

    void check(const Reference& reference) const {
        const bool is_own = names_.contains(reference.name);
        const BuiltIn* built_in = is_own ? nullptr : find_built_in(reference.name);
        if (!is_own && built_in == nullptr) {
            std::vector<Text> known(names_.begin(), names_.end());
            std::ranges::transform(built_ins(), std::back_inserter(known), &BuiltIn::name);
            throw_unknown("value", reference.name, known);
        }
        if (is_own ? !reference.argument.empty()
                   : !reference.keys.empty() ||
                         !(reference.argument.empty() || built_in->takes_argument)) {
            throw_usage_error(fmt::format("there is no {}", reference.as_written()),
                              fmt::format("did you mean {{{}}}?", reference.name));
        }
    }

    std::filesystem::path folder_;
    std::set<std::string> names_;
};

/// All that comes before a fault is in `text`.
void read_text(const std::string& path, std::u32string& text) {
    Input file(path);
    TextDecoder decoder({}, "the file");
    std::array<char, 4096> buffer{};
    for (std::size_t total = 0; const std::size_t size = file.read_some(buffer);) {
        if ((total += size) > max_text_bytes) {
            throw_usage_error("the file is longer than 1 MiB");
        }
        decoder.feed({buffer.data(), size}, text);
    }
    decoder.finish(text);
}

}  // namespace

Config read_config(const std::string& path, bool must_exist) {
    std::vector<std::string> mistakes;
    std::u32string text;
    try {
        read_text(path, text);
    } catch (const Error& error) {
        if (error.error_number() == EILSEQ) {
            mistakes.push_back(fmt::format("{}, line {}: this is not UTF-8; save the file as UTF-8",
                                           path, std::ranges::count(text, U'\n') + 1));
        } else if (error.error_number() != ENOENT || must_exist) {
            mistakes.emplace_back(error.what());
        }
    }
    Parser parser(encode_text(text), std::filesystem::absolute(path).parent_path(), {});
    for (const Line& line : mistakes.empty() ? parser.mistakes : std::vector<Line>()) {
        mistakes.push_back(fmt::format("{}, line {}: {}", path, line.number, line.text));
    }
    if (mistakes.empty()) {
        return std::move(parser.config);
    }
    Config fallback = Parser("", "", parser.config).config;
    // The panel has little room, and the journal has all of them in full.
    const std::string brief =
        mistakes[0].starts_with(path) ? mistakes[0].substr(path.rfind('/') + 1) : mistakes[0];
    fallback.alerts.insert(fallback.alerts.begin(),
                           {{{as_text(brief)}, {}}, {{{"yes"}, {}}, "", {}}});
    fallback.mistakes = std::move(mistakes);
    return fallback;
}

Size parse_size(Text text) {
    constexpr std::array<Size, 6> sizes = {
        {{128, 64}, {128, 32}, {144, 32}, {160, 32}, {192, 32}, {256, 32}}};
    return sizes.at(
        index_in({"128x64", "128x32", "144x32", "160x32", "192x32", "256x32"}, "size", text));
}

int parse_rotation(Text text) {
    return 90 * static_cast<int>(index_in({"0", "90", "180", "270"}, "rotation", text));
}

}  // namespace st7920::panel
