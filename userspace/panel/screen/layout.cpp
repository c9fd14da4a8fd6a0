// SPDX-License-Identifier: MIT
#include "screen/layout.hpp"

#include <algorithm>

#include "screen/meters.hpp"

namespace st7920::panel {
namespace {

using Kind = Row::Kind;

// As in the library's menus. The liquid crystal smears what moves in many small steps.
constexpr Duration rest_before_moving = 2s;
constexpr Duration step_time = 200ms;
constexpr int dots_a_step = 8;

constexpr int gap = 4;
constexpr int bar_height = 7;
constexpr int least_plot_height = 11;
constexpr int least_big_height = 20;
constexpr int rule_height = 3;

struct Words {
    std::string text;
    const Font* font;
    int width;
};

/// A row with its readings in.
struct Filled {
    const Row* row;
    Words label;
    Words value;
    /// Of one line of its text, and the least of all of it.
    int line = 0;
    int height = 0;

    [[nodiscard]] bool grows() const { return row->kind != Kind::text && row->kind != Kind::bar; }
};

using Rows = std::span<const Filled>;

class Layout {
public:
    Layout(Duration age, const Values& values, Fonts& fonts, Size view)
        : age_(age), values_(values), fonts_(fonts), view_(view) {
        sheet_.frame.dots = Bitmap(view.width, view.height);
    }

    Sheet run(const Page& page, Place place) {
        const Filled title = fill(page.title);
        const bool has_title = !page.title.label.empty() || !page.title.value.empty();
        const int head = has_title ? title.height + rule_height : 0;
        std::vector<Filled> rows;
        for (const Row& row : page.rows) {
            rows.push_back(fill(row, view_.height - head));
        }
        // The least room that takes no more sheets gives the most even ones.
        int room = view_.height - head;
        const std::size_t count = share_out(rows, room).size();
        while (room > 0 && share_out(rows, room - 1).size() == count) {
            --room;
        }
        sheet_.count = static_cast<int>(count);
        place.sheet = std::min(place.sheet, sheet_.count - 1);
        const Rows shown = share_out(rows, room)[place.sheet];
        const int top = shown[0].height + head > view_.height ? 0 : head;
        if (top > 0) {
            put_pair(title, {0, 0, view_.width, title.height});
            put_rule(title.height + 1, place);
        }
        put_rows(shown, top, top > 0 ? Words{"", nullptr, 0} : title.label);
        return std::move(sheet_);
    }

private:
    /// Then a label goes above its value.
    [[nodiscard]] bool is_upright() const { return view_.height > view_.width; }

    [[nodiscard]] Filled fill(const Row& row, int body_height = 0) const {
        const std::string label = values_.steady_text(row.label);
        const std::string value = values_.steady_text(row.value);
        const Font& font = fonts_.plain(label + (row.kind == Kind::qr ? "" : value));
        Filled filled = {&row,
                         {label, &font, font.width(label)},
                         {value, &font, font.width(value)},
                         font.height()};
        const bool has_both = is_upright() && !label.empty() && !value.empty();
        const int text_height = (has_both ? 2 : 1) * filled.line;
        const int above = has_both ? filled.line : 0;
        switch (row.kind) {
            case Kind::text:
                filled.height = text_height;
                break;
            case Kind::bar:
                filled.height = text_height + (is_upright() ? bar_height + 2 : 0);
                break;
            case Kind::graph:
                filled.height = text_height + least_plot_height;
                break;
            case Kind::big:
                filled.height = above + least_big_height;
                break;
            case Kind::qr:
                filled.height = is_upright() ? above + view_.width : view_.height;
                break;
            case Kind::image:
                // One that has to shrink anyway may as well share its sheet.
                filled.height =
                    row.picture->height() <= body_height && row.picture->width() <= view_.width
                        ? row.picture->height()
                        : least_big_height;
                break;
        }
        return filled;
    }

