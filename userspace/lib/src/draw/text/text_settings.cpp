// SPDX-License-Identifier: MIT
#include <algorithm>
#include <cmath>

#include "draw/text/text_request.hpp"

namespace st7920 {

TextSettings::TextSettings() : values_(std::make_unique<Values>()) {}
TextSettings::TextSettings(const TextSettings& other)
    : values_(std::make_unique<Values>(other.values())) {}
TextSettings::TextSettings(TextSettings&&) noexcept = default;
TextSettings& TextSettings::operator=(TextSettings&&) noexcept = default;
TextSettings::~TextSettings() = default;

TextSettings& TextSettings::operator=(const TextSettings& other) {
    return *this = TextSettings(other);
}

TextSettings& TextSettings::set_row(int row) {
    values_->row = row;
    return *this;
}

TextSettings& TextSettings::set_column(int column) {
    values_->column = column;
    return *this;
}

TextSettings& TextSettings::set_position(int x, int y) {
    values_->position = {x, y};
    return *this;
}

TextSettings& TextSettings::set_box(Size size) {
    values_->box = size;
    return *this;
}

TextSettings& TextSettings::set_whole_map(bool on) {
    values_->whole_map = on;
    return *this;
}

TextSettings& TextSettings::set_font(const Font& font) {
    values_->font = &font;
    values_->font_name.reset();
    return *this;
}

TextSettings& TextSettings::set_font(std::string name) {
    values_->font_name = std::move(name);
    values_->font = nullptr;
    return *this;
}

TextSettings& TextSettings::set_size(int dots) {
    values_->size = dots;
    values_->fits = false;
    return *this;
}

TextSettings& TextSettings::set_size_to_fit() {
    values_->fits = true;
    values_->size.reset();
    return *this;
}

TextSettings& TextSettings::set_glyph(char32_t character, int slot) {
    values_->glyphs[character] = slot;
    return *this;
}

TextSettings& TextSettings::set_align(Align align) {
    values_->align = align;
    return *this;
}

TextSettings& TextSettings::set_valign(VAlign valign) {
    values_->valign = valign;
    return *this;
}

TextSettings& TextSettings::set_wrap(bool on) {
    values_->wrap = on;
    return *this;
}

TextSettings& TextSettings::set_invert(bool on) {
    values_->invert = on;
    return *this;
}

TextSettings& TextSettings::set_inverted_row(int row) {
    values_->inverted_row = row;
    return *this;
}

TextSettings& TextSettings::set_ink(Ink ink) {
    values_->ink = ink;
    return *this;
}

TextSettings& TextSettings::on_warning(WarningHandler handler) {
    values_->warn = std::move(handler);
    return *this;
}

TextSettings& TextSettings::set_offset(double dots) {
    // It may come from a clock, and so be far more than an int holds.
    constexpr double most = 1e18;
    values_->offset = std::isfinite(dots) ? std::llrint(std::clamp(dots, -most, most)) : 0;
    return *this;
}

}  // namespace st7920
