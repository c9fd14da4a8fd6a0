// SPDX-License-Identifier: MIT
// The back end that leaves the work to the kernel module, by its ioctls.
#include <fcntl.h>
#include <fmt/core.h>
#include <sys/ioctl.h>

#include <algorithm>
#include <utility>

#include <st7920/error.hpp>

#include "backend/backend.hpp"
#include "backend/description.hpp"
#include "backend/older_module.hpp"
#include "backend/rendering.hpp"
#include "base/descriptor.hpp"
#include "base/device_nodes.hpp"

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
    ModuleBackend(const std::string& path, const Description& description) {
        open_node(path, description);
        identity_ = tree_node_of(path);
    }

    [[nodiscard]] const st7920_info& info() const override { return info_; }
    [[nodiscard]] bool has_module_settings() const override { return has_settings(info_); }

    // With two panels, the numbers of their nodes may have changed places.
    bool reconnect() override {
        if (node_) {
            return false;
        }
        std::vector<std::string> paths = panel_nodes();
        paths.insert(paths.begin(), path_);
        for (const std::string& path : paths) {
            if (tree_node_of(path) == identity_ && (identity_ || path == path_) &&
                access(path.c_str(), F_OK) == 0) {
                open_node(path, description_of(info_));
                return true;
            }
        }
        throw_gone();
    }

    st7920_panel panel() override {
        const st7920_panel found = panel_of(get_scene(info_, caller("read")));
        return front_flags_ && !is_in_line_ && !front().is_ours ? with_empty_front(found) : found;
    }

    st7920_panel shown() override {
        if (const std::optional<st7920_panel> front = front_panel()) {
            return *front;
        }
        return panel_of(get_scene(info_, caller("read")));
    }

    st7920_status status() override { return get<st7920_status>(ST7920_IOC_GET_STATUS); }

    Bitmap glass() override {
        if (const std::optional<st7920_panel> front = front_panel()) {
            return glass_of(*front);
        }
        st7920_panel whole = panel_of(get_scene(info_, caller("read")));
        get_framebuffer(whole.shared);
        whole.shared.framebuffer_on = (status().flags & ST7920_STATUS_FRAMEBUFFER_ON) != 0 ? 1 : 0;
        return glass_of(whole);
    }

    void commit(const std::optional<st7920_scene>& changes,
                const std::function<void()>& when_taken) override {
        if (changes && front_flags_) {
            st7920_front front = {*front_flags_, {}, *changes};
            call("change", ST7920_IOC_SET_FRONT, &front);
            is_in_line_ = true;
        } else if (changes) {
            set_scene(info_, *changes, caller("change"));
        }
        when_taken();
        call("update", ST7920_IOC_SYNC);
    }

    // The module does that itself.
    Clock::time_point repair_if_due() override { return Clock::time_point::max(); }

    void refresh() override { call("refresh", ST7920_IOC_REFRESH); }
    void reset() override { call("reset", ST7920_IOC_RESET); }

    std::unique_ptr<Backend> open_front(std::uint32_t flags) override {
        if (!has_front(info_)) {
            throw_module_too_old("show a screen in front");
        }
        // This one's panel may have gone, and another have its node.
        status();
        auto opened = std::make_unique<ModuleBackend>(path_, description_of(info_));
        opened->front_flags_ = flags;
        return opened;
    }

    [[nodiscard]] std::optional<std::uint32_t> front_flags() const override { return front_flags_; }

    FrontState front() override {
        const st7920_status now = status();
        return {.is_held = (now.flags & ST7920_STATUS_FRONT) != 0,
                .is_ours = (now.flags & ST7920_STATUS_IN_FRONT) != 0,
                .holder = static_cast<int>(now.front_pid)};
    }

    // Closing would not do if a forked child has a copy of the descriptor.
    void leave_front() override {
        call("change", ST7920_IOC_DROP_FRONT);
        call("update", ST7920_IOC_SYNC);
    }

    [[nodiscard]] int descriptor() const override { return has_front(info_) ? node_.get() : -1; }

    [[nodiscard]] std::unique_ptr<Controls> controls() const override {
        return wired_controls(identity_);
    }

    int brightness() override { return static_cast<int>(get<__u32>(ST7920_IOC_GET_BRIGHTNESS)); }

    void set_brightness(int percent) override {
        __u32 value = percent;
        call("dim", ST7920_IOC_SET_BRIGHTNESS, &value);
    }

    int read_address() override { return static_cast<int>(get<__u32>(ST7920_IOC_READ_ADDRESS)); }
    void read_ram(st7920_ram_line& line) override { call("read", ST7920_IOC_READ_RAM, &line); }
    struct st7920_selftest self_test() override {
        return get<struct st7920_selftest>(ST7920_IOC_SELFTEST);
    }

