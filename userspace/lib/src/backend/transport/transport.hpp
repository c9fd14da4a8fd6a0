// SPDX-License-Identifier: MIT
// The ways in which this process can reach a chip by itself: spidev, GPIO lines and the model.
#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "backend/panel_state.hpp"
#include "backend/spec.hpp"
#include "backend/transport/connection.hpp"

namespace st7920 {

/// What the wires to a real chip allow.
struct Wiring {
    Bus bus = Bus::serial;
    std::uint32_t max_hz = 0;
    bool has_reset = false;
    bool can_read = false;
};

struct Transport {
    /// For a real chip, a name in the runtime folder that is the same however the spec is spelt.
    /// For the model, the path of the user's file.
    std::string state_file;
    /// Unset for the model, which is kept in the state file together with its wiring.
    std::optional<Wiring> wiring;
    /// Claims the wires, for one transaction.
    std::function<std::unique_ptr<Connection>(const PanelState&)> connect;
    /// Its node in the device tree, if it has one.
    std::optional<std::filesystem::path> tree_node = {};
};

Transport make_transport(const SpidevSpec& spec);
Transport make_transport(const GpioSerialSpec& spec);
Transport make_transport(const GpioParallelSpec& spec);
Transport make_transport(const SimSpec& spec);

/// The name in /dev of the character device that `path` leads to. Throws Error, with `cure`.
std::string device_name(const std::string& path, const std::string& cure);

}  // namespace st7920
