// SPDX-License-Identifier: MIT
// The transport of spidev:, through the kernel's spidev driver.
#include <endian.h>
#include <fcntl.h>
#include <fmt/core.h>
#include <linux/spi/spidev.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>

#include <st7920/error.hpp>

#include "backend/transport/gpio_chip.hpp"
#include "backend/transport/gpio_lines.hpp"
#include "backend/transport/transport.hpp"
#include "base/descriptor.hpp"
#include "base/device_nodes.hpp"

namespace st7920 {
namespace {

// spidev copies a message into a buffer of this size by default, where it pads each transfer to
// the alignment for DMA. That is at most 128 bytes, on arm64.
constexpr unsigned spidev_buffer_size = 4096;
constexpr unsigned spidev_alignment = 128;

constexpr const char* spidev_overlay_cure =
    "on a Raspberry Pi, enable it with 'sudo st7920-overlay enable spidev'";

// The most that the binding allows. A board's own spidev node has its controller's limit instead.
constexpr std::uint32_t fastest_described_hz = 2'500'000;

// The node's spi-max-frequency, to which spidev does not hold a transfer that names its own clock.
// A device that cannot be opened is reported once there is something to send.
std::uint32_t described_max_hz(const std::string& path) {
    const Descriptor device(open(path.c_str(), O_RDONLY | O_NOCTTY | O_CLOEXEC));
    std::uint32_t hz = 0;
    if (!device || ioctl(device.get(), SPI_IOC_RD_MAX_SPEED_HZ, &hz) < 0 || hz == 0 ||
        hz > fastest_described_hz) {
        return default_max_hz;
    }
    return std::min(hz, ST7920_SERIAL_MAX_HZ);
}

std::uint32_t described_max_transfer(const std::optional<std::filesystem::path>& node) {
    if (node) {
        const Descriptor property(
            open((*node / "sitronix,max-transfer-bytes").c_str(), O_RDONLY | O_CLOEXEC));
        if (std::uint32_t cell = 0; property && read(property.get(), &cell, 4) == 4) {
            return std::max<std::uint32_t>(be32toh(cell), ST7920_SERIAL_OP_BYTES);
        }
    }
    return ST7920_SERIAL_TRANSFER_BYTES;
}

// A device keeps the mode that the last program gave it, so that counts only where the device tree
// is out of sight, as in a container.
bool is_described_as_mode_3(const std::optional<std::filesystem::path>& node,
                            const Descriptor& device) {
    if (std::error_code ignored; node) {
        return exists(*node / "spi-cpol", ignored) && exists(*node / "spi-cpha", ignored);
    }
    std::uint8_t mode = 0;
    return ioctl(device.get(), SPI_IOC_RD_MODE, &mode) == 0 && (mode & SPI_MODE_3) == SPI_MODE_3;
}

class SpidevConnection : public SerialConnection {
public:
    SpidevConnection(const SpidevSpec& spec, const std::optional<std::filesystem::path>& node,
                     std::uint32_t max_hz, std::uint32_t max_transfer, std::uint32_t faults,
                     std::uint32_t& min_hz)
        : SerialConnection(max_hz, max_transfer),
          min_hz_(min_hz),
          path_(spec.path),
          reset_(spec.reset, true),
          device_(open(path_.c_str(), O_RDWR | O_NOCTTY | O_CLOEXEC)) {
        if (!device_) {
            const int error = errno;
            throw_system_error(
                error, "cannot open " + path_,
                error == EACCES ? "join the group 'spi', or use sudo" : spidev_overlay_cure);
        }
        const bool too_fast = (faults & ST7920_STATUS_TOO_FAST) != 0;
        pacer_ = st7920_pacer{.by_delays = too_fast, .trials = 0, .in_trial = false};
        const std::uint8_t mode = is_described_as_mode_3(node, device_) ? SPI_MODE_3 : SPI_MODE_0;
        // Only a controller's own chip select heeds the flag; the device tree rules one on a GPIO.
        // A controller that refuses it still works with the panel's CS tied high. It is not
        // asked again, since the kernel logs each refusal.
        has_cs_high_ = (faults & ST7920_STATUS_NO_CS_HIGH) == 0 && set_mode(mode | SPI_CS_HIGH);
        if (!has_cs_high_ && !set_mode(mode)) {
            const int error = errno;
            throw_system_error(error, fmt::format("cannot set SPI mode {} on {}", mode, path_),
                               "name a /dev/spidevB.C device");
        }
    }

    void set_reset(bool asserted) override { reset_.drive(!asserted); }

