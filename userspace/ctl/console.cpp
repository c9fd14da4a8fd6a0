// SPDX-License-Identifier: MIT
// console on and off: the kernel's framebuffer console on the panel.
#include <fcntl.h>
#include <fmt/core.h>
#include <linux/fb.h>
#include <linux/kd.h>
#include <linux/vt.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "commands.hpp"
#include "console_font.hpp"
#include "session.hpp"
#include "sysfs.hpp"

namespace st7920::ctl {
namespace {

class DeviceNode {
public:
    DeviceNode(std::string path, const char* cure)
        : path_(std::move(path)), fd_(open(path_.c_str(), O_RDWR | O_NOCTTY | O_CLOEXEC)) {
        if (fd_ < 0) {
            const int error = errno;
            throw_system_error(error, "cannot open " + path_, cure);
        }
    }
    DeviceNode(const DeviceNode&) = delete;
    DeviceNode& operator=(const DeviceNode&) = delete;
    ~DeviceNode() { close(fd_); }

    template <typename Argument>
    void call(unsigned long command, Argument argument, const char* purpose) const {
        if (ioctl(fd_, command, argument) < 0) {
            const int error = errno;
            throw_system_error(
                error, fmt::format("cannot {} through {}", purpose, path_),
                error == EPERM ? "use sudo" : "the terminal must be in text mode, under fbcon");
        }
    }

private:
    std::string path_;
    int fd_;
};

// A panel's /dev/fbN, and fbcon's table of which terminal shows on which.
class Framebuffer {
public:
    explicit Framebuffer(const Display& display)
        : number_(find(display)),
          node_(fmt::format("/dev/fb{}", number_), "join the group 'video', or use sudo") {}

    [[nodiscard]] int number() const { return number_; }

    [[nodiscard]] bool has_terminal(int terminal) const {
        fb_con2fbmap map = {static_cast<__u32>(terminal), 0};
        node_.call(FBIOGET_CON2FBMAP, &map, "find the console");
        return map.framebuffer == static_cast<__u32>(number_);
    }

    void move_terminal(int terminal, int framebuffer) const {
        fb_con2fbmap map = {static_cast<__u32>(terminal), static_cast<__u32>(framebuffer)};
        node_.call(FBIOPUT_CON2FBMAP, &map, "move the console");
    }

    void unblank() const { node_.call(FBIOBLANK, FB_BLANK_UNBLANK, "unblank the console"); }

private:
    static int find(const Display& display) {
        if (display.info().driver != Driver::kernel) {
            throw Error(
                fmt::format("{} cannot show the console; that takes the kernel module, which "
                            "'sudo st7920-overlay enable' sets up",
                            display.spec()));
        }
        struct stat node {};
        stat(display.spec().c_str(), &node);
        const std::vector<int> numbers = framebuffers_of(
            fmt::format("/sys/dev/char/{}:{}/device", major(node.st_rdev), minor(node.st_rdev)));
        if (numbers.empty()) {
            throw Error(fmt::format("{} has no /dev/fbN; the kernel needs DRM_FBDEV_EMULATION",
                                    display.spec()));
        }
        return numbers.front();
    }