    static std::vector<Rows> share_out(Rows rows, int room) {
        std::vector<Rows> sheets;
        while (!rows.empty()) {
            std::size_t count = 1;
            for (int left = room - rows[0].height;
                 count < rows.size() && (left -= rows[count].height) >= 0;) {
                ++count;
            }
            sheets.push_back(rows.first(count));
            rows = rows.subspan(count);
        }
        return sheets;
    }

    /// It is thick where this page lies among all of them.
    void put_rule(int y, const Place& place) {
        const int parts = place.pages * sheet_.count;
        const int part = place.page * sheet_.count + place.sheet;
        const int start = view_.width * part / parts;
        sheet_.frame.dots.fill({0, y, view_.width, 1}, true);
        if (parts > 1) {
            sheet_.frame.dots.fill(
                {start, y + 1, std::max(view_.width * (part + 1) / parts - start, 1), 1}, true);
        }
    }

    void put_rows(Rows rows, int y, const Words& hidden_title) {
        const auto growing = std::ranges::count_if(rows, &Filled::grows);
        int takers = static_cast<int>(growing > 0 ? growing : std::ssize(rows));
        int spare = view_.height - y;
        // Bars line up with each other.
        for (const Filled& each : rows) {
            spare -= each.height;
            has_centrepiece_ |= each.row->kind == Kind::image ||
                                (each.row->kind == Kind::big && each.label.width == 0);
            if (each.row->kind == Kind::bar) {
                label_column_ = std::max(label_column_, each.label.width);
                value_column_ =
                    std::max({value_column_, each.value.width, each.value.font->width("100")});
            }
        }
        for (const Filled& each : rows) {
            // Lines that are too far apart no longer look like one page.
            const int most = each.grows() ? view_.height : each.line / 2 + 2;
            const int more =
                growing == 0 || each.grows() ? std::min(std::max(spare, 0) / takers--, most) : 0;
            spare -= more;
            put_row(each, {0, y, view_.width, each.height + more}, hidden_title);
            y += each.height + more;
        }
    }

    void put_row(const Filled& row, const Rect& area, const Words& hidden_title) {
        const Rect middle = {0, area.y + (area.height - row.height) / 2, area.width, row.height};
        switch (row.row->kind) {
            case Kind::text:
                return has_centrepiece_ && row.value.width == 0
                           ? put(row.label, 0, middle.y, area.width, Align::center)
                           : put_pair(row, middle);
            case Kind::bar:
                return put_bar(row, middle);
            case Kind::graph: {
                const int text_height = row.height - least_plot_height;
                put_pair(row, {0, area.y, area.width, text_height});
                const Rect plot = {0, area.y + text_height, area.width,
                                   area.height - text_height - 1};
                return draw_history(sheet_.frame.dots, plot, reading_of(row));
            }
            case Kind::big:
                return put_big(row, area);
            case Kind::qr:
                return put_qr(row, area, row.label.text.empty() ? hidden_title : row.label);
            case Kind::image:
                return put_picture(*row.row->picture, area);
        }
    }

    [[nodiscard]] const Reading& reading_of(const Filled& row) const {
        return values_[row.row->value.references[0]];
    }

    /// The label at the left and the value at the right. If they clash, the longer one scrolls.
    void put_pair(const Filled& row, const Rect& area) {
        const auto& [label, value] = std::tie(row.label, row.value);
        const bool is_alone = area.height > row.line || label.width == 0 || value.width == 0;
        const int room = area.width - (is_alone ? 0 : gap);
        const int right =
            is_alone ? room : std::min(value.width, std::max(room - label.width, room / 2));
        put(label, 0, area.y, is_alone ? room : room - right, Align::left);
        put(value, area.width - right, area.y + area.height - row.line, right, Align::right);
    }

