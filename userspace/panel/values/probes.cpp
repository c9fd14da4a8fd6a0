// SPDX-License-Identifier: MIT
#include "values/probes.hpp"

#include <arpa/inet.h>
#include <fcntl.h>
#include <fmt/core.h>
#include <glob.h>
#include <ifaddrs.h>
#include <linux/magic.h>
#include <net/if.h>
#include <sys/stat.h>
#include <sys/statfs.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <climits>
#include <filesystem>
#include <memory>
#include <numeric>
#include <optional>
#include <set>
#include <sstream>
#include <thread>
#include <utility>

#include <st7920/error.hpp>
#include <st7920/input.hpp>
#include <st7920/reading.hpp>

#include "lower_case.hpp"
#include "values/job.hpp"

namespace st7920::panel {
namespace {

namespace fs = std::filesystem;

// Two looks at a counter that are closer than this tell little.
constexpr Duration shortest_count = 200ms;

std::string read_all(Input& file) {
    std::string text;
    std::array<char, 4096> buffer{};
    while (const std::size_t size = file.read_some(buffer)) {
        if (text.append(buffer.data(), size).size() > max_output_bytes) {
            throw_error(file.name() + " is longer than 256 KiB");
        }
    }
    return text;
}

std::string read_file(const fs::path& path) {
    Input file(path);
    return read_all(file);
}

/// A sensor's number may change from one boot to the next, so a path may have a * for it.
std::string first_match_of(const std::string& pattern) {
    glob_t found{};
    const bool has_any = glob(pattern.c_str(), GLOB_NOESCAPE, nullptr, &found) == 0;
    const std::string path = has_any && !fs::exists(pattern) ? found.gl_pathv[0] : pattern;
    globfree(&found);
    return fs::absolute(path);
}

double read_number(const fs::path& path) {
    const double number = parse_reading(read_file(path));
    if (std::isnan(number)) {
        throw_error(path.native() + " holds no number");
    }
    return number;
}

Sample in_percent(double share) {
    if (!std::isfinite(share) || share < 0) {
        throw_error("the kernel's counts make no sense");
    }
    return {fmt::format("{:.0f}%", 100 * share), 100 * share};
}

/// With three digits at most, in steps of 1024 as df -h has them.
Sample in_bytes(double bytes, std::string_view suffix) {
    std::string_view prefixes = "kMGTPE";
    double count = bytes / 1024;
    for (; count >= 999.5 && prefixes.size() > 1; count /= 1024) {
        prefixes.remove_prefix(1);
    }
    return {fmt::format("{:.{}f} {}B{}", count, count < 9.95 ? 1 : 0, prefixes[0], suffix), bytes};
}

Sample hostname(const std::string& /*argument*/) {
    std::array<char, HOST_NAME_MAX + 1> name{};
    gethostname(name.data(), name.size() - 1);
    return {name.data()};
}

/// The one with the cheapest default route. Empty if there is none.
std::string main_interface() {
    std::istringstream table(read_file("/proc/net/route"));
    std::pair<unsigned long, std::string> best = {ULONG_MAX, ""};
    for (std::string line; std::getline(table, line);) {
        std::string name;
        std::string skipped;
        std::string mask;
        unsigned long metric = 0;
        std::istringstream(line) >> name >> skipped >> skipped >> skipped >> skipped >> skipped >>
            metric >> mask;
        best = mask == "00000000" ? std::min(best, {metric, name}) : best;
    }
    return best.second;
}

/// The interface and its address. IPv4 comes before IPv6, and then the main interface first.
std::pair<std::string, std::string> find_address(const std::string& wanted) {
    const std::string main = main_interface();
    ifaddrs* first = nullptr;
    getifaddrs(&first);
    const std::unique_ptr<ifaddrs, void (*)(ifaddrs*)> all(first, freeifaddrs);
    std::pair<std::string, std::string> found;
    int best = INT_MAX;
    for (const ifaddrs* each = first; each != nullptr; each = each->ifa_next) {
        const int family = each->ifa_addr != nullptr ? each->ifa_addr->sa_family : AF_UNSPEC;
        const auto* four = reinterpret_cast<const sockaddr_in*>(each->ifa_addr);
        const auto* six = reinterpret_cast<const sockaddr_in6*>(each->ifa_addr);
        const int rank = (family == AF_INET ? 0 : 2) + (each->ifa_name == main ? 0 : 1);
        if ((family == AF_INET ||
             (family == AF_INET6 && !IN6_IS_ADDR_LINKLOCAL(&six->sin6_addr))) &&
            (wanted.empty() ? (each->ifa_flags & IFF_LOOPBACK) == 0 : each->ifa_name == wanted) &&
            (each->ifa_flags & IFF_RUNNING) != 0 && rank < best) {
            std::array<char, INET6_ADDRSTRLEN> text{};
            inet_ntop(
                family,
                family == AF_INET ? static_cast<const void*>(&four->sin_addr) : &six->sin6_addr,
                text.data(), text.size());
            found = {each->ifa_name, text.data()};
            best = rank;
        }
    }
    if (best == INT_MAX) {
        throw_error(fmt::format("{} has no address", wanted.empty() ? "this computer" : wanted));
    }
    return found;
}

Sample address(const std::string& interface) {
    return {find_address(interface).second};
}

/// Gives how much one count has grown for each that another has, since it was last called.
Probe growth(std::function<std::pair<double, double>()> look, Sample (*word)(double)) {
    return [look = std::move(look), word, before = std::optional<std::pair<double, double>>(),
            looked_at = Time()]() mutable {
        std::optional start = std::exchange(before, {});
        if (!start) {
            start = look();
            looked_at = Clock::now();
        }
        std::this_thread::sleep_until(looked_at + shortest_count);
        before = look();
        looked_at = Clock::now();
        if (before->first < start->first) {
            throw_error("the count has started again");
        }
        return word((before->first - start->first) / (before->second - start->second));
    };
}

Probe processor(const std::string& /*argument*/) {
    const auto look = [] {
        std::istringstream line(read_file("/proc/stat").substr(3));
        std::array<double, 8> ticks{};
        std::ranges::for_each(ticks, [&](double& each) { line >> each; });
        const double all = std::accumulate(ticks.begin(), ticks.end(), 0.0);
        return std::pair(all - ticks[3] - ticks[4], all);  // less idle and iowait
    };
    return growth(look, in_percent);
}

template <char Way>
Probe traffic(const std::string& wanted) {
    const auto look = [wanted, counted = std::string()]() mutable {
        std::string name = wanted.empty() ? main_interface() : wanted;
        name = name.empty() ? find_address({}).first : name;
        if (const std::string former = std::exchange(counted, name);
            !former.empty() && former != name) {
            throw_error("the interface has changed");
        }
        return std::pair(
            read_number(fmt::format("/sys/class/net/{}/statistics/{}x_bytes", name, Way)),
            std::chrono::duration<double>(Clock::now().time_since_epoch()).count());
    };
    return growth(look, [](double rate) { return in_bytes(rate, "/s"); });
}

Sample load(const std::string& /*argument*/) {
    double average = NAN;
    if (getloadavg(&average, 1) != 1) {
        throw_error("the load is not known");
    }
    return {fmt::format("{:.2f}", average), average};
}

/// That file of the first device in a class that has it, and that has this name or any.
std::optional<fs::path> find_sensor(const char* kind, const char* name_file, const char* file,
                                    const std::string& name) {
    std::error_code ignored;
    const fs::directory_iterator devices(fs::path("/sys/class") / kind, ignored);
    for (const fs::path& device : std::set<fs::path>(begin(devices), end(devices))) {
        if (fs::exists(device / file, ignored) &&
            (name.empty() || device.filename() == name ||
             lower_case(trimmed(read_file(device / name_file))) == lower_case(name))) {
            return device / file;
        }
    }
    return std::nullopt;
}

Sample temperature(const std::string& sensor) {
    std::optional<fs::path> file = find_sensor("thermal", "type", "temp", sensor);
    file = file ? file : find_sensor("hwmon", "name", "temp1_input", sensor);
    if (!file) {
        throw_error("there is no such sensor", "see the names in /sys/class/hwmon/*/name");
    }
    const double degrees = read_number(*file) / 1000;
    return {fmt::format("{}°C", std::lround(degrees)), degrees};
}

Sample undervoltage(const std::string& /*argument*/) {
    const std::optional<fs::path> file =
        find_sensor("hwmon", "name", "in0_lcrit_alarm", "rpi_volt");
    if (!file) {
        throw_error("only a Raspberry Pi tells");
    }
    const double alarm = read_number(*file);
    return {alarm != 0 ? "yes" : "no", alarm};
}

Sample memory(const std::string& /*argument*/) {
    const std::string table = read_file("/proc/meminfo");
    const auto amount = [&table](std::string_view name) {
        return std::strtod(table.substr(table.find(name) + name.size()).c_str(), nullptr);
    };
    return in_percent(1 - amount("MemAvailable:") / amount("MemTotal:"));
}

/// The bytes in use, and those that are free for any user.
std::pair<double, double> disk_space(const std::string& argument) {
    const std::string path = argument.empty() ? "/" : argument;
    struct statfs disk {};
    struct statx place {};
    if (statfs(path.c_str(), &disk) < 0 || statx(AT_FDCWD, path.c_str(), 0, 0, &place) < 0) {
        throw_system_error(errno, "cannot look at " + path);
    }
    if (disk.f_blocks == 0 ||
        (path != "/" && (place.stx_attributes & STATX_ATTR_MOUNT_ROOT) == 0)) {
        throw_error("no disk is mounted at " + path);
    }
    const auto block = static_cast<double>(disk.f_frsize);
    return {block * static_cast<double>(disk.f_blocks - disk.f_bfree),
            block * static_cast<double>(disk.f_bavail)};
}

Sample disk_in_use(const std::string& path) {
    const auto [used, free] = disk_space(path);
    // Rounded up, to agree with df.
    const double percent = std::ceil(100 * used / (used + free));
    return {in_percent(percent / 100).text, percent};
}

Sample disk_free(const std::string& path) {
    return in_bytes(disk_space(path).second, "");
}

Sample uptime(const std::string& /*argument*/) {
    timespec time{};
    clock_gettime(CLOCK_BOOTTIME, &time);
    const auto minutes = time.tv_sec / 60;
    const auto hours = minutes / 60;
    return {hours >= 24 ? fmt::format("{}d {:2}h", hours / 24, hours % 24)
                        : fmt::format("{}h {:02}m", hours, minutes % 60),
            static_cast<double>(time.tv_sec)};
}

Sample time_of_day(const std::string& format) {
    // time() lags behind the second by a tick of the kernel.
    const std::time_t now = std::chrono::system_clock::to_time_t(std::chrono::system_clock::now());
    std::tm local{};
    tzset();
    localtime_r(&now, &local);
    std::array<char, 256> text{};
    const std::size_t size =
        std::strftime(text.data(), text.size(), format.empty() ? "%H:%M" : format.c_str(), &local);
    return {{text.data(), size}};
}

template <Sample (*Read)(const std::string&)>
Probe plain(const std::string& argument) {
    return [argument] { return Read(argument); };
}

constexpr std::array all_built_ins = {
    BuiltIn{"hostname", plain<hostname>, false, 10s},
    BuiltIn{"ip", plain<address>, true, 4s},
    BuiltIn{"cpu", processor, false, 2s, 4, true},
    BuiltIn{"load", plain<load>, false, 4s, 4},
    BuiltIn{"temp", plain<temperature>, true, 4s, 4},
    BuiltIn{"memory", plain<memory>, false, 4s, 4, true},
    BuiltIn{"disk", plain<disk_in_use>, true, 10s, 4, true},
    BuiltIn{"free", plain<disk_free>, true, 10s, 6},
    BuiltIn{"received", traffic<'r'>, true, 2s, 8},
    BuiltIn{"sent", traffic<'t'>, true, 2s, 8},
    BuiltIn{"uptime", plain<uptime>, false, 10s, 7},
    BuiltIn{"time", plain<time_of_day>, true, 0s},
    // The firmware's alarm lasts for two seconds.
    BuiltIn{"undervoltage", plain<undervoltage>, false, 2s, 3},
};

}  // namespace

std::span<const BuiltIn> built_ins() {
    return all_built_ins;
}

const BuiltIn* find_built_in(std::string_view name) {
    const auto* found = std::ranges::find(all_built_ins, name, &BuiltIn::name);
    return found == all_built_ins.end() ? nullptr : found;
}

// A file is as old as its last change. The system's time is asked only when one is first seen.
Probe probe_for_file(const std::string& path) {
    using Stamp = std::pair<std::time_t, long>;
    return [path, seen = std::optional<Stamp>(), changed_at = Time()]() mutable -> Sample {
        Input file(first_match_of(path));
        std::string text = read_all(file);
        struct stat facts {};
        struct statfs disk {};
        fstat(file.descriptor(), &facts);
        fstatfs(file.descriptor(), &disk);
        const Stamp stamp = {facts.st_mtim.tv_sec, facts.st_mtim.tv_nsec};
        if (disk.f_type == SYSFS_MAGIC || disk.f_type == PROC_SUPER_MAGIC ||
            (seen && seen != stamp)) {
            changed_at = Clock::now();
        } else if (!seen) {
            const std::chrono::seconds age(std::time(nullptr) - stamp.first);
            changed_at = Clock::now() - std::clamp<std::chrono::seconds>(age, 0s, 24h * 400);
        }
        seen = stamp;
        return {std::move(text), NAN, Clock::now() - changed_at};
    };
}

}  // namespace st7920::panel
