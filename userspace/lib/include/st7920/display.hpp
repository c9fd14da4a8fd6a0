// SPDX-License-Identifier: MIT
#pragma once

#include <chrono>
#include <cstdint>
#include <initializer_list>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include <st7920/bitmap.hpp>
#include <st7920/device_spec.hpp>
#include <st7920/error.hpp>
#include <st7920/export.hpp>
#include <st7920/knob.hpp>
#include <st7920/panel.hpp>

namespace st7920 {

/// One panel, by way of the kernel module, spidev, GPIO lines or a model in a file.
///
/// Setters check their arguments, throw UsageError for a bad one, and only stage the change.
/// Getters show the panel with the staged changes on top. Nothing reaches the panel until
/// commit(), which sends only what was set, so programs can share a panel by keeping to their own
/// parts of it. A Display is not safe to share between threads. A forked child may go on using it,
/// unless another thread was in one of its calls.
///
/// A call waits out a fault that can pass before it throws: 5 s for a bus error or a full folder,
/// and 20 s for a panel that is unbound or that another program holds up. A panel that comes back
/// is found again, and gets the picture that it had.
class ST7920_API Display {
public:
    using Clock = std::chrono::steady_clock;
    enum class Wake : std::uint8_t { deadline, readable, signal };
    /// Who draws on a front screen: its Display alone, or also all that this process starts.
    enum class FrontFor : std::uint8_t { itself, children };

    /// spidev, gpio and a new sim file remember `description`. If it contradicts what they
    /// remember, spidev and gpio start afresh; a sim file and the kernel module refuse it.
    explicit Display(const DeviceSpec& spec, const Description& description = {});
    /// The same from a spec's text. The default is $ST7920_DEVICE, or else the only /dev/st7920-N.
    static Display open(const std::string& spec = {}, const Description& description = {});
    /// The device nodes of the kernel module's panels, in order.
    static std::vector<std::string> find_panels();

    Display(Display&&) noexcept;
    Display& operator=(Display&&) noexcept;
    /// Drops what was not committed. A front screen ends, and the display shows what comes next.
    ~Display();

    /// Another Display for this panel, with a screen of its own that starts empty, switched on and
    /// lit. Its first commit() joins the line, and from its turn until it is destroyed it shows in
    /// place of the shared screen, and has the knob to itself.
    [[nodiscard]] Display open_front(FrontFor whom = FrontFor::itself) const;
    /// Whether it came from open_front().
    [[nodiscard]] bool is_front() const;
    /// Whether it draws on a front screen that shows: its own, or one that is for children too.
    [[nodiscard]] bool is_in_front() const;
    /// Waits, as wait() does, until this front screen shows. Returns whether it does.
    bool wait_for_turn(Clock::time_point deadline = Clock::time_point::max(),
                       std::initializer_list<int> fds = {});
    /// The process whose front screen shows, or 0 if that is in another container.
    [[nodiscard]] std::optional<int> front_holder() const;
    /// As discard(), but the getters then look at the screen that shows, whoever's that is.
    void look_at_what_shows();

    /// The spec that was opened, with the default filled in.
    [[nodiscard]] const std::string& spec() const;
    [[nodiscard]] const Info& info() const;
    [[nodiscard]] Status status() const;

    /// A whole row of the map.
    [[nodiscard]] std::vector<Cell> cells(int row) const;
    /// The cells must fit in the row. The other half of a wide character that they cut becomes a
    /// space.
    void set_cells(int row, int column, std::span<const Cell> cells);
    /// Spaces with no tag, all over the map.
    void clear_text();

    [[nodiscard]] Bitmap glyph(int slot) const;
    /// `dots` must be 16x16.
    void set_glyph(int slot, const Bitmap& dots);

    [[nodiscard]] Icons icons() const;
    void set_icons(const Icons& icons);

    /// The view's part of the canvas.
    [[nodiscard]] Bitmap canvas() const;
    /// Replaces the canvas under `dots`, whose corner goes to (x, y) of the view. Clipped.
    void draw(const Bitmap& dots, int x = 0, int y = 0);
    /// Like the two above, but on the map: unrotated, and with its hidden part.
    [[nodiscard]] Bitmap canvas_map() const;
    void draw_on_map(const Bitmap& dots, int x = 0, int y = 0);
    /// All dots off, all over the map.
    void clear_canvas();

