// SPDX-License-Identifier: MIT
#include "support.hpp"

namespace st7920::test {
namespace {

using Parts = std::pair<std::string, std::string>;

Parts cause_and_cure(const std::function<void()>& call) {
    try {
        call();
    } catch (const Error& error) {
        return {error.cause(), error.cure()};
    }
    return {};
}

TEST(Errors, KeepCauseAndCureApartWhateverTheyHold) {
    EXPECT_EQ(cause_and_cure([] { throw_error("a; b", "c; d"); }), Parts("a; b", "c; d"));
    EXPECT_EQ(cause_and_cure([] { throw_usage_error("a; b"); }), Parts("a; b", ""));
    EXPECT_EQ(cause_and_cure([] { throw Error("a; b"); }), Parts("a; b", ""));
    EXPECT_EQ(cause_and_cure([] { throw_error({"a\0b", 3}, "c"); }), Parts("a", ""));
    EXPECT_EQ(cause_and_cure([] { Display::open("sim:/no; where/panel"); }),
              Parts("cannot open the folder /no; where: No such file or directory",
                    "make it, or name another"));
    EXPECT_EQ(refusal([] { throw_usage_error("cause", "cure"); }), "cause; cure");
}

}  // namespace
}  // namespace st7920::test
