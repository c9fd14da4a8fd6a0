// SPDX-License-Identifier: MIT
// The back end that leaves the work to the kernel module, by its ioctls.
#include <fcntl.h>
#include <fmt/core.h>
#include <sys/ioctl.h>

#include <algorithm>

#include <st7920/error.hpp>

#include "backend/backend.hpp"
#include "backend/description.hpp"
#include "backend/older_module.hpp"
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
        st7920_scene scene = has_scenes() ? get<st7920_scene>(ST7920_IOC_GET_SCENE)
                                          : get_scene_in_parts(info_, caller("read"));
        // A later module may have modes and parts that this library's core would refuse.
        screen.modes = std::exchange(scene.modes, {});
        screen.timing = std::exchange(scene.timing, {});
        scene.parts &= ST7920_SCENE_GLYPHS | ST7920_SCENE_ICONS;
        std::ranges::fill(scene.reserved, 0);
        apply_scene(screen, scene);
        return screen;
    }

    st7920_status status() override { return get<st7920_status>(ST7920_IOC_GET_STATUS); }

    Bitmap glass() override {
        st7920_screen whole = screen();
        get_framebuffer(whole);
        whole.framebuffer_on = (status().flags & ST7920_STATUS_FRAMEBUFFER_ON) != 0 ? 1 : 0;
        return glass_of(whole);
    }

    void commit(std::optional<st7920_scene> changes) override {
        if (changes && has_scenes()) {
            call("change", ST7920_IOC_SET_SCENE, &*changes);
        } else if (changes) {
            set_scene_in_parts(info_, *changes, caller("change"));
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

    [[nodiscard]] bool has_scenes() const { return info_.abi_version >= 3; }

    [[nodiscard]] Ioctl caller(const char* verb) const {
        return [this, verb](unsigned command, void* argument) { call(verb, command, argument); };
    }

    void get_framebuffer(st7920_screen& screen) const {
        st7920_pixels pixels{};
        pixels.plane = ST7920_PLANE_FRAMEBUFFER;
        pixels.width = info_.map_width;
        pixels.height = info_.map_height;
        call("read", ST7920_IOC_GET_PIXELS, &pixels);
        const u8* bits = pixels.bits;
        for (unsigned y = 0; y < info_.map_height; ++y) {
            for (unsigned x = 0; x < info_.map_width; x += 16, bits += 2) {
                screen.framebuffer[st7920_pixel_word(&screen.geo, x, y)] = bits[0] << 8 | bits[1];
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
