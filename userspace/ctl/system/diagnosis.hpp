// SPDX-License-Identifier: MIT
#pragma once

#include <optional>
#include <string>
#include <vector>

#include <st7920/device_spec.hpp>

#include "system/sysfs.hpp"

namespace st7920::ctl {

/// The doctor's findings, printed as they are made.
class Diagnosis {
public:
    void fine(const std::string& fact) const;
    /// Something that may be meant, or harmless.
    void note(const std::string& fact, const std::string& advice) const;
    void problem(const std::string& fact, const std::string& cure);

    [[nodiscard]] int problems() const { return problems_; }

private:
    int problems_ = 0;
};

/// Examines the overlay, the module, the bus and the nodes, as found below `root`: of the panel
/// that `spec` names, or else of all. Returns the kernel module's nodes that can be opened.
std::vector<std::string> examine_system(Diagnosis& diagnosis, const Path& root,
                                        const std::optional<DeviceSpec>& spec);

}  // namespace st7920::ctl
