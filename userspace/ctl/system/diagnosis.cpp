// SPDX-License-Identifier: MIT
#include "system/diagnosis.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <map>

#include "cli/output.hpp"
#include "system/faults.hpp"
#include "system/module_check.hpp"

namespace st7920::ctl {
namespace {

bool is_panel_node(const Path& node) {
    // The property is a list of strings, each ending in a NUL.
    return ('\0' + contents_of(node / "compatible"))
               .find(std::string_view("\0sitronix,st7920\0", 17)) != std::string::npos;
}

bool is_enabled(const Path& node) {
    const std::string status = first_line_of(node / "status");
    return status.empty() || status.starts_with("ok");
}

void find_panel_nodes(const Path& node, std::vector<Path>& found) {
    if (is_panel_node(node)) {
        found.push_back(node);
    }
    // An entry knows its own type, which spares a look at each of thousands of properties.
    std::error_code ignored;
    for (const auto& child : std::filesystem::directory_iterator(node, ignored)) {
        if (!child.is_symlink(ignored) && child.is_directory(ignored)) {
            find_panel_nodes(child, found);
        }
    }
}

// The nodes on the same chip select as `node`, itself among them.
std::vector<Path> nodes_at_address_of(const Path& node) {
    const std::string address = contents_of(node / "reg");
    std::vector<Path> nodes = entries_of(node.parent_path());
    std::erase_if(nodes, [&](const Path& other) {
        return address.empty() || contents_of(other / "reg") != address;
    });
    return nodes;
}

std::map<Path, Path> devices_by_node(const Path& root) {
    std::map<Path, Path> devices;
    for (const char* bus : {"sys/bus/spi/devices", "sys/bus/platform/devices"}) {
        for (const Path& device : entries_of(root / bus)) {
            devices.emplace(target_of(device / "of_node"), device);
        }
    }
    return devices;
}

std::string driver_of(const Path& device) {
    return device.empty() ? "" : target_of(device / "driver").filename().string();
}

// "0.1" for /dev/spidev0.1, or for a link to it.
std::string spidev_address(const Path& node) {
    const Path target = target_of(node);
    const std::string device = target.empty() ? node : target;
    return device.substr(device.find_last_not_of("0123456789.") + 1);
}

// The machine's name, if it is known to be no Raspberry Pi.
std::string other_board(const Path& tree) {
    const std::string model = tree.empty() ? "" : first_line_of(tree / "model");
    return model.starts_with("Raspberry Pi") ? "" : model;
}

// A cs-gpios that starts with zeros leaves those chip selects to the controller.
bool has_own_chip_select(const Path& node) {
    const std::string gpios = contents_of(node.parent_path() / "cs-gpios");
    const std::string address = contents_of(node / "reg");
    return !address.empty() &&
           gpios.find_first_not_of('\0') / 4 > static_cast<unsigned char>(address.back());
}

class SystemExamination {
public:
    SystemExamination(Diagnosis& diagnosis, Path root)
        : diagnosis_(diagnosis),
          root_(std::move(root)),
          tree_(target_of(root_ / "sys/firmware/devicetree/base")),
          other_board_(other_board(tree_)) {}

    /// Only the one with that text node, such as "st7920-0", if there is one.
    std::vector<std::string> examine_panels(const std::string& text_node) {
        const Path named = root_ / "sys/class/st7920" / text_node / "device";
        if (const Path node = target_of(named / "of_node"); !node.empty()) {
            examine_panel(node, target_of(named), examine_module(diagnosis_, root_));
            return usable_nodes_;
        }
        devices_ = devices_by_node(root_);
        std::vector<Path> nodes;
        if (!tree_.empty()) {
            find_panel_nodes(tree_, nodes);
            std::sort(nodes.begin(), nodes.end());
        }
        bool found_spidev = false;
        std::vector<Path> enabled;
        for (const Path& node : nodes) {
            if (is_enabled(node)) {
                enabled.push_back(node);
            } else {
                found_spidev |= examine_spidev_in_place_of(node);
            }
        }
        if (enabled.empty() && !found_spidev) {
            explain_missing_overlay();
        }
        const bool has_module =
            (!enabled.empty() || !found_spidev) && examine_module(diagnosis_, root_);
        for (const Path& node : enabled) {
            examine_panel(node, device_of(node), has_module);
        }
        return usable_nodes_;
    }

    void examine_spidev(const std::string& address) {
        const Path device = target_of(root_ / "sys/bus/spi/devices" / ("spi" + address));
        if (driver_of(device) != "spidev") {
            diagnosis_.problem(device.empty()
                                   ? fmt::format("There is no SPI device {}", address)
                                   : fmt::format("spi{} does not belong to spidev", address),
                               cure_for_tree("Run 'sudo st7920-overlay enable spidev' and reboot.",
                                             "Enable spidev in the device tree"));
            return;
        }
        examine_spi(device);
        examine_access("spidev" + address, "spi");
    }

private:
    /// Only a Raspberry Pi has st7920-overlay to change its device tree.
    [[nodiscard]] std::string cure_for_tree(const char* on_a_pi, const char* elsewhere) const {
        return other_board_.empty()
                   ? on_a_pi
                   : fmt::format(
                         "{}. This is no Raspberry Pi ({}), so see other-boards.md in the manual.",
                         elsewhere, other_board_);
    }

