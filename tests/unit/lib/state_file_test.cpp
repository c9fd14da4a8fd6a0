// SPDX-License-Identifier: MIT
#include "backend/state_file.hpp"

#include <sys/stat.h>

#include <thread>

#include "support.hpp"

namespace st7920::test {
namespace {

using StateFiles = InFolder;
const std::vector<std::uint8_t> some_bytes = {'n', 'e', 'w'};

TEST_F(StateFiles, WritersTakeTurnsThoughTheFileIsReplacedUnderThem) {
    const auto append_fifty = [this] {
        const StateFile file = StateFile::at(folder / "state");
        for (int turn = 0; turn < 25; ++turn) {
            StateFile::Lock lock = file.lock();
            for (int twice = 0; twice < 2; ++twice) {
                std::vector<std::uint8_t> bytes = lock.read();
                bytes.push_back(0);
                std::this_thread::yield();
                lock.replace(bytes);
            }
        }
    };
    {
        const std::jthread first(append_fifty);
        const std::jthread second(append_fifty);
        const std::jthread third(append_fifty);
    }
    EXPECT_EQ(fs::file_size(folder / "state"), 150);
    EXPECT_EQ(std::distance(fs::directory_iterator(folder), {}), 1);
}

TEST_F(StateFiles, AUsersLinkAndModeSurvive) {
    std::ofstream(folder / "real") << "old";
    fs::permissions(folder / "real", fs::perms(0640));
    fs::create_symlink("real", folder / "link");
    StateFile::at(folder / "link").lock().replace(some_bytes);
    EXPECT_TRUE(fs::is_symlink(folder / "link"));
    EXPECT_EQ(contents(folder / "real"), "new");
    EXPECT_EQ(fs::status(folder / "real").permissions(), fs::perms(0640));
}

TEST_F(StateFiles, SharedOnesAreOpenToTheGroupWhateverTheUmask) {
    const mode_t before = umask(077);
    const StateFile file = StateFile::in_runtime_folder("panel");
    const StateFile::Lock lock = file.lock();
    umask(before);
    EXPECT_EQ(fs::status(runtime / "panel").permissions(), fs::perms(0660));
}

TEST_F(StateFiles, LinksInTheRuntimeFolderLeadNowhere) {
    std::ofstream(folder / "victim") << "precious";
    const StateFile soft = StateFile::in_runtime_folder("soft");
    fs::create_symlink(folder / "victim", runtime / "soft");
    EXPECT_THAT(refusal([&] { (void)soft.read(); }), HasSubstr("remove the link"));
    EXPECT_THAT(refusal([&] { (void)soft.lock(); }), HasSubstr("remove the link"));

    fs::create_hard_link(folder / "victim", runtime / "hard");
    fs::create_symlink(folder / "victim", runtime / ".hard.st7920-draft");
    StateFile::in_runtime_folder("hard").lock().replace(some_bytes);
    EXPECT_EQ(contents(runtime / "hard"), "new");
    EXPECT_EQ(contents(folder / "victim"), "precious");
}

TEST_F(StateFiles, ARuntimeFolderThatOthersControlIsRefused) {
    const auto open = [] { StateFile::in_runtime_folder("panel"); };
    fs::create_directory_symlink(folder, runtime);
    EXPECT_THAT(refusal(open), HasSubstr("not safe"));
    fs::remove(runtime);
    fs::create_directory(runtime);
    fs::permissions(runtime, fs::perms(01777));
    EXPECT_THAT(refusal(open), HasSubstr("not safe"));
}

TEST_F(StateFiles, AFifoIsRefusedWithoutHanging) {
    ASSERT_EQ(mkfifo((folder / "fifo").c_str(), 0600), 0);
    EXPECT_THAT(refusal([&] { (void)StateFile::at(folder / "fifo").read(); }),
                HasSubstr("not a regular file"));
}

}  // namespace
}  // namespace st7920::test
