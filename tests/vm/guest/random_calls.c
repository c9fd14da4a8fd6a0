// SPDX-License-Identifier: MIT
// random_calls NODE SEED COUNT: random and malformed ioctls and writes to a newly bound panel.
//
// A copy of the panel is kept here with the driver's own core, and is given only the calls that
// the kernel accepted. So if a refused call changes anything, or an answer holds a stray byte,
// the two disagree. It prints how often each call was accepted and each errno returned.
#define _GNU_SOURCE
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "core/convert.h"
#include "core/request.h"
#include "core/terminal.h"
#include "random.h"
#include "random_arguments.h"

enum { POISON = 0xa5, GUARD_BYTES = 16, COMPARE_EVERY = 500, LONGEST_WRITE = 600 };

struct call {
    const char* name;
    unsigned request;
    bool needs_writing;
    unsigned rarity;  // those that wait for the bus are slow
    unsigned reserved_at;
    unsigned reserved_size;
    unsigned accepted;
};

#define CALL(NAME, WRITES, RARITY) \
    .name = #NAME, .request = ST7920_IOC_##NAME, .needs_writing = WRITES, .rarity = RARITY
#define RESERVED(type)                                       \
    .reserved_at = offsetof(struct st7920_##type, reserved), \
    .reserved_size = sizeof(((struct st7920_##type*)0)->reserved)

static struct call calls[] = {
    {CALL(GET_INFO, false, 4), RESERVED(info)},
    {CALL(GET_STATUS, false, 4), RESERVED(status)},
    {CALL(GET_TEXT, false, 1), RESERVED(text)},
    {CALL(SET_TEXT, true, 1), RESERVED(text)},
    {CALL(GET_GLYPH, false, 2), RESERVED(glyph)},
    {CALL(SET_GLYPH, true, 1), RESERVED(glyph)},
    {CALL(GET_ICONS, false, 4), RESERVED(icons)},
    {CALL(SET_ICONS, true, 2), RESERVED(icons)},
    {CALL(GET_PIXELS, false, 2), RESERVED(pixels)},
    {CALL(SET_PIXELS, true, 1), RESERVED(pixels)},
    {CALL(GET_MODES, false, 2), RESERVED(modes)},
    {CALL(SET_MODES, true, 1), RESERVED(modes)},
    {CALL(GET_TIMING, false, 4), RESERVED(timing)},
    {CALL(SET_TIMING, true, 2), RESERVED(timing)},
    {CALL(GET_SCENE, false, 8), RESERVED(scene)},
    {CALL(SET_SCENE, true, 2), RESERVED(scene)},
    {CALL(GET_FRONT, false, 8), RESERVED(front)},
    {CALL(SET_FRONT, true, 1), RESERVED(front)},
    {CALL(DROP_FRONT, true, 2)},
    {CALL(GET_BRIGHTNESS, false, 8)},
    {CALL(SET_BRIGHTNESS, true, 2)},
    {CALL(SYNC, false, 200)},
    {CALL(REFRESH, true, 1000)},
    {CALL(RESET, true, 2000)},
    {CALL(READ_ADDRESS, true, 500)},
    {CALL(READ_RAM, true, 100), RESERVED(ram_line)},
    {CALL(SELFTEST, true, 20000), RESERVED(selftest)},
};

// Only the descriptor that is open for writing ever has the front screen.
struct copy {
    struct st7920_panel panel;
    struct st7920_screen front;
    bool has_front;
    unsigned front_flags;
};

static int writable;
static int read_only;
static struct copy copy;
static const struct st7920_info* const info = &copy.panel.shared.info;
static struct st7920_terminal terminal;
static struct st7920_frame black_frame = {.present = true};
static bool needed_table;
static unsigned char* cliff;  // memory that can be used ends here
static unsigned calls_made;
static unsigned writes_accepted;
static unsigned refusals[256];

static void require(bool condition, const char* call, const char* complaint) {
    if (!condition) {
        err(EXIT_FAILURE, "call %u, %s, %s", calls_made, call, complaint);
    }
}

static int error_of(long result) {
    errno = result < 0 ? errno : 0;
    return errno;
}

static void require_refusal(long result, int error, const char* call, const char* complaint) {
    require(error_of(result) == error, call, complaint);
    ++refusals[error];
}

static struct call* find_call(unsigned request) {
    for (struct call* call = calls; call < calls + COUNT_OF(calls); ++call) {
        if (call->request == request) {
            return call;
        }
    }
    return NULL;
}

static struct call* pick_call(void) {
    struct call* call = NULL;
    do {
        call = &calls[below(COUNT_OF(calls))];
    } while (!one_in(call->rarity));
    return call;
}

static bool has_input(unsigned request) {
    return _IOC_DIR(request) & _IOC_WRITE;
}

static bool has_output(unsigned request) {
    return _IOC_DIR(request) & _IOC_READ;
}

static struct st7920_screen* screen_of(struct copy* in, int descriptor) {
    return in->has_front && descriptor == writable ? &in->front : &in->panel.shared;
}

static int set_front(struct copy* in, struct st7920_front* front) {
    if (front->flags & ~ST7920_FRONT_CHILDREN || !st7920_reserved_ok(front)) {
        return EINVAL;
    }
    if (!in->has_front) {
        st7920_front_init(&in->front, &in->panel);
        in->front_flags = front->flags;
    }
    const int error = -st7920_request(&in->panel, &in->front, ST7920_IOC_SET_SCENE, &front->scene);
    in->has_front |= !error;
    return error;
}

// Returns the errno that the call should give, or ENOTTY if the copy cannot tell.
static int call_copy(struct copy* in, int descriptor, unsigned request, union argument* argument) {
    switch (request) {
        case ST7920_IOC_SET_FRONT:
            return set_front(in, &argument->front);
        case ST7920_IOC_GET_FRONT:
            argument->front.flags = in->front_flags;
            return in->has_front ? -st7920_request(&in->panel, &in->front, ST7920_IOC_GET_SCENE,
                                                   &argument->front.scene)
                                 : ENOENT;
        case ST7920_IOC_DROP_FRONT:
            in->has_front = false;
            return 0;
        case ST7920_IOC_SET_BRIGHTNESS:
            return !(info->features & ST7920_FEATURE_BACKLIGHT)    ? EOPNOTSUPP
                   : argument->percent && argument->percent <= 100 ? 0
                                                                   : EINVAL;
        default:
            return -st7920_request(&in->panel, screen_of(in, descriptor), request, argument);
    }
}

// Makes a well-formed call at an odd address, and holds the result against the copy's.
static void compare_call(struct call* call, union argument* argument) {
    const unsigned size = _IOC_SIZE(call->request);
    unsigned char* const end = cliff - GUARD_BYTES - below(8);
    unsigned char* const user = end - size;
    unsigned char guard[GUARD_BYTES];

    memset(guard, POISON, sizeof guard);
    memset(user, POISON, size + GUARD_BYTES);
    if (has_input(call->request)) {
        memcpy(user, argument, size);
    }
    const int descriptor = call->needs_writing || one_in(2) ? writable : read_only;
    const int error = error_of(ioctl(descriptor, call->request, user));
    require(!memcmp(end, guard, sizeof guard), call->name, "wrote past its argument");

    if (has_input(call->request) && (error || !has_output(call->request))) {
        require(!memcmp(user, argument, size), call->name, "changed its argument");
    }
    if (error) {
        static struct copy scratch;
        scratch = copy;
        const int expected = call_copy(&scratch, descriptor, call->request, argument);
        require(expected == ENOTTY ? error == EINVAL || error == EOPNOTSUPP : error == expected,
                call->name, "was wrongly refused");
        ++refusals[error];
        return;
    }

    ++call->accepted;
    require(st7920_is_zero(user + call->reserved_at, call->reserved_size), call->name,
            "passed with a reserved field that is not zero");
    const int expected = call_copy(&copy, descriptor, call->request, argument);
    if (expected != ENOTTY) {
        require(!expected, call->name, "was wrongly accepted");
        require(!memcmp(user, argument, size), call->name, "gave a wrong answer");
    }
    if (call->request == ST7920_IOC_SET_MODES || call->request == ST7920_IOC_SET_SCENE ||
        call->request == ST7920_IOC_SET_FRONT) {
        st7920_show_frame(&copy.panel.shared, &black_frame);
    }
}

static void compare_get(unsigned request, union argument argument) {
    compare_call(find_call(request), &argument);
}

static void compare_everything(void) {
    const struct st7920_pixels map = {.width = info->map_width, .height = info->map_height};
    const union argument none = {.bytes = {0}};
    union argument argument = none;

    compare_get(ST7920_IOC_GET_INFO, none);
    compare_get(ST7920_IOC_GET_ICONS, none);
    compare_get(ST7920_IOC_GET_MODES, none);
    compare_get(ST7920_IOC_GET_TIMING, none);
    compare_get(ST7920_IOC_GET_FRONT, none);
    for (; argument.glyph.slot < ST7920_GLYPH_SLOTS; ++argument.glyph.slot) {
        compare_get(ST7920_IOC_GET_GLYPH, argument);
    }
    argument.text = (struct st7920_text){.count = map.width / ST7920_CELL_WIDTH};
    for (; argument.text.row < map.height / ST7920_CELL_HEIGHT; ++argument.text.row) {
        compare_get(ST7920_IOC_GET_TEXT, argument);
    }
    argument.pixels = map;
    argument.pixels.plane = ST7920_PLANE_CANVAS;
    compare_get(ST7920_IOC_GET_PIXELS, argument);
}

// Null, the kernel's, or too close to the end of memory, with what fits of `data` in place
static void* bad_pointer(const void* data, size_t size) {
    const size_t fits = below(size);
    if (one_in(2)) {
        return one_in(2) ? NULL : (void*)(UINTPTR_MAX - 0xfff);
    }
    return memcpy(cliff - fits, data, fits);
}

static void try_unknown_ioctl(unsigned near) {
    const unsigned request = one_in(4) ? (unsigned)random() << 1 : near ^ 1U << below(32);
    // Other types have ioctls that the kernel serves itself for every file.
    const unsigned ours = (request & ~0xff00U) | ST7920_IOC_TYPE << 8;
    const unsigned unknown = find_call(ours) ? ours | 0x80 : ours;
    require_refusal(ioctl(writable, unknown, cliff - 1024), ENOTTY, "an unknown ioctl", "passed");
}

static void try_ioctl(struct call* call) {
    const unsigned request = call->request;
    const unsigned size = _IOC_SIZE(request);
    const unsigned flaw = below(12);
    union argument argument;

    memset(&argument, 0, size);
    make_argument(request, info, &argument);

    if (flaw == 0) {
        try_unknown_ioctl(request);
    } else if (flaw == 1 && call->needs_writing) {
        require_refusal(ioctl(read_only, request, &argument), EBADF, call->name, "read-only");
    } else if (flaw == 2 && has_input(request)) {
        require_refusal(ioctl(writable, request, bad_pointer(&argument, size)), EFAULT, call->name,
                        "bad pointer in");
    } else if (flaw == 2 && has_output(request) && !call->needs_writing &&
               request != ST7920_IOC_GET_ICONS && request != ST7920_IOC_GET_BRIGHTNESS &&
               (request != ST7920_IOC_GET_FRONT || copy.has_front)) {
        require_refusal(ioctl(writable, request, bad_pointer(&argument, size)), EFAULT, call->name,
                        "bad pointer out");
    } else {
        if (flaw == 3 && has_input(request) && call->reserved_size) {
            argument.bytes[call->reserved_at + below(call->reserved_size)] = 1 << below(8);
        } else if (flaw == 4 && has_input(request)) {
            fill_randomly(&argument, size);
        }
        compare_call(call, &argument);
    }
}

static u16 note_need_of_table(const void* table, u16 character) {
    (void)table;
    (void)character;
    needed_table = true;
    return 0;
}

static void write_to_copy(const void* bytes, size_t size) {
    struct st7920_guesser guesser = st7920_terminal_guesser(&terminal);
    st7920_guess_more(&guesser, &copy.panel.shared, bytes, size);
    terminal.guess = st7920_guess_result(&guesser, &copy.panel.shared);
    terminal.find_wide = note_need_of_table;
    st7920_terminal_write(&terminal, &copy.panel, screen_of(&copy, writable), bytes, size);
}

// The copy lacks the kernel's table of wide characters, so it cannot follow text that used it.
static void clear_both(void) {
    static const char clear[] = "\f";
    require(write(writable, clear, strlen(clear)) == (ssize_t)strlen(clear), "write", "failed");
    write_to_copy(clear, strlen(clear));
    needed_table = false;
}

static void try_write(void) {
    const size_t size = 1 + below(one_in(16) ? LONGEST_WRITE : 40);
    const unsigned flaw = below(12);
    unsigned char bytes[LONGEST_WRITE];

    make_stream(bytes, size);
    if (flaw == 0) {
        require_refusal(write(read_only, bytes, size), EBADF, "write", "read-only");
        return;
    }

    // Up to a bad page, a write may be short.
    const ssize_t taken = write(writable, flaw == 1 ? bad_pointer(bytes, size) : bytes, size);
    if (taken < 0) {
        require_refusal(taken, flaw == 1 ? EFAULT : 0, "write", "was wrongly refused");
        return;
    }
    require((flaw == 1) == ((size_t)taken < size), "write", "returned a wrong count");
    write_to_copy(bytes, taken);
    if (needed_table) {
        clear_both();
    }
    ++writes_accepted;
}

static void set_up(const char* node) {
    const size_t page = getpagesize();
    unsigned char* pages = mmap(NULL, 3 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    struct st7920_info found;

    writable = open(node, O_WRONLY);
    read_only = open(node, O_RDONLY);
    require(pages != MAP_FAILED && !mprotect(pages, 2 * page, PROT_READ | PROT_WRITE) &&
                writable >= 0 && !ioctl(read_only, ST7920_IOC_GET_INFO, &found),
            node, "cannot start");
    cliff = pages + 2 * page;
    st7920_panel_init(&copy.panel, &found);
}

int main(int argc, char** argv) {
    if (argc != 4) {
        errx(2, "usage: random_calls NODE SEED COUNT");
    }
    set_up(argv[1]);
    srandom(atoi(argv[2]));

    // However rare, each ioctl is made at least once.
    for (struct call* call = calls; call < calls + COUNT_OF(calls); ++call) {
        compare_get(call->request, (union argument){.bytes = {0}});
    }
    for (const unsigned count = atoi(argv[3]); calls_made < count;) {
        one_in(4) ? try_write() : try_ioctl(pick_call());
        if (++calls_made % COMPARE_EVERY == 0 || calls_made == count) {
            compare_everything();
        }
    }

    printf("bits %zu\nwrite %u\n", 8 * sizeof(void*), writes_accepted);
    for (const struct call* call = calls; call < calls + COUNT_OF(calls); ++call) {
        printf("%s %u\n", call->name, call->accepted);
    }
    for (unsigned error = 0; error < COUNT_OF(refusals); ++error) {
        if (refusals[error]) {
            printf("%s %u\n", strerrorname_np(error), refusals[error]);
        }
    }
    return EXIT_SUCCESS;
}