    [[nodiscard]] std::string tree_name(const Path& node) const {
        return "/" + node.lexically_relative(tree_).string();
    }

    [[nodiscard]] Path device_of(const Path& node) const {
        const auto found = devices_.find(node);
        return found == devices_.end() ? Path() : target_of(found->second);
    }

    bool examine_spidev_in_place_of(const Path& node) {
        for (const Path& sibling : nodes_at_address_of(node)) {
            if (const Path device = device_of(sibling); driver_of(device) == "spidev") {
                const std::string address = device.filename().string().substr(3);
                diagnosis_.note(
                    fmt::format("The overlay gives the panel on spi{} to spidev", address),
                    fmt::format("Name it with --device spidev:{}", address));
                examine_spidev(address);
                return true;
            }
        }
        return false;
    }

    void explain_missing_overlay() {
        for (const char* file : {"boot/firmware/config.txt", "boot/config.txt"}) {
            if (other_board_.empty() &&
                ('\n' + contents_of(root_ / file)).find("\ndtoverlay=st7920") !=
                    std::string::npos) {
                diagnosis_.problem(
                    fmt::format("/{} names the overlay, but the device tree has no panel", file),
                    "Reboot. If that was done, 'st7920-overlay show' checks the line and its "
                    "section.");
                return;
            }
        }
        diagnosis_.problem(
            "The device tree has no ST7920 panel",
            cure_for_tree("On a Raspberry Pi, run 'sudo st7920-overlay enable' and reboot.",
                          "Add one with an overlay"));
    }

    void examine_panel(const Path& node, const Path& device, bool has_module) {
        if (device.empty()) {
            diagnosis_.problem(
                fmt::format("The kernel made no device for {}", tree_name(node)),
                is_enabled(node.parent_path())
                    ? "Its bus may have no driver, or its chip select another user; see 'dmesg'."
                    : "Its SPI controller is disabled. " +
                          cure_for_tree("Run 'sudo st7920-overlay enable' and reboot.",
                                        "Enable it in the overlay"));
            if (is_present(node / "spi-cs-high") && !is_present(node.parent_path() / "cs-gpios")) {
                diagnosis_.note("Some SPI controllers refuse an active-high chip select",
                                "If 'dmesg' says \"can't be active-high\" or \"unsupported mode "
                                "bits 4\", take spi-cs-high out of the device tree and tie the "
                                "panel's CS pin high.");
            }
            return;
        }
        const std::string name = device.filename();
        diagnosis_.fine(fmt::format("The device tree has a panel: {}", name));
        if (name.starts_with("spi")) {
            examine_spi(device);
        }
        const std::vector<Path> text_nodes = entries_of(device / "st7920", "st7920-");
        if (!text_nodes.empty()) {
            examine_nodes(device, text_nodes.front().filename());
        } else if (has_module) {
            diagnosis_.problem(fmt::format("The module has not taken {}", name),
                               "'dmesg | grep st7920' names the property or pin at fault.");
        }
    }

    void examine_spi(const Path& device) {
        examine_chip_select(device);
        const std::string name = device.filename();
        for (const Path& other :
             entries_of(root_ / "sys/bus/spi/devices", name.substr(0, name.find('.') + 1))) {
            const std::string driver = driver_of(other);
            if (other.filename() == name || driver.empty()) {
                continue;
            }
            const std::string fact = fmt::format("{} shares its bus with {} ({})", name,
                                                 other.filename().string(), driver);
            if (driver == "spidev") {
                diagnosis_.note(fact, "That is harmless as long as no program uses it.");
            } else {
                diagnosis_.problem(
                    fact, "The chip reacts to traffic even when deselected. " +
                              cure_for_tree("Move it, as with 'sudo st7920-overlay enable spi1-0'.",
                                            "Give it a bus of its own"));
            }
        }
    }

    [[nodiscard]] bool has_refused_cs_high(const Path& device) const {
        const std::vector<Path> nodes = entries_of(device / "st7920", "st7920-");
        try {
            return root_ == "/" && !nodes.empty() &&
                   find_fault(Display::open("/dev" / nodes.front().filename()),
                              Warning::Kind::no_cs_high);
        } catch (const Error&) {
            // examine_access() tells why.
            return false;
        }
    }