    int number_;
    DeviceNode node_;
};

int foreground_terminal() {
    const std::string name = first_line_of("/sys/class/tty/tty0/active");
    if (!name.starts_with("tty")) {
        throw Error("there are no virtual terminals; the kernel needs CONFIG_VT");
    }
    return parse_integer(name.substr(3), 1, MAX_NR_CONSOLES);
}

void set_font(const DeviceNode& terminal, ConsoleFont font) {
    console_font_op operation = {.op = KD_FONT_OP_SET,
                                 .flags = 0,
                                 .width = static_cast<unsigned>(font.cell.width),
                                 .height = static_cast<unsigned>(font.cell.height),
                                 .charcount = ConsoleFont::glyph_count,
                                 .data = font.rows.data()};
    terminal.call(KDFONTOP, &operation, "load the font");

    std::vector<unipair> pairs;
    for (unsigned short index = 0; index < ConsoleFont::glyph_count; ++index) {
        if (font.characters[index] != 0) {
            pairs.push_back({static_cast<unsigned short>(font.characters[index]), index});
        }
    }
    unimapinit advice{};
    terminal.call(PIO_UNIMAPCLR, &advice, "clear the font's character map");
    unimapdesc map = {static_cast<unsigned short>(pairs.size()), pairs.data()};
    terminal.call(PIO_UNIMAP, &map, "load the font's character map");
}

struct ConsoleArguments {
    std::optional<std::string> font;
    std::optional<int> terminal;
};

void console_on(Display& display, const ConsoleArguments& arguments) {
    // Whatever can be refused comes before the first change.
    const Framebuffer framebuffer(display);
    const int foreground = foreground_terminal();
    const int number = arguments.terminal.value_or(foreground);
    const auto font =
        arguments.font ? std::optional(ConsoleFont::load(*arguments.font)) : std::nullopt;
    std::optional<DeviceNode> terminal;
    if (font || number != foreground) {
        terminal.emplace(fmt::format("/dev/tty{}", number), "use sudo");
    }

    // The kernel draws only the terminal that is in front.
    if (terminal && number != foreground) {
        terminal->call(VT_ACTIVATE, number, "switch terminals");
    }
    if (!framebuffer.has_terminal(number)) {
        framebuffer.move_terminal(number, framebuffer.number());
    }
    if (terminal && font) {
        set_font(*terminal, *font);
    }
    if (!display.status().framebuffer_on) {
        framebuffer.unblank();
    }
    display.set_planes({.framebuffer = true});
    display.set_shift(0);
    display.set_scroll(0);
    display.set_reverse(0);
    display.set_power(Power::on);
    display.commit();
}

// One that is not an ST7920's.
std::optional<int> main_framebuffer() {
    for (int number = 0; number < FB_MAX; ++number) {
        const Path entry = fmt::format("/sys/class/graphics/fb{}", number);
        if (is_present(entry) && !is_present(entry / "device/st7920")) {
            return number;
        }
    }
    return std::nullopt;
}

void console_off(Display& display) {
    const Framebuffer framebuffer(display);
    if (const std::optional<int> other = main_framebuffer()) {
        for (int terminal = 1; terminal <= MAX_NR_CONSOLES; ++terminal) {
            if (framebuffer.has_terminal(terminal)) {
                framebuffer.move_terminal(terminal, *other);
            }
        }
    }
    display.set_planes({.text = true, .canvas = true});
    display.commit();
}

}  // namespace

void add_console_commands(Command& tool) {
    Command& console =
        tool.command("console", "Put the Linux console on the panel, or take it off");
    console.describe("This needs the kernel module.")
        .example("sudo st7920-ctl console on --font 4x6", "Get 10 rows of 32 characters");

    Command& on = console.command("on", "Show the console");
    on.describe(
          "Text and pictures are hidden, not erased. If the terminal is on another screen, it "
          "moves to the panel. The fonts come from the package xfonts-base.")
        .example("st7920-ctl console on", "Bring the console back after 'text'")
        .example("sudo st7920-ctl console on --vt 2 --font 5x8", "Give the panel tty2");
    auto& arguments = on.arguments<ConsoleArguments>();
    on.word(
        "--font", ConsoleFont::names(),
        [&arguments](std::size_t index) { arguments.font = ConsoleFont::names()[index]; },
        "Load a small font; on 128x64 these give 32x10, 25x8 and 21x8 characters");
    on.integer("--vt", "N", arguments.terminal, 1, MAX_NR_CONSOLES,
               "Switch to this terminal (default: the one in front)");
    on.on_run([&arguments](Session& session) { console_on(session.display(), arguments); });

    console.command("off", "Show text and pictures instead")
        .describe("If there is another screen, the panel's terminals move there.")
        .example("st7920-ctl console off", "Give the console back to HDMI")
        .on_run([](Session& session) { console_off(session.display()); });
}

}  // namespace st7920::ctl
