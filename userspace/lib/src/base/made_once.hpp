// SPDX-License-Identifier: MIT
#pragma once

#include <atomic>
#include <memory>

namespace st7920 {

/// What the lambda makes at the first call. Unlike a static, it takes no lock that a forked child
/// could inherit. It is never destroyed, since a thread may be using it when the program ends.
template <typename Make>
auto& made_once(Make make) {
    using Thing = decltype(make());
    static std::atomic<Thing*> made = nullptr;
    if (made == nullptr) {
        std::unique_ptr<Thing> mine(new Thing(make()));
        if (Thing* none = nullptr; made.compare_exchange_strong(none, mine.get())) {
            return *mine.release();
        }
    }
    return *made;
}

}  // namespace st7920