    // gpiolib goes by the first node with the address, enabled or not. sysfs has lost their order.
    void examine_chip_select(const Path& device) {
        const std::string name = device.filename();
        const Path node = target_of(device / "of_node");
        const std::string cure = cure_for_tree(
            "Use the overlay ('sudo st7920-overlay enable'), or tie the panel's CS pin high.",
            "Add spi-cs-high to its node, or tie the panel's CS pin high");
        // A Raspberry Pi's controller turns even its own chip selects into GPIO lines.
        if (!other_board_.empty() && driver_of(device) == "spidev" && has_own_chip_select(node)) {
            diagnosis_.fine(fmt::format(
                "The chip select of {} is the controller's own, so st7920-ctl asks for active high",
                name));
            return;
        }
        // Adding spi-cs-high would then lose the device. The panel's own examination has the cure.
        if (has_refused_cs_high(device)) {
            return;
        }
        if (node.empty() || !is_present(node / "spi-cs-high")) {
            diagnosis_.problem(
                fmt::format("The chip select of {} is active low, and the chip's is active high",
                            name),
                cure);
            return;
        }
        for (const Path& rival : nodes_at_address_of(node)) {
            if (!is_present(rival / "spi-cs-high")) {
                diagnosis_.note(fmt::format("{} lacks spi-cs-high, and may make the chip select of "
                                            "{} active low",
                                            tree_name(rival), name),
                                cure);
                return;
            }
        }
        diagnosis_.fine(fmt::format("The chip select of {} is active high", name));
    }

    void examine_nodes(const Path& device, const std::string& text_node) {
        std::vector<std::string> nodes = {"/dev/" + text_node};
        for (const int number : framebuffers_of(device)) {
            nodes.push_back(fmt::format("/dev/fb{}", number));
        }
        for (const Path& card : entries_of(device / "drm", "card")) {
            nodes.push_back("/dev/dri/" + card.filename().string());
        }
        diagnosis_.fine(fmt::format("{} is {}", device.filename().string(), join(nodes, ", ")));

        for (const Path& other : entries_of(root_ / "sys/class/graphics", "fb")) {
            if (other.filename() != "fbcon" && !is_present(other / "device/st7920")) {
                diagnosis_.note(
                    fmt::format("/dev/{} is another screen ({})", other.filename().string(),
                                first_line_of(other / "name")),
                    "The console may be there; 'st7920-ctl console on' moves it.");
            }
        }
        examine_numbering(device);
        if (examine_access(text_node, "video")) {
            usable_nodes_.push_back(nodes.front());
        }
    }

    // vc4 frees fb0 before it takes that number anew, unless the device tree reserves it.
    void examine_numbering(const Path& device) {
        if (is_present(tree_ / "aliases/drm-fb0")) {
            diagnosis_.fine("/dev/fb0 and the console are reserved for the main screen");
        } else if (is_present(root_ / "sys/bus/platform/drivers/vc4-drm")) {
            diagnosis_.note(
                is_present(device / "graphics/fb0")
                    ? "The panel has taken /dev/fb0, and with it the console, from HDMI"
                    : "On some boots the panel can take /dev/fb0, and the console, from HDMI",
                "Unless you want that, run 'sudo st7920-overlay enable' again with the panel's "
                "parameters and reboot: it adds dtparam=drm_fb0_vc4.");
        }
    }

    bool examine_access(const std::string& name, const char* group) {
        if (access((root_ / "dev" / name).c_str(), R_OK | W_OK) == 0) {
            return true;
        }
        if (errno == ENOENT) {
            diagnosis_.problem(fmt::format("/dev/{} is missing", name),
                               "Mount devtmpfs on /dev, or pass the node into this container.");
        } else {
            diagnosis_.problem(
                fmt::format("You may not write to /dev/{}", name),
                fmt::format("Run 'sudo adduser $USER {0}' and log in again. If the node's group is "
                            "not {0}, its udev rule is not installed.",
                            group));
        }
        return false;
    }

    Diagnosis& diagnosis_;
    const Path root_;
    const Path tree_;
    const std::string other_board_;
    std::map<Path, Path> devices_;
    std::vector<std::string> usable_nodes_;
};

}  // namespace

void Diagnosis::fine(const std::string& fact) const {
    print(fmt::format("ok       {}\n", fact));
}

void Diagnosis::note(const std::string& fact, const std::string& advice) const {
    print(fmt::format("note     {}\n         {}\n", fact, advice));
}

void Diagnosis::problem(const std::string& fact, const std::string& cure) {
    ++problems_;
    print(fmt::format("PROBLEM  {}\n         {}\n", fact, cure));
}

std::vector<std::string> examine_system(Diagnosis& diagnosis, const Path& root,
                                        const std::optional<DeviceSpec>& spec) {
    SystemExamination examination(diagnosis, root);
    if (spec && spec->driver() == Driver::spidev) {
        examination.examine_spidev(spidev_address(spec->path()));
        return {};
    }
    return examination.examine_panels(target_of(spec ? spec->path() : "").filename());
}

}  // namespace st7920::ctl
