// SPDX-License-Identifier: MIT
// A Display's text, glyphs, icons and canvas.
#include <fmt/core.h>

#include <algorithm>

#include "backend/description.hpp"
#include "base/check_index.hpp"
#include "display/display_impl.hpp"

namespace st7920 {

std::vector<Cell> Display::cells(int row) const {
    check_index("row", row, info().map_rows());
    const st7920_text text = text_of(impl_->screen(), row, 0, info().map_columns());
    std::vector<Cell> cells(text.count);
    for (int column = 0; column < text.count; ++column) {
        cells[column] = {text.codes[column], text.tags[column]};
    }
    return cells;
}

void Display::set_cells(int row, int column, std::span<const Cell> cells) {
    check_index("row", row, info().map_rows());
    check_index("column", column, info().map_columns());
    if (const std::size_t room = info().map_columns() - column; cells.size() > room) {
        throw_usage_error(fmt::format("{} cells do not fit from column {}", cells.size(), column),
                          fmt::format("there is room for {}", room));
    }
    if (cells.empty()) {
        return;
    }
    st7920_text text{};
    text.row = row;
    text.column = column;
    for (const Cell& cell : cells) {
        text.codes[text.count] = cell.code;
        text.tags[text.count++] = cell.tag;
    }
    if (impl_->staging().set(text) != 0) {
        throw_usage_error(
            fmt::format("these codes are not characters of the {} ROM", name(info().rom)),
            "use 02-7f, or from an even column a wide character's two bytes or a glyph's 0000, "
            "0002, 0004 or 0006",
            EILSEQ);
    }
}

void Display::clear_text() {
    const std::vector<Cell> spaces(info().map_columns());
    for (int row = 0; row < info().map_rows(); ++row) {
        set_cells(row, 0, spaces);
    }
}

Bitmap Display::glyph(int slot) const {
    check_index("glyph slot", slot, glyph_slots);
    std::vector<std::uint8_t> bytes;
    for (const u16 row : std::span(&impl_->screen().glyphs[slot * glyph_size], glyph_size)) {
        bytes.push_back(row >> 8);
        bytes.push_back(row & 0xff);
    }
    return {glyph_size, glyph_size, bytes};
}

void Display::set_glyph(int slot, const Bitmap& dots) {
    check_index("glyph slot", slot, glyph_slots);
    if (dots.width() != glyph_size || dots.height() != glyph_size) {
        throw_usage_error(fmt::format("a glyph cannot be {}x{}", dots.width(), dots.height()),
                          "make it 16x16");
    }
    st7920_glyph glyph{};
    glyph.slot = slot;
    for (int y = 0; y < glyph_size; ++y) {
        glyph.rows[y] = dots.bytes()[2 * y] << 8 | dots.bytes()[2 * y + 1];
    }
    if (const int error = impl_->staging().set(glyph); error != 0) {
        throw_system_error(-error, "cannot set the glyph");
    }
}

Icons Display::icons() const {
    return std::to_array(impl_->screen().icons);
}

void Display::set_icons(const Icons& icons) {
    st7920_icons request{};
    std::copy(icons.begin(), icons.end(), request.words);
    if (impl_->staging().set(request) != 0) {
        throw_error("this chip has no icons", "only the c2 revision does", EOPNOTSUPP);
    }
}

Bitmap Display::canvas_map() const {
    return impl_->staging().canvas();
}

Bitmap Display::canvas() const {
    const Size size = info().size;
    return canvas_map().cropped({0, 0, size.width, size.height}).rotated(info().rotation);
}

void Display::draw(const Bitmap& dots, int x, int y) {
    const Size view = info().view;
    const int left = std::max(x, 0);
    const int top = std::max(y, 0);
    const int right = std::clamp<std::int64_t>(std::int64_t{x} + dots.width(), 0, view.width);
    const int bottom = std::clamp<std::int64_t>(std::int64_t{y} + dots.height(), 0, view.height);
    if (left >= right || top >= bottom) {
        return;
    }
    const Bitmap visible = dots.cropped({left - x, top - y, right - left, bottom - top});
    const st7920_geometry geometry = geometry_of(impl_->link.info());
    const st7920_point first = st7920_view_to_map(&geometry, left, top);
    const st7920_point last = st7920_view_to_map(&geometry, right - 1, bottom - 1);
    draw_on_map(visible.rotated(-info().rotation), std::min(first.x, last.x),
                std::min(first.y, last.y));
}

void Display::draw_on_map(const Bitmap& dots, int x, int y) {
    impl_->staging().draw(dots, x, y);
}

void Display::clear_canvas() {
    draw_on_map(Bitmap(info().map.width, info().map.height));
}

}  // namespace st7920
