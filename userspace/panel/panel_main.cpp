// SPDX-License-Identifier: MIT
#include <fmt/core.h>
#include <getopt.h>

#include <algorithm>
#include <array>
#include <clocale>
#include <filesystem>
#include <fstream>

#include "loop.hpp"
#include "preview.hpp"

namespace st7920::panel {
namespace {

constexpr const char* default_file = "/etc/st7920/panel.conf";
// The udev rules make it for an overlay with the parameter spidev.
constexpr const char* spidev_link = "/dev/st7920/spidev";

constexpr const char* help = R"(Usage: st7920-panel [OPTION...]
Show status pages, alerts and a menu on an ST7920 LCD, until stopped.

  --config FILE       Read FILE in place of /etc/st7920/panel.conf
  --check             Only name the file's mistakes
  --preview FILE.png  Only draw every page and menu into a picture
  -d, --device SPEC   The panel to use, as for st7920-ctl
  --panel WxH         Its size, if the kernel module does not drive it
  --rotation DEGREES  Likewise, how far it is turned counter-clockwise
  --wait              If the panel is not there, wait for it
  --help, --version

With no file it shows built-in pages. The manual's panel.md explains the file.
)";

struct Options {
    std::optional<std::string> file;
    std::optional<std::string> preview;
    std::string device;
    Description description;
    bool checks = false;
    bool waits = false;
};

/// Nothing if all has been said.
std::optional<Options> parse_options(int count, char** words) {
    constexpr std::array<option, 10> known = {{{"config", required_argument, nullptr, 'c'},
                                               {"check", no_argument, nullptr, 'k'},
                                               {"preview", required_argument, nullptr, 'v'},
                                               {"device", required_argument, nullptr, 'd'},
                                               {"panel", required_argument, nullptr, 'p'},
                                               {"rotation", required_argument, nullptr, 'r'},
                                               {"wait", no_argument, nullptr, 'w'},
                                               {"help", no_argument, nullptr, 'h'},
                                               {"version", no_argument, nullptr, 'V'}}};
    Options options;
    for (int letter = 0;
         (letter = getopt_long(count, words, ":d:h", known.data(), nullptr)) >= 0;) {
        if (letter == 'c' || letter == 'v') {
            (letter == 'c' ? options.file : options.preview) = optarg;
        } else if (letter == 'k' || letter == 'w') {
            (letter == 'k' ? options.checks : options.waits) = true;
        } else if (letter == 'd') {
            options.device = optarg;
        } else if (letter == 'p') {
            options.description.size = parse_size(optarg);
        } else if (letter == 'r') {
            options.description.rotation = parse_rotation(optarg);
        } else if (letter == 'h' || letter == 'V') {
            std::fputs(letter == 'h' ? help : "st7920-panel " ST7920_VERSION "\n", stdout);
            return std::nullopt;
        } else {
            throw_usage_error(fmt::format(fmt::runtime(letter == ':' ? "{} needs a value"
                                                                     : "there is no option {}"),
                                          words[optind - 1]),
                              "see --help");
        }
    }
    if (optind < count) {
        throw_usage_error(fmt::format("'{}' is no option", words[optind]),
                          "to name a file, put --config before it");
    }
    return options;
}

Config load(const Options& options) {
    Config config = read_config(options.file.value_or(default_file), options.file.has_value());
    std::ranges::for_each(config.mistakes, report);
    if (options.description.size) {
        config.description.size = options.description.size;
    }
    if (options.description.rotation) {
        config.description.rotation = options.description.rotation;
    }
    config.device = options.device.empty() ? config.device : options.device;
    return config;
}

Display open(const Config& config) {
    std::error_code ignored;
    const std::string node = std::filesystem::read_symlink(spidev_link, ignored).filename();
    if (!DeviceSpec::named(config.device) && Display::find_panels().empty() &&
        node.starts_with("spidev")) {
        return Display::open(std::string(node).insert(6, ":"), config.description);
    }
    return Display::open(config.device, config.description);
}

int start(const Options& options) {
    Config config = load(options);
    if (options.preview && config.mistakes.empty()) {
        const std::string picture = preview(config);
        if (!(std::ofstream(*options.preview, std::ios::binary) << picture << std::flush)) {
            throw_system_error(errno, "cannot write " + *options.preview);
        }
    }
    if (options.checks || options.preview) {
        return config.mistakes.empty() ? 0 : 1;
    }
    std::string latest_cause;
    const auto try_to_open = [&](const Config& present) -> std::optional<Display> {
        try {
            return open(present);
        } catch (const Error& error) {
            if (!options.waits) {
                throw;
            }
            if (error.cause() != latest_cause) {
                report(fmt::format("waiting for the panel: {}", error.what()));
                latest_cause = error.cause();
            }
            return std::nullopt;
        }
    };
    run(std::move(config), try_to_open, [&options] { return load(options); });
    return 0;
}

}  // namespace
}  // namespace st7920::panel

int main(int argc, char** argv) {
    using namespace st7920::panel;
    // For the names of days and months.
    std::setlocale(LC_TIME, "");
    try {
        const std::optional<Options> options = parse_options(argc, argv);
        return options ? start(*options) : 0;
    } catch (const st7920::UsageError& error) {
        report(error.what());
        return 2;
    } catch (const std::exception& error) {
        report(error.what());
        return 1;
    }
}
