// SPDX-License-Identifier: MIT
#include "preview.hpp"

#include <algorithm>
#include <cstdlib>
#include <filesystem>

#include <st7920/screenshot.hpp>

#include "screen/menu.hpp"
#include "screen/pages.hpp"
#include "values/news.hpp"

namespace st7920::panel {
namespace {

constexpr int frame_width = 8;
constexpr Duration preview_patience = 3s;

/// A modelled panel to draw on, which is gone afterwards.
class Scratch {
public:
    Scratch() : folder_(std::filesystem::temp_directory_path() / "st7920-panel-XXXXXX") {
        if (mkdtemp(folder_.data()) == nullptr) {
            throw_system_error(errno, "cannot make " + folder_);
        }
    }

    Scratch(const Scratch&) = delete;
    Scratch& operator=(const Scratch&) = delete;

    ~Scratch() {
        std::error_code ignored;
        std::filesystem::remove_all(folder_, ignored);
    }

    [[nodiscard]] std::string spec() const { return "sim:" + folder_ + "/panel"; }

private:
    std::string folder_;
};

void add_menu(std::vector<Bitmap>& pictures, Display& display, const Item& menu,
              const Values& values) {
    std::vector<const Item*> items;
    std::ranges::transform(menu.items, std::back_inserter(items),
                           [](const Item& item) { return &item; });
    const std::vector<std::string> labels = labels_of(items, values);
    // Down the list, by as many rows as show.
    const auto [width, height] = display.info().view;
    const std::size_t rows =
        std::max(height / (width < height ? 32 : 12) - (menu.label.empty() ? 0 : 1), 2);
    Dialog list = list_dialog(display, values.text(menu.label), labels, 0);
    pictures.push_back(list.picture());
    for (std::size_t row = 1; row < labels.size(); ++row) {
        list.turn({KnobEvent::Kind::turn, 1});
        if (row >= rows && ((row + 1) % rows == 0 || row + 1 == labels.size())) {
            pictures.push_back(list.picture());
        }
    }
    for (const Item& item : menu.items) {
        if (!item.items.empty()) {
            add_menu(pictures, display, item, values);
        } else if (item.number) {
            pictures.push_back(number_dialog(display, item, values).picture());
        } else if (item.confirms && item.choose.empty()) {
            pictures.push_back(confirm_dialog(display, item, values, "").picture());
        }
    }
}

Bitmap side_by_side(const std::vector<Bitmap>& pictures) {
    const int count = static_cast<int>(pictures.size());
    const int width = pictures[0].width();
    const int height = pictures[0].height();
    const Size cell = {width + frame_width, height + frame_width};
    const int square =
        static_cast<int>(std::ceil(std::sqrt(1.0 * count * cell.height / cell.width)));
    const int columns = std::min(std::max(420 / cell.width, square), count);
    Bitmap all(columns * cell.width + frame_width,
               (count + columns - 1) / columns * cell.height + frame_width);
    for (int index = 0; index < count; ++index) {
        const int x = index % columns * cell.width + frame_width;
        const int y = index / columns * cell.height + frame_width;
        all.fill({x - 2, y - 2, width + 4, height + 4}, true);
        all.fill({x - 1, y - 1, width + 2, height + 2}, false);
        all.paste(pictures[index], x, y);
    }
    return all;
}

}  // namespace

std::string preview(const Config& config) {
    const Scratch scratch;
    Display display = Display::open(scratch.spec(), config.description);
    Fonts fonts(display.info().view);
    news::descriptor();
    Values values(config);
    values.await_first(preview_patience);

    std::vector<Bitmap> pictures;
    for (Place place = {0, static_cast<int>(config.pages.size())}; place.page < place.pages;) {
        const Sheet sheet =
            lay_out(config.pages[place.page], place, {}, values, fonts, display.info().view);
        paint(display, sheet.frame);
        pictures.push_back(display.canvas());
        place.sheet = (place.sheet + 1) % sheet.count;
        place.page += place.sheet == 0 ? 1 : 0;
    }
    for (const Alert& alert : config.alerts) {
        Dialog dialog = Dialog::alert(display, values.text(alert.text));
        pictures.push_back(alert_picture(dialog));
    }
    if (!config.menu.items.empty()) {
        add_menu(pictures, display, config.menu, values);
    }
    return encode_png(side_by_side(pictures));
}

}  // namespace st7920::panel
