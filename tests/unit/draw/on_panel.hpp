// SPDX-License-Identifier: MIT
#pragma once

#include <filesystem>
#include <string>

#include <gtest/gtest.h>
#include <unistd.h>

#include <st7920/display.hpp>

namespace st7920 {

/// A test with a modelled panel, whose rotation is the parameter.
class OnPanel : public testing::TestWithParam<int> {
protected:
    void TearDown() override { std::filesystem::remove_all(folder_); }

    Display open_panel() {
        std::filesystem::create_directory(folder_);
        return Display::open("sim:" + folder_ + "/panel", {.rotation = GetParam()});
    }

private:
    std::string folder_ = testing::TempDir() + "st7920-draw-" + std::to_string(::getpid());
};

}  // namespace st7920