    [[nodiscard]] Modes modes() const;
    /// The choice stays until text is drawn, or planes are chosen again.
    void set_planes(Planes planes);
    /// The same, but a program that starts drawing on the framebuffer takes the panel back, unless
    /// set_planes() had hidden the framebuffer before.
    void borrow_planes(Planes planes);
    /// Borrows the planes that drawn cells need to be seen, and drawn dots if `needs_canvas`.
    void show_drawing(bool needs_canvas = true);
    /// The hidden planes that a program has drawn on in the last minute. Only the module knows.
    [[nodiscard]] Planes unseen_planes() const;
    /// Tells the handler if the power is not on, so that drawing would not be seen.
    void warn_if_blanked(const WarningHandler& handler) const;
    /// Tells the handler what updates have shown to be wrong: the SPI controller's faults, and a
    /// line that may be wrongly inverted.
    void warn_of_bus_faults(const WarningHandler& handler) const;
    /// From now on, calls tell the handler once of each fault that they try to outlast, and of
    /// each fault of the controller behind spidev. The module has the kernel's log for those.
    void on_new_bus_fault(WarningHandler handler);
    void set_power(Power power);
    void set_backlight(bool on);
    /// In percent. 0 is set_backlight(false), and any other switches it on. The level belongs to
    /// the panel, and not to one screen.
    [[nodiscard]] int brightness() const;
    [[nodiscard]] bool can_dim() const;
    void set_brightness(int percent);
    void set_cursor(CursorStyle style);
    void move_cursor(int row, int column);
    void set_entry(Entry entry);
    void set_shift(int steps);
    void set_scroll(int dots);
    void set_reverse(unsigned lines);
    /// From one second to one hour, or zero for never.
    void set_repair_period(std::chrono::milliseconds period);

    /// Whether the panel has the six calls below: it takes a kernel module with ABI version 2.
    [[nodiscard]] bool has_module_settings() const;
    [[nodiscard]] Conversion conversion() const;
    void set_conversion(Conversion conversion);
    /// Whether the framebuffer's dark pixels turn dots on, instead of its bright ones.
    [[nodiscard]] bool inverted() const;
    void set_inverted(bool inverted);
    [[nodiscard]] NodeEncoding node_encoding() const;
    void set_node_encoding(NodeEncoding encoding);

    [[nodiscard]] Timing timing() const;
    void set_timing(const Timing& timing);

    /// Sends the staged changes and waits until the glass is current. With nothing staged, it
    /// only waits. Signals are held off while the bus is in use.
    void commit();
    /// For a program that runs until it is stopped. During a fault that can pass, commit() neither
    /// waits nor throws: the changes go out later, from a commit, wait() or keep_repaired().
    void keep_going(bool on = true);
    [[nodiscard]] bool keeps_going() const;
    /// Drops the staged changes, and has the getters look at the panel again.
    void discard();

    /// Sleeps until the deadline, a signal handler, or input or end of file on one of `fds`
    /// (negative ones are ignored). Long-running programs should pause only here: without the
    /// kernel module, this is where the panel is repaired. Other programs can use it meanwhile.
    Wake wait(Clock::time_point deadline, std::initializer_list<int> fds = {});
    /// Makes the present wait(), or else the next, return Wake::signal. That ends a marquee, an
    /// animation, a video or a dialog too. This alone may be called from a handler or from another
    /// thread.
    void interrupt() noexcept;
    /// For a program that pauses elsewhere: starts or stops a thread that does the repair, and
    /// brings the picture back after a fault. A child gets its own at its first commit() or wait().
    void keep_repaired(bool on = true);

    // The rest acts at once, on what has been committed.

    [[nodiscard]] bool has_knob() const;
    /// Waits, as wait() does, for the next thing that is done with the knob. Things are kept from
    /// the first call of this or fileno(), except while another program's screen is in front.
    std::optional<KnobEvent> input(Clock::time_point deadline = Clock::time_point::max());
    /// For an event loop: when this is readable, call input(Clock::now()).
    [[nodiscard]] int fileno();
    /// Does that with the knob of a sim: panel. Here a turn may have many clicks.
    void work_knob(const KnobEvent& event);
    [[nodiscard]] bool has_beeper() const;
    /// Returns when the short tone is over.
    void beep();

    /// What the view shows. A similar font stands in for the ROM.
    [[nodiscard]] Bitmap glass() const;
    /// Sends all modes and memory again.
    void refresh();
    /// Pulses the reset pin and restores everything. Needs Info::has_reset.
    void reset();
    /// These three ask the chip itself, and need Info::can_read.
    [[nodiscard]] int read_address();
    [[nodiscard]] RamLine read_ram(Ram ram, int line);
    [[nodiscard]] SelfTest self_test();

private:
    friend void pass_interruptions(Display& from, Display& to);
    friend std::uint32_t& frame_background(Display& display);
    struct Impl;
    explicit Display(std::unique_ptr<Impl> impl);

    std::unique_ptr<Impl> impl_;
};

}  // namespace st7920
