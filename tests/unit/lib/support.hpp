// SPDX-License-Identifier: MIT
#pragma once

#include <gmock/gmock.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <random>
#include <sstream>

#include <st7920/display.hpp>

#include "spy.hpp"

namespace st7920::test {

namespace fs = std::filesystem;
using testing::HasSubstr;

/// Gives each test a folder of its own, which also holds the runtime folder.
class InFolder : public testing::Test {
protected:
    InFolder() {
        std::string name = testing::TempDir() + "st7920-XXXXXX";
        folder = mkdtemp(name.data());
        runtime = folder / "run";
        setenv("ST7920_RUNTIME_DIR", runtime.c_str(), 1);
    }
    ~InFolder() override {
        spy = {};
        fs::remove_all(folder);
    }

    fs::path folder;
    fs::path runtime;
};

/// The message of the Error that `call` throws, or nothing.
inline std::string refusal(const std::function<void()>& call) {
    try {
        call();
    } catch (const Error& error) {
        return error.what();
    }
    return "";
}

inline std::string contents(const fs::path& file) {
    std::ostringstream text;
    text << std::ifstream(file).rdbuf();
    return text.str();
}

inline Bitmap noise(int width, int height, unsigned seed) {
    std::mt19937 random(seed);
    std::vector<std::uint8_t> bytes((width + 7) / 8 * height);
    for (std::uint8_t& byte : bytes) {
        byte = random();
    }
    return {width, height, bytes};
}

}  // namespace st7920::test