    [[nodiscard]] std::uint32_t faults() const override {
        return (pacer_ && pacer_->by_delays ? ST7920_STATUS_TOO_FAST : 0) |
               (has_cs_high_ ? 0 : ST7920_STATUS_NO_CS_HIGH);
    }

private:
    bool set_mode(std::uint8_t mode) { return ioctl(device_.get(), SPI_IOC_WR_MODE, &mode) == 0; }

    [[nodiscard]] unsigned room_for(const st7920_serial_message& message) const override {
        unsigned bytes = 0;
        unsigned free = spidev_buffer_size;
        for (const st7920_serial_transfer& transfer : std::span(message.transfers, message.count)) {
            if (transfer.length > free) {
                return bytes + free;
            }
            bytes += transfer.length;
            free -= DIV_ROUND_UP(transfer.length, spidev_alignment) * spidev_alignment;
        }
        return bytes;
    }

    [[nodiscard]] std::uint32_t min_hz() const override { return min_hz_; }

    // spidev does not tell the controller's slowest clock, but the kernel refuses a message that
    // goes below it before sending any of it. Returns false if no faster clock is left to try.
    bool raise_min_hz(const st7920_serial_message& refused) {
        const std::uint32_t slowest = std::ranges::min(std::span(refused.transfers, refused.count),
                                                       {}, &st7920_serial_transfer::hz)
                                          .hz;
        const std::uint32_t fastest = std::min(max_hz(), ST7920_SERIAL_MAX_HZ);
        if (slowest >= fastest) {
            return false;
        }
        min_hz_ = std::min(slowest + slowest / 8 + 1, fastest);
        // The message before left part of its last gap to the slower clock.
        pause(std::chrono::nanoseconds(std::uint64_t{8} * ST7920_SERIAL_OP_BYTES *
                                       ST7920_SECOND_NS / ST7920_SERIAL_SLOW_HZ));
        return true;
    }

    bool send_message(const st7920_serial_message& message) override {
        std::vector<spi_ioc_transfer> transfers;
        const u8* bytes = message.bytes;
        for (const st7920_serial_transfer& framed : std::span(message.transfers, message.count)) {
            spi_ioc_transfer& transfer = transfers.emplace_back();
            transfer.tx_buf = reinterpret_cast<std::uintptr_t>(bytes);
            transfer.len = framed.length;
            transfer.speed_hz = framed.hz;
            transfer.delay_usecs = framed.delay_us;
            transfer.bits_per_word = 8;
            bytes += framed.length;
        }
        // SPI_IOC_MESSAGE(), which takes only a constant in C++.
        const auto command =
            _IOC(_IOC_WRITE, SPI_IOC_MAGIC, 0, transfers.size() * sizeof(spi_ioc_transfer));
        if (ioctl(device_.get(), command, transfers.data()) >= 0) {
            return true;
        }
        const int error = errno;
        if (error == EINVAL && raise_min_hz(message)) {
            return false;
        }
        throw_system_error(error, "cannot send to " + path_,
                           error == EINVAL
                               ? "if the controller cannot run so slowly, raise the speed"
                               : "see 'dmesg'; the next command sends what is missing");
    }

    std::uint32_t& min_hz_;
    std::string path_;
    OptionalLine reset_;
    Descriptor device_;
    bool has_cs_high_ = false;
};

}  // namespace

Transport make_transport(const SpidevSpec& spec) {
    const std::string name =
        device_name(spec.path, cure_by_another_panel(spec.path).value_or(spidev_overlay_cure));
    const std::uint32_t max_hz = spec.max_hz ? *spec.max_hz : described_max_hz(spec.path);
    const auto node = tree_node_of(spec.path);
    const std::uint32_t max_transfer =
        spec.max_transfer ? *spec.max_transfer : described_max_transfer(node);
    SpidevSpec found = spec;
    if (spec.reset) {
        found.reset = find_gpio_line(
            *spec.reset,
            spec.chip.empty() ? find_header_chip().value_or("/dev/gpiochip0") : spec.chip);
    }
    return {.state_file = name,
            .wiring = Wiring{.max_hz = max_hz, .has_reset = spec.reset.has_value()},
            .connect =
                [found, node, max_hz, max_transfer,
                 min_hz = std::uint32_t{0}](const PanelState& state) mutable {
                    return std::make_unique<SpidevConnection>(found, node, max_hz, max_transfer,
                                                              state.status.flags, min_hz);
                },
            .tree_node = node};
}

}  // namespace st7920
