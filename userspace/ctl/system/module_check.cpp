// SPDX-License-Identifier: MIT
#include "system/module_check.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <sstream>

namespace st7920::ctl {
namespace {

constexpr const char* first_safe_version = "1.3.0";

bool is_older(const std::string& version, const std::string& other) {
    return strverscmp(version.c_str(), other.c_str()) < 0;
}

// modinfo knows every compression. Mainline's module has no version.
std::string version_of(const Path& module) {
    setenv("ST7920_MODULE", module.c_str(), 1);
    std::FILE* const answer = popen(
        R"(PATH=$PATH:/usr/sbin:/sbin modinfo -F version -- "$ST7920_MODULE" 2>/dev/null)", "re");
    std::array<char, 64> line{};
    if (answer == nullptr) {
        return {};
    }
    const bool has_line = std::fgets(line.data(), line.size(), answer) != nullptr;
    pclose(answer);
    return {line.data(), has_line ? std::strcspn(line.data(), "\n") : 0};
}

void examine_version(Diagnosis& diagnosis, const std::string& loaded, const Path& file) {
    const std::string installed = file.empty() ? "" : version_of(file);
    const bool awaits_reboot = is_older(loaded, installed);
    const std::string cure =
        awaits_reboot ? "Reboot to finish the upgrade. If you have, the old one is in the "
                        "initramfs: run 'sudo update-initramfs -u -k all' and reboot again."
                      : "Upgrade st7920-dkms, and reboot to finish the upgrade.";
    const std::string fact =
        awaits_reboot
            ? fmt::format("The loaded module is {}, older than the installed {}", loaded, installed)
            : fmt::format("The loaded module is {}, older than this tool", loaded);
    if (is_older(loaded, first_safe_version)) {
        diagnosis.problem(fmt::format("{}. Before {}, anyone in the group video could overwrite "
                                      "the kernel's memory",
                                      fact, first_safe_version),
                          cure);
    } else if (awaits_reboot) {
        diagnosis.problem(fact, cure);
    } else if (is_older(loaded, ST7920_VERSION)) {
        diagnosis.note(fact, cure);
    }
}

}  // namespace

Path installed_module(const Path& root, std::string name) {
    const Path tree = root / "lib/modules" / first_line_of(root / "proc/sys/kernel/osrelease");
    // To modprobe, a dash and an underscore are the same.
    std::ranges::replace(name, '-', '_');
    std::istringstream lines(contents_of(tree / "modules.dep"));
    for (std::string line; std::getline(lines, line);) {
        const Path file = line.substr(0, line.find(':'));
        std::string found = file.filename();
        std::ranges::replace(found, '-', '_');
        if (found.starts_with(name + ".ko")) {
            return tree / file;
        }
    }
    return {};
}

bool examine_module(Diagnosis& diagnosis, const Path& root) {
    const std::string release = first_line_of(root / "proc/sys/kernel/osrelease");
    const Path installed = installed_module(root, "st7920");
    if (is_present(root / "sys/class/st7920")) {
        diagnosis.fine("The kernel module is loaded");
        if (const auto loaded = first_line_of(root / "sys/module/st7920/version");
            !loaded.empty()) {
            examine_version(diagnosis, loaded, installed);
        }
        return true;
    }
    if (is_present(root / "sys/module/st7920")) {
        diagnosis.problem(
            "The st7920 module that is loaded is the kernel's own, which has no /dev/st7920-N",
            "Install st7920-dkms and reboot.");
    } else if (!installed.empty()) {
        diagnosis.problem("The kernel module is installed but not loaded",
                          "Run 'sudo modprobe st7920'.");
    } else {
        diagnosis.problem(
            fmt::format("The kernel module is not installed for kernel {}", release),
            "Install st7920-dkms and that kernel's headers; 'dkms status' shows the builds.");
    }
    return false;
}

}  // namespace st7920::ctl
