// SPDX-License-Identifier: MIT
// The two ways to use a view: in a call that waits for the answer, or in the program's own loop.
#include "draw/dialogs/conversation.hpp"

namespace st7920 {
namespace {

template <typename MakeView>
std::optional<double> ask(Display& display, const DialogSettings& settings, MakeView make_view) {
    Lettering lettering(display, settings.values().warn);
    const std::unique_ptr<DialogView> view = make_view(lettering);
    return converse(display, *view, settings) ? std::optional(view->answer()) : std::nullopt;
}

}  // namespace

bool alert(Display& display, std::string_view text, const DialogSettings& settings) {
    const auto view = [&](Lettering& lettering) { return alert_view(lettering, text, settings); };
    return ask(display, settings, view).has_value();
}

std::optional<std::size_t> menu(Display& display, std::span<const std::string> items,
                                const DialogSettings& settings) {
    const auto view = [&](Lettering& lettering) { return menu_view(lettering, items, settings); };
    const std::optional<double> index = ask(display, settings, view);
    return index ? std::optional(static_cast<std::size_t>(*index)) : std::nullopt;
}

bool confirm(Display& display, std::string_view text, const DialogSettings& settings) {
    const auto view = [&](Lettering& lettering) { return confirm_view(lettering, text); };
    return ask(display, settings, view) == 1;
}

std::optional<double> number(Display& display, double min, double max,
                             const DialogSettings& settings) {
    return ask(display, settings,
               [&](Lettering& lettering) { return number_view(lettering, min, max, settings); });
}

struct Dialog::Impl {
    Impl(Display& display, const DialogSettings& settings)
        : lettering(display, settings.values().warn) {}

    Lettering lettering;
    std::unique_ptr<DialogView> view;
    DialogView::Time turned_at = Display::Clock::now();
    DialogView::Time next_change = DialogView::Time::max();
};

Dialog Dialog::alert(Display& display, std::string_view text, const DialogSettings& settings) {
    auto impl = std::make_unique<Impl>(display, settings);
    impl->view = alert_view(impl->lettering, text, settings);
    return Dialog(std::move(impl));
}

Dialog Dialog::menu(Display& display, std::span<const std::string> items,
                    const DialogSettings& settings) {
    auto impl = std::make_unique<Impl>(display, settings);
    impl->view = menu_view(impl->lettering, items, settings);
    return Dialog(std::move(impl));
}

Dialog Dialog::confirm(Display& display, std::string_view text, const DialogSettings& settings) {
    auto impl = std::make_unique<Impl>(display, settings);
    impl->view = confirm_view(impl->lettering, text);
    return Dialog(std::move(impl));
}

Dialog Dialog::number(Display& display, double min, double max, const DialogSettings& settings) {
    auto impl = std::make_unique<Impl>(display, settings);
    impl->view = number_view(impl->lettering, min, max, settings);
    return Dialog(std::move(impl));
}

Dialog::Dialog(std::unique_ptr<Impl> impl) : impl_(std::move(impl)) {}
Dialog::Dialog(Dialog&&) noexcept = default;
Dialog& Dialog::operator=(Dialog&&) noexcept = default;
Dialog::~Dialog() = default;

void Dialog::turn(const KnobEvent& event) {
    if (event.kind == KnobEvent::Kind::turn) {
        impl_->view->turn(event);
        impl_->turned_at = Display::Clock::now();
    }
}

void Dialog::take_over_from(const Dialog& earlier) {
    impl_->view->take_over_from(*earlier.impl_->view);
    impl_->turned_at = earlier.impl_->turned_at;
}

double Dialog::answer() const {
    return impl_->view->answer();
}

Bitmap Dialog::picture() {
    auto until = Display::Clock::duration::max();
    Bitmap picture = impl_->view->picture(Display::Clock::now() - impl_->turned_at, until);
    impl_->next_change = until == until.max() ? DialogView::Time::max() : impl_->turned_at + until;
    return picture;
}

Display::Clock::time_point Dialog::next_change() const {
    return impl_->next_change;
}

}  // namespace st7920