    void put_bar(const Filled& row, const Rect& area) {
        Rect bar = {0, area.y + area.height - bar_height - 1, area.width, bar_height};
        if (is_upright()) {
            put_pair(row, {0, area.y, area.width, area.height - bar_height - 2});
        } else {
            const int shortest = area.width / 4;
            const int right = std::min(value_column_, area.width / 2);
            const int left = std::min(label_column_, area.width - right - 2 * gap - shortest);
            put(row.label, 0, area.y, left, Align::left);
            put(row.value, area.width - right, area.y, right, Align::right);
            bar.x = left > 0 ? left + gap : 0;
            bar.y = area.y + std::max(row.label.font->ascent() - bar_height, 1);
            bar.width = area.width - right - gap - bar.x;
        }
        draw_level(sheet_.frame.dots, bar, reading_of(row));
    }

    void put_big(const Filled& row, Rect area) {
        const bool is_beside = row.label.width > 0 && !is_upright();
        if (is_beside) {
            const int left = std::min(row.label.width, area.width / 2);
            put(row.label, 0, area.y + (area.height - row.line) / 2, left, Align::left);
            area = {left + gap, area.y, area.width - left - gap, area.height};
        } else if (row.label.width > 0) {
            put(row.label, 0, area.y, area.width, Align::left);
            area = {0, area.y + row.line, area.width, area.height - row.line};
        }
        const auto [font, top] = fonts_.large(row.value.text, {area.width, area.height});
        put({row.value.text, font, font->width(row.value.text)}, area.x, area.y + top, area.width,
            is_beside ? Align::right : Align::center);
    }

    void put_qr(const Filled& row, const Rect& area, const Words& caption) {
        const int side = std::min(area.width, area.height);
        Rect box = {(area.width - side) / 2, area.y + (area.height - side) / 2, side, side};
        if (caption.width > 0 && is_upright()) {
            box.y += (row.line + 1) / 2;
            put(caption, 0, box.y - row.line, area.width, Align::center);
        } else if (caption.width > 0) {
            box.x = area.width - side;
            sheet_.frame.labels.push_back(
                {caption.text, caption.font, {0, area.y, box.x, area.height}, Align::center, {}});
        }
        const auto is_known = [this](const Reference& reference) {
            return values_[reference].state == Reading::State::known;
        };
        if (std::ranges::all_of(row.row->value.references, is_known)) {
            sheet_.frame.codes.push_back({values_.text(row.row->value), box});
        } else {
            sheet_.frame.labels.push_back(
                {std::string(no_reading), row.value.font, box, Align::center, {}});
        }
    }

    void put_picture(const Picture& picture, const Rect& area) {
        const Patch patch =
            render_picture(picture, area.width, std::max(area.height, 1),
                           {.scaling = Scaling::automatic, .dither = Dither::automatic}, {});
        sheet_.frame.dots.paste(patch.dots, area.x + patch.x, area.y + patch.y);
    }

    /// One line. If it is too long, it rests and goes round, again and again.
    void put(const Words& words, int x, int y, int width, Align align) {
        int offset = 0;
        if (words.width > width) {
            const int round = words.width + 4 * words.font->advance(U' ');
            const Duration period = rest_before_moving + (round - 1) / dots_a_step * step_time;
            const Duration moved = age_ % period - rest_before_moving;
            const auto steps = moved < 0s ? 0 : moved / step_time + 1;
            offset = static_cast<int>(steps) * dots_a_step;
            sheet_.next_move = std::min(sheet_.next_move, age_ - moved + steps * step_time);
            sheet_.read_after = std::max(sheet_.read_after, period);
        }
        if (words.width > 0) {
            sheet_.frame.labels.push_back(
                {words.text, words.font, {x, y, width, words.font->height()}, align, offset});
        }
    }

    Duration age_;
    const Values& values_;
    Fonts& fonts_;
    Size view_;
    Sheet sheet_;
    int label_column_ = 0;
    int value_column_ = 0;
    /// Then a line of text is its caption.
    bool has_centrepiece_ = false;
};

}  // namespace

Sheet lay_out(const Page& page, Place place, Duration age, const Values& values, Fonts& fonts,
              Size view) {
    return Layout(age, values, fonts, view).run(page, place);
}

}  // namespace st7920::panel
