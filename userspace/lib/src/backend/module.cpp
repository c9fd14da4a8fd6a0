// SPDX-License-Identifier: MIT
// The back end that leaves the work to the kernel module, by its ioctls.
#include <fcntl.h>
#include <fmt/core.h>
#include <sys/ioctl.h>

#include <algorithm>

#include <st7920/error.hpp>

#include "backend/backend.hpp"
#include "backend/description.hpp"
#include "backend/rendering.hpp"
#include "base/descriptor.hpp"

namespace st7920 {
namespace {

const char* cure_for_node(int error) {
    switch (error) {
        case EACCES:
        case EPERM:
        case EBADF:
            return "join the group 'video' and log in again, or use sudo";
        case ENOTTY:
            return "it is no ST7920 panel; name /dev/st7920-N, or a spidev:, gpio: or sim: device";
        case ETIMEDOUT:
            return "the busy flag is stuck; check the supply and the wiring of R/W and DB7";
        default:
            return "run 'st7920-ctl doctor'";
    }
}

class ModuleBackend : public Backend {
public:
    explicit ModuleBackend(std::string path) : path_(std::move(path)) {
        constexpr int flags = O_CLOEXEC | O_NOCTTY;
        // Looking needs no more than permission to read.
        for (const int access : {O_RDWR, O_RDONLY}) {
            const int fd = open(path_.c_str(), access | flags);
            if (fd >= 0) {
                node_ = Descriptor(fd);
                break;
            }
            if (errno != EACCES || access == O_RDONLY) {
                fail("open");
            }
        }
        call("identify", ST7920_IOC_GET_INFO, &info_);
    }

    [[nodiscard]] const st7920_info& info() const override { return info_; }

    st7920_screen screen() override {
        st7920_screen screen;
        st7920_screen_init(&screen, &info_);
        screen.modes = get<st7920_modes>(ST7920_IOC_GET_MODES);
        screen.timing = get<st7920_timing>(ST7920_IOC_GET_TIMING);
        get_text(screen);
        get_glyphs(screen);
        get_pixels(screen.geo, ST7920_PLANE_CANVAS, screen.canvas);
        if ((info_.features & ST7920_FEATURE_ICONS) != 0) {
            const auto icons = get<st7920_icons>(ST7920_IOC_GET_ICONS);
            std::copy_n(icons.words, ST7920_ICON_WORDS, screen.icons);
        }
        return screen;
    }

    st7920_status status() override { return get<st7920_status>(ST7920_IOC_GET_STATUS); }

    Bitmap glass() override {
        st7920_screen whole = screen();
        get_pixels(whole.geo, ST7920_PLANE_FRAMEBUFFER, whole.framebuffer);
        whole.framebuffer_on = (status().flags & ST7920_STATUS_FRAMEBUFFER_ON) != 0 ? 1 : 0;
        return glass_of(whole);
    }

    void commit(std::vector<Request> requests) override {
        for (Request& request : requests) {
            call("change", request.command, request.data());
        }
        call("update", ST7920_IOC_SYNC);
    }

    // The module does that itself.
    Clock::time_point repair_if_due() override { return Clock::time_point::max(); }

    void refresh() override { call("refresh", ST7920_IOC_REFRESH); }
    void reset() override { call("reset", ST7920_IOC_RESET); }

    int read_address() override { return static_cast<int>(get<__u32>(ST7920_IOC_READ_ADDRESS)); }
    void read_ram(st7920_ram_line& line) override { call("read", ST7920_IOC_READ_RAM, &line); }
    struct st7920_selftest self_test() override {
        return get<struct st7920_selftest>(ST7920_IOC_SELFTEST);
    }

private:
    [[noreturn]] void fail(const char* verb) const {
        const int error = errno;
        throw_system_error(error, fmt::format("cannot {} {}", verb, path_), cure_for_node(error));
    }

    void call(const char* verb, unsigned command, void* argument = nullptr) const {
        while (ioctl(node_.get(), command, argument) < 0) {
            if (errno != EINTR) {
                fail(verb);
            }
        }
    }

    template <typename Argument>
    [[nodiscard]] Argument get(unsigned command) const {
        Argument argument{};
        call("read", command, &argument);
        return argument;
    }

    void get_text(st7920_screen& screen) const {
        for (unsigned row = 0; row < st7920_map_rows(&screen.geo); ++row) {
            st7920_text text{};
            text.row = row;
            text.count = st7920_map_columns(&screen.geo);
            call("read", ST7920_IOC_GET_TEXT, &text);
            const unsigned first = st7920_cell_index(&screen.geo, row, 0);
            std::copy_n(text.codes, text.count, &screen.codes[first]);
            std::copy_n(text.tags, text.count, &screen.tags[first]);
        }
    }

    void get_glyphs(st7920_screen& screen) const {
        for (unsigned slot = 0; slot < ST7920_GLYPH_SLOTS; ++slot) {
            st7920_glyph glyph{};
            glyph.slot = slot;
            call("read", ST7920_IOC_GET_GLYPH, &glyph);
            std::copy_n(glyph.rows, ST7920_GLYPH_ROWS, &screen.glyphs[slot * ST7920_GLYPH_ROWS]);
        }
    }

    void get_pixels(const st7920_geometry& geometry, unsigned plane, u16* words) const {
        st7920_pixels pixels{};
        pixels.plane = plane;
        pixels.width = info_.map_width;
        pixels.height = info_.map_height;
        call("read", ST7920_IOC_GET_PIXELS, &pixels);
        const u8* bits = pixels.bits;
        for (unsigned y = 0; y < info_.map_height; ++y) {
            for (unsigned x = 0; x < info_.map_width; x += 16, bits += 2) {
                words[st7920_pixel_word(&geometry, x, y)] = bits[0] << 8 | bits[1];
            }
        }
    }

    std::string path_;
    Descriptor node_;
    st7920_info info_{};
};

}  // namespace

std::unique_ptr<Backend> open_module(const ModuleSpec& spec, const Description& description) {
    auto backend = std::make_unique<ModuleBackend>(spec.path);
    if (const auto difference = contradiction(backend->info(), description)) {
        throw_usage_error(fmt::format("{} is not as described: {}", spec.path, *difference),
                          "the overlay describes it, so change that or drop the option");
    }
    return backend;
}

}  // namespace st7920