private:
    void open_node(const std::string& path, const Description& description) {
        path_ = path;
        constexpr int flags = O_CLOEXEC | O_NOCTTY;
        int fd = open(path.c_str(), O_RDWR | flags);
        // Looking needs no more than permission to read.
        if (fd < 0 && errno == EACCES && !is_writable_) {
            fd = open(path.c_str(), O_RDONLY | flags);
        } else {
            is_writable_ = true;
        }
        Descriptor node(fd);
        st7920_info info{};
        if (!node || ioctl(fd, ST7920_IOC_GET_INFO, &info) < 0) {
            fail(node ? "identify" : "open");
        }
        if (const auto difference = contradiction(info, description)) {
            throw_usage_error(fmt::format("{} is not as described: {}", path, *difference),
                              "the overlay describes it, so change that or drop the option");
        }
        node_ = std::move(node);
        info_ = info;
        is_in_line_ = false;
    }

    [[nodiscard]] st7920_panel panel_of(st7920_scene scene) const {
        st7920_panel panel;
        st7920_panel_init(&panel, &info_);
        // A later module may have modes and parts that this library's core would refuse.
        const st7920_modes modes = std::exchange(scene.modes, {});
        panel.timing = std::exchange(scene.timing, {});
        scene.parts &= ST7920_SCENE_GLYPHS | ST7920_SCENE_ICONS;
        std::ranges::fill(scene.reserved, 0);
        apply_scene(panel, scene);
        panel.shared.modes = modes;
        panel.repair_ms = modes.repair_ms;
        panel.encoding = modes.encoding;
        return panel;
    }

    // Any other failure comes again at the next call.
    std::optional<st7920_panel> front_panel() {
        st7920_front front{};
        if (!has_front(info_) || ioctl(node_.get(), ST7920_IOC_GET_FRONT, &front) < 0) {
            return std::nullopt;
        }
        st7920_panel panel = panel_of(front.scene);
        panel.shared.framebuffer_on = 1;
        return panel;
    }

    [[noreturn]] void fail(const char* verb) const {
        const int error = errno;
        throw_system_error(error, fmt::format("cannot {} {}", verb, path_),
                           cure_by_another_panel(path_).value_or(cure_for_node(error)));
    }

    [[noreturn]] void throw_gone() const {
        throw_error(path_ + " has gone", cure_for_node(ENODEV), ENODEV);
    }

    void call(const char* verb, unsigned command, void* argument = nullptr) {
        while (ioctl(node_.get(), command, argument) < 0) {
            if (errno == ENODEV) {
                // An open node would keep the module from being unloaded.
                node_ = Descriptor();
                throw_gone();
            }
            if (errno != EINTR) {
                fail(verb);
            }
        }
    }

    template <typename Argument>
    [[nodiscard]] Argument get(unsigned command) {
        Argument argument{};
        call("read", command, &argument);
        return argument;
    }

    [[nodiscard]] Ioctl caller(const char* verb) {
        return [this, verb](unsigned command, void* argument) { call(verb, command, argument); };
    }

    void get_framebuffer(st7920_screen& screen) {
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
    /// Which panel this is, unless sysfs is out of sight.
    std::optional<std::filesystem::path> identity_;
    Descriptor node_;
    bool is_writable_ = false;
    st7920_info info_{};
    /// Set for a back end that draws in front.
    std::optional<std::uint32_t> front_flags_;
    bool is_in_line_ = false;
};

}  // namespace

std::unique_ptr<Backend> open_module(const ModuleSpec& spec, const Description& description) {
    return std::make_unique<ModuleBackend>(spec.path, description);
}

}  // namespace st7920
