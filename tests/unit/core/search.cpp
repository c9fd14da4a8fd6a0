// SPDX-License-Identifier: MIT
#include "search.hpp"

#include <algorithm>
#include <bit>
#include <queue>
#include <set>
#include <stdexcept>
#include <tuple>

namespace st7920::test {
namespace {

constexpr unsigned first_cgram_word = ST7920_CGRAM_LINE * 16;
constexpr unsigned first_icon_word = ST7920_ICON_LINE * 16;
constexpr unsigned first_gdram_word = ST7920_GDRAM_LINE * 16;

// An address, a switch, the data, and a switch back.
u64 run_time(const st7920_timing& timing, unsigned address_bytes, unsigned words) {
    return u64{timing.byte_ns} * (address_bytes - 1 + 2 * words - 1) + 2 * u64{timing.switch_ns};
}

// How many words the address counter passes from `first` to `last`, or 0 if it never gets there.
unsigned run_length(unsigned first, unsigned last) {
    if (first >= first_gdram_word) {
        return first / 16 == last / 16 && last >= first ? last - first + 1 : 0;
    }
    const bool same_memory = first / 64 == last / 64 && last < first_gdram_word;
    return same_memory && last >= first ? last - first + 1 : 0;
}

struct Position {
    u8 stale;  // a bit for each of Search::words_
    bool extended;
    bool graphics;
    bool scroll_select;
    u8 display;
    u8 entry;
    bool scrolled;  // each of these three is as wanted
    bool shifted;
    bool reversed;

    bool operator==(const Position&) const = default;
    bool operator<(const Position& other) const { return memcmp(this, &other, sizeof other) < 0; }
};

// Dijkstra's algorithm, over every instruction that is legal and could help.
class Search {
public:
    Search(const st7920_sent& sent, const st7920_image& wanted, const st7920_timing& timing,
           Measure measure)
        : goal_(wanted.regs), timing_(timing), measure_(measure) {
        for (unsigned word = 0; word < std::size(wanted.ram); ++word) {
            if (wanted.ram[word] != sent.image.ram[word]) {
                words_.push_back(word);
            }
        }
        const st7920_registers& regs = sent.image.regs;
        queue_.push(
            {0,
             {static_cast<u8>((1U << words_.size()) - 1), sent.extended != 0, regs.graphics != 0,
              sent.scroll_selected != 0, regs.display, regs.entry, regs.scroll == goal_.scroll,
              regs.shift == goal_.shift, regs.reverse == goal_.reverse}});
    }

    u64 run() {
        std::set<Position> seen;
        while (!queue_.empty()) {
            std::tie(cost_, at_) = queue_.top();
            queue_.pop();
            if (only_reverse_left() && at_.reversed) {
                return cost_;
            }
            if (seen.insert(at_).second) {
                try_modes();
                try_runs();
            }
        }
        throw std::logic_error("the wanted state cannot be reached");
    }

private:
    using Entry = std::pair<u64, Position>;

    // Two rules are the driver's own. SR stays set while the display is scrolled, in case the
    // scroll depends on it. Reverse comes last, so a plan that is cut short has rarely sent it.
    bool only_reverse_left() const {
        return at_.stale == 0 && at_.graphics == (goal_.graphics != 0) &&
               at_.display == goal_.display && at_.entry == goal_.entry && at_.scrolled &&
               at_.shifted && at_.scroll_select == (goal_.scroll != 0);
    }

    bool stale_within(unsigned first, unsigned end) const {
        for (unsigned i = 0; i < words_.size(); ++i) {
            if ((at_.stale >> i & 1) != 0 && words_[i] >= first && words_[i] < end) {
                return true;
            }
        }
        return false;
    }

    template <typename Field>
    void try_mode(Field Position::*field, unsigned value) {
        Position next = at_;
        next.*field = value;
        if (next == at_ || (next.graphics && (next.display & ST7920_DISPLAY_ON) == 0)) {
            return;
        }
        const u64 set_changes = next.extended != at_.extended ? 1 : 0;
        queue_.push({cost_ + (measure_ == Measure::time ? timing_.mode_ns : set_changes), next});
    }

