// SPDX-License-Identifier: MIT
#include "backend/front_line.hpp"

#include <fcntl.h>
#include <sys/stat.h>

#include <cstring>
#include <tuple>

#include "base/process.hpp"

namespace st7920 {
namespace {

constexpr const char* line_suffix = "front";

// Programs of later releases, and of 32 and 64 bits, must agree on this.
struct FrontRecord {
    std::uint64_t id;
    std::uint64_t process_space;
    std::int64_t process;
    st7920_front front;
};

// A record has two pages to itself, so that its room can be given back.
constexpr std::int64_t record_room = 8192;
static_assert(sizeof(FrontRecord) <= record_room);

[[noreturn]] void fail_in_line() {
    throw_system_error(errno, "cannot use the file of the front screen", "check its folder");
}

// `length` 0 reaches to the end.
struct flock lock_request(const Descriptor& file, int command, short type, std::int64_t start,
                          std::int64_t length) {
    struct flock range {};
    range.l_type = type;
    range.l_start = start;
    range.l_len = length;
    if (fcntl(file.get(), command, &range) < 0) {
        fail_in_line();
    }
    return range;
}

// The kernel names any one lock within a range, so each answer narrows the next question.
std::optional<std::int64_t> first_locked(const Descriptor& file) {
    std::optional<std::int64_t> first;
    while (first != 0) {
        const struct flock found = lock_request(file, F_OFD_GETLK, F_WRLCK, 0, first.value_or(0));
        if (found.l_type == F_UNLCK) {
            break;
        }
        first = found.l_start;
    }
    return first;
}

// Readers take no lock, so what counts is what two reads agree on.
FrontRecord read_record(const Descriptor& file, std::int64_t offset) {
    FrontRecord record{};
    for (FrontRecord again{};; record = again) {
        if (pread(file.get(), &again, sizeof again, offset) < 0) {
            fail_in_line();
        }
        if (std::memcmp(&again, &record, sizeof record) == 0) {
            return record;
        }
    }
}

void write_record(const Descriptor& file, std::int64_t offset, const FrontRecord& record) {
    // What a write that is only short means.
    errno = ENOSPC;
    if (pwrite(file.get(), &record, sizeof record, offset) != sizeof record) {
        fail_in_line();
    }
}

struct stat facts_of(const Descriptor& file) {
    struct stat facts {};
    if (fstat(file.get(), &facts) < 0) {
        fail_in_line();
    }
    return facts;
}

}  // namespace

FrontLine::Turn FrontLine::read(const Descriptor& file, std::int64_t offset) const {
    FrontRecord record = read_record(file, offset);
    const int holder =
        record.process_space == process_space() ? static_cast<int>(record.process) : 0;
    const bool is_own =
        place_ && offset == offset_ && facts_of(place_).st_ino == facts_of(file).st_ino;
    const bool is_shared = (record.front.flags & ST7920_FRONT_CHILDREN) != 0;
    Turn turn = {{.is_held = true,
                  .is_ours = place_ ? is_own : is_shared && descends_from(holder),
                  .holder = holder,
                  .id = record.id},
                 offset,
                 {}};
    // A record that is damaged changes nothing, and so shows as an empty screen.
    st7920_panel scratch;
    st7920_panel_init(&scratch, &panel_);
    st7920_front_init(&turn.screen, &scratch);
    st7920_request(&scratch, &turn.screen, ST7920_IOC_SET_SCENE, &record.front.scene);
    return turn;
}

std::optional<FrontLine::Turn> FrontLine::first() const {
    const Descriptor file = state_file_.open_beside(line_suffix, O_RDONLY);
    const std::optional<std::int64_t> offset = file ? first_locked(file) : std::nullopt;
    return offset ? std::optional(read(file, *offset)) : std::nullopt;
}

std::optional<FrontLine::Turn> FrontLine::own() const {
    if (place_) {
        return read(place_, offset_);
    }
    const std::optional<Turn> shown = first();
    return shown && shown->state.is_ours ? shown : std::nullopt;
}

bool FrontLine::needs_mending() const {
    if (place_) {
        return facts_of(place_).st_nlink == 0;
    }
    const Descriptor file = state_file_.open_beside(line_suffix, O_RDONLY);
    return file && !first_locked(file);
}

void FrontLine::mend(const StateFile::Lock& lock) {
    if (!needs_mending()) {
        return;
    }
    if (!place_) {
        return state_file_.remove_beside(line_suffix);
    }
    const st7920_screen screen = read(place_, offset_).screen;
    Turn turn = join(lock, flags_);
    turn.screen = screen;
    store(lock, turn);
}

FrontLine::Turn FrontLine::join(const StateFile::Lock&, std::uint32_t flags) {
    Descriptor file = state_file_.open_beside(line_suffix, O_RDWR | O_CREAT);
    const std::int64_t end = (facts_of(file).st_size + record_room - 1) / record_room * record_room;
    // A line may never be empty for months. This is only thrift, so it may fail.
    std::ignore = fallocate(file.get(), FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE, 0,
                            first_locked(file).value_or(end));
    FrontRecord record{};
    record.id = std::chrono::steady_clock::now().time_since_epoch().count();
    record.process_space = process_space();
    record.process = getpid();
    record.front.flags = flags;
    write_record(file, end, record);
    lock_request(file, F_OFD_SETLK, F_WRLCK, end, 1);
    place_ = std::move(file);
    offset_ = end;
    flags_ = flags;
    return read(place_, offset_);
}

void FrontLine::store(const StateFile::Lock&, const Turn& turn) const {
    const Descriptor file = state_file_.open_beside(line_suffix, O_RDWR | O_CREAT);
    FrontRecord record = read_record(file, turn.offset);
    st7920_panel scratch;
    st7920_panel_init(&scratch, &panel_);
    scratch.shared = turn.screen;
    record.front.scene = whole_scene(scratch);
    write_record(file, turn.offset, record);
}

// A forked child may have a copy of the descriptor, so closing it would not be enough.
void FrontLine::leave() {
    if (const Descriptor place = std::move(place_)) {
        lock_request(place, F_OFD_SETLK, F_UNLCK, offset_, 1);
    }
}

}  // namespace st7920
