// SPDX-License-Identifier: MIT
// console on and off: the kernel's framebuffer console on the panel.
#include <fmt/core.h>
#include <linux/fb.h>
#include <linux/vt.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include <fstream>

#include "commands/commands.hpp"
#include "system/sysfs.hpp"
#include "system/terminal.hpp"

namespace st7920::ctl {
namespace {

// A panel's /dev/fbN, and fbcon's table of which terminal shows on which.
class Framebuffer {
public:
    explicit Framebuffer(const Display& display)
        : number_(find(display)),
          node_(fmt::format("/dev/fb{}", number_), "join the group 'video', or use sudo") {}

    [[nodiscard]] int number() const { return number_; }

    /// The number of the one that has this terminal.
    [[nodiscard]] int of_terminal(int terminal) const {
        fb_con2fbmap map = {static_cast<__u32>(terminal), 0};
        node_.call(FBIOGET_CON2FBMAP, &map, "find the console");
        return static_cast<int>(map.framebuffer);
    }
    [[nodiscard]] bool has_terminal(int terminal) const { return of_terminal(terminal) == number_; }

    void move_terminal(int terminal, int framebuffer) const {
        fb_con2fbmap map = {static_cast<__u32>(terminal), static_cast<__u32>(framebuffer)};
        node_.call(FBIOPUT_CON2FBMAP, &map, "move the console");
    }

    void unblank() const { node_.call(FBIOBLANK, FB_BLANK_UNBLANK, "unblank the console"); }

private:
    static int find(const Display& display) {
        if (display.info().driver != Driver::kernel) {
            throw_error(fmt::format("{} cannot show the console", display.spec()),
                        "that takes the kernel module, which 'sudo st7920-overlay enable' sets up");
        }
        struct stat node {};
        stat(display.spec().c_str(), &node);
        const std::vector<int> numbers = framebuffers_of(
            fmt::format("/sys/dev/char/{}:{}/device", major(node.st_rdev), minor(node.st_rdev)));
        if (numbers.empty()) {
            throw_error(fmt::format("{} has no /dev/fbN", display.spec()),
                        "the kernel needs DRM_FBDEV_EMULATION");
        }
        return numbers.front();
    }

    int number_;
    DeviceNode node_;
};

// When the screen that had the console goes, fbcon lets go of every terminal, though its table may
// go on to name the panel. This is the switch that brings it back, or empty if it is on.
Path fbcon_switch() {
    for (const Path& driver : entries_of("/sys/class/vtconsole", "vtcon")) {
        if (first_line_of(driver / "name").ends_with("frame buffer device") &&
            first_line_of(driver / "bind") == "0") {
            return driver / "bind";
        }
    }
    return {};
}

[[noreturn]] void refuse_graphical(int number, const char* advice) {
    throw_error(fmt::format("tty{} is in use by a desktop or another graphical program", number),
                advice, EBUSY);
}

struct ConsoleArguments {
    std::optional<std::string> font;
    std::optional<int> terminal;
};

void console_on(Display& display, const ConsoleArguments& arguments) {
    // Whatever can be refused comes before the first change.
    const Framebuffer framebuffer(display);
    const int foreground = Terminal::foreground();
    const int number = arguments.terminal.value_or(foreground);
    const bool on_panel = framebuffer.has_terminal(number);
    const auto font =
        arguments.font ? std::optional(ConsoleFont::load(*arguments.font)) : std::nullopt;
    std::optional<Terminal> terminal;
    if (font || number != foreground || Terminal::is_within_reach(number)) {
        terminal.emplace(number);
    }
    if ((font || !on_panel) &&
        (terminal ? terminal->is_graphical() : Terminal::has_desktop(number))) {
        refuse_graphical(number, "name a text terminal, as with --vt 2");
    }
    if (number != foreground && Terminal::is_within_reach(foreground) &&
        Terminal(foreground).holds_the_screen()) {
        refuse_graphical(foreground, "it lets no other terminal in front, so end it first");
    }

    if (terminal && (font || !on_panel)) {
        terminal->save_font(on_panel);
    }
    // The kernel draws only the terminal that is in front.
    if (terminal && number != foreground) {
        terminal->bring_to_front();
    }
    if (!on_panel) {
        framebuffer.move_terminal(number, framebuffer.number());
    }
    if (const Path bind = fbcon_switch();
        !bind.empty() && !(std::ofstream(bind) << 1 << std::flush)) {
        throw_error("the kernel's console is on no screen", "use sudo to bring it back", EPERM);
    }
    if (terminal && font) {
        terminal->set_font(*font);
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

void give_font_back(int number) {
    if (Terminal::is_within_reach(number)) {
        if (const Terminal terminal(number); !terminal.is_graphical()) {
            terminal.restore_font();
        }
    }
}

void console_off(Display& display) {
    const Framebuffer framebuffer(display);
    display.borrow_planes({.text = true, .canvas = true});
    display.commit();

    const std::optional<int> other = main_framebuffer();
    for (int number = 1; other && number <= MAX_NR_CONSOLES; ++number) {
        const bool moves = framebuffer.has_terminal(number);
        if (moves) {
            framebuffer.move_terminal(number, *other);
        }
        if (moves ||
            (Terminal::has_saved_font(number) && framebuffer.of_terminal(number) == *other)) {
            give_font_back(number);
        }
        if (moves && Terminal::has_saved_font(number)) {
            report(
                fmt::format("tty{} still has the panel's font; run this again with sudo, while "
                            "that terminal shows text",
                            number));
        }
    }
}

}  // namespace

void add_console_command(Command& tool) {
    Command& console =
        tool.command("console", "Put the Linux console on the panel, or take it off");
    console.describe("This needs the kernel module.")
        .example("sudo st7920-ctl console on --font 4x6", "Get 10 rows of 32 characters");

    Command& on = console.command("on", "Show the console");
    on.describe(
          "Text and pictures are hidden, not erased. If the terminal is on another screen, it "
          "moves to the panel, unless a desktop is using it. The fonts come from the package "
          "xfonts-base.")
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
        .describe(
            "If there is another screen, the panel's terminals move there and get their fonts "
            "back.")
        .example("st7920-ctl console off", "Give the console back to HDMI")
        .on_run([](Session& session) { console_off(session.display()); });
}

}  // namespace st7920::ctl