    // Memory is written before it is switched on, or the glass would show what it held before.
    void try_modes() {
        try_mode(&Position::extended, at_.extended ? 0 : 1);
        if (at_.extended) {
            if (at_.graphics || !stale_within(first_gdram_word, ~0U)) {
                try_mode(&Position::graphics, at_.graphics ? 0 : 1);
            }
            try_mode(&Position::scroll_select, at_.scroll_select ? 0 : 1);
            if (at_.scroll_select) {
                try_mode(&Position::scrolled, 1);
            }
            if (only_reverse_left()) {
                try_mode(&Position::reversed, 1);
            }
            return;
        }
        const bool switches_on = (goal_.display & ~at_.display & ST7920_DISPLAY_ON) != 0;
        if (!switches_on || !stale_within(0, first_gdram_word)) {
            try_mode(&Position::display, goal_.display);
        }
        try_mode(&Position::entry, goal_.entry);
        try_mode(&Position::entry, ST7920_ENTRY_MODE_INCREMENT);
        try_mode(&Position::shifted, 1);
    }

    // Likewise, text that is meant for a blank glass is not written until the glass is blank.
    void try_runs() {
        const bool switches_off = (at_.display & ~goal_.display & ST7920_DISPLAY_ON) != 0;
        if (at_.entry != ST7920_ENTRY_MODE_INCREMENT || (switches_off && !at_.extended)) {
            return;
        }
        for (const unsigned first : words_) {
            const bool needs_sr_clear = first >= first_cgram_word && first < first_gdram_word;
            if (at_.extended != (first >= first_icon_word) ||
                (needs_sr_clear && at_.scroll_select)) {
                continue;
            }
            for (const unsigned last : words_) {
                try_run(first, run_length(first, last));
            }
        }
    }

    void try_run(unsigned first, unsigned length) {
        Position next = at_;
        for (unsigned i = 0; i < words_.size(); ++i) {
            const unsigned reached_after = run_length(first, words_[i]);
            if (reached_after != 0 && reached_after <= length) {
                next.stale &= ~(1U << i);
            }
        }
        if (next.stale != at_.stale) {
            const u64 time = run_time(timing_, first >= first_gdram_word ? 2 : 1, length);
            queue_.push({cost_ + (measure_ == Measure::time ? time : 0), next});
        }
    }

    st7920_registers goal_;
    st7920_timing timing_;
    Measure measure_;
    std::vector<unsigned> words_;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue_;
    Position at_{};
    u64 cost_ = 0;
};

}  // namespace

u64 plan_time(const st7920_plan& plan, const st7920_timing& timing) {
    u64 time = 0;
    for (unsigned i = 0; i < plan.count; ++i) {
        const u8 kind = plan.ops[i].kind;
        const bool data_next = i + 1 < plan.count && plan.ops[i + 1].kind == ST7920_OP_DATA;
        const u32 gap = (kind == ST7920_OP_DATA) == data_next ? timing.byte_ns : timing.switch_ns;
        time += kind == ST7920_OP_MODE ? std::max(gap, timing.mode_ns) : gap;
    }
    return time;
}

std::vector<u64> cheapest_line_times(const st7920_timing& timing) {
    // First the cost of writing exactly each set of words, a run for each stretch...
    std::vector<u64> times(0x10000);
    const u64 word_time = run_time(timing, 2, 2) - run_time(timing, 2, 1);
    const u64 start_time = run_time(timing, 2, 1) - word_time;
    for (unsigned set = 1; set < times.size(); ++set) {
        const auto words = static_cast<u16>(set);
        const int runs = std::popcount<u16>(words & ~(words << 1));
        times[set] = runs * start_time + std::popcount(words) * word_time;
    }
    // ...then the least over all the sets that contain it.
    for (unsigned word = 0; word < 16; ++word) {
        for (unsigned set = 0; set < times.size(); ++set) {
            times[set] = std::min(times[set], times[set | 1U << word]);
        }
    }
    return times;
}

u64 cheapest_update(const st7920_sent& sent, const st7920_image& wanted,
                    const st7920_timing& timing, Measure measure) {
    return Search(sent, wanted, timing, measure).run();
}

}  // namespace st7920::test
