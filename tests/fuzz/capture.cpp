// SPDX-License-Identifier: MIT
// Any file is either refused, or gives bytes that read back from hex and that the model can list.
#include <fmt/core.h>

#include <cstdlib>

#include <st7920/error.hpp>
#include <st7920/replay.hpp>

#include "model/serial.hpp"

namespace {

using namespace st7920;

void check(const Capture& capture) {
    std::string hex;
    for (const std::uint8_t byte : capture.bytes) {
        hex += fmt::format("{:02x} ", byte);
    }
    if (parse_capture(hex).bytes != capture.bytes ||
        (!capture.seconds.empty() && capture.seconds.size() != capture.bytes.size())) {
        std::abort();
    }

    model::Chip chip({.timing = std::nullopt});
    chip.on_step([](const model::Step& step) {
        if (model::describe(step).empty()) {
            std::abort();
        }
    });
    model::SerialPort port(chip, model::ChipSelect::tied_high);
    port.send(capture.bytes);
    port.finish();
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    for (const CaptureFormat format :
         {CaptureFormat::automatic, CaptureFormat::hex, CaptureFormat::csv}) {
        Capture capture;
        try {
            capture = parse_capture({reinterpret_cast<const char*>(data), size}, format);
        } catch (const Error&) {
            continue;
        }
        check(capture);
    }
    return 0;
}
