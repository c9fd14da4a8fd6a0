// SPDX-License-Identifier: MIT
// The in-process back end as it treats a real chip, on a transport that can fail after any byte.
#include <csignal>
#include <thread>

#include "backend/rendering.hpp"
#include "backend/transport/transport.hpp"
#include "display/staging.hpp"
#include "support.hpp"

namespace st7920::test {
namespace {

// Leaves a Transaction the way SIGKILL does: with no further chance to save.
struct Killed {};

struct Bench {
    model::Chip chip{{.timing = std::nullopt}};
    std::function<void()> before_each_byte = [] {};
    bool claimable = true;
    int resets = 0;
};

class BenchConnection : public Connection {
public:
    explicit BenchConnection(Bench& bench) : bench_(bench) {
        if (!bench.claimable) {
            throw Error("busy", EBUSY);
        }
    }

    bool send(const st7920_plan& plan, const st7920_timing&) override {
        for (const st7920_op& op : std::span(plan.ops, plan.count)) {
            bench_.before_each_byte();
            if (op.kind == ST7920_OP_DATA) {
                bench_.chip.write_data(op.byte);
            } else {
                bench_.chip.write_instruction(op.byte);
            }
        }
        bench_.before_each_byte();
        return true;
    }

    void set_reset(bool asserted) override {
        bench_.chip.set_reset(asserted, 0);
        bench_.resets += asserted ? 1 : 0;
    }

    [[nodiscard]] std::uint64_t transfers() const override { return 0; }
    void pause_until(std::chrono::nanoseconds) override {}

private:
    Bench& bench_;
};

class InProcess : public InFolder {
protected:
    std::unique_ptr<Backend> open(const Description& description = {}) {
        const auto connect = [this](const PanelState&) {
            return std::make_unique<BenchConnection>(bench);
        };
        return open_in_process({"panel", wiring, connect}, description);
    }

    // As one try of a command does.
    void show(const Bitmap& picture, unsigned reverse = 0, const Description& description = {}) {
        open(description)->commit(scene_of(picture, reverse, description), {});
    }

    std::optional<st7920_scene> scene_of(const Bitmap& picture, unsigned reverse = 0,
                                         const Description& description = {}) {
        Link link(open(description), Driver::spidev);
        Staging staging(link);
        staging.draw(picture, 0, 0);
        st7920_modes modes{};
        modes.mask = ST7920_MODE_REVERSE;
        modes.reverse = reverse;
        EXPECT_EQ(staging.set(modes), 0);
        return staging.changes();
    }

    template <typename Exception>
    void fail_after(int bytes, Exception exception) {
        bench.before_each_byte = [bytes, exception]() mutable {
            if (bytes-- == 0) {
                throw Exception(exception);
            }
        };
    }

    [[nodiscard]] Bitmap glass() const { return glass_of(bench.chip.state(), bench.chip.config()); }
    [[nodiscard]] std::uint64_t chip_bytes() const { return bench.chip.traffic().chip_bytes(); }

    Bench bench;
    Wiring wiring = {.max_hz = 800'000};
};

TEST_F(InProcess, ASecondCommandAddsWithoutResetOrFlicker) {
    wiring.has_reset = true;
    Bitmap picture = noise(128, 64, 1);
    show(picture);
    const std::uint64_t before = chip_bytes();
    bench.chip.watch_glass();
    picture.invert({0, 0, 1, 1});
    show(picture.cropped({0, 0, 1, 1}));
    EXPECT_EQ(glass(), picture);
    EXPECT_EQ(bench.chip.glass_history().changes, 1);
    EXPECT_EQ(chip_bytes() - before, 4);
    EXPECT_EQ(bench.resets, 1);
    EXPECT_EQ(bench.chip.breaches().total(), 0);
}

TEST_F(InProcess, AKilledCommandClaimsNeitherTheOldPictureNorTheNew) {
    const Bitmap old_picture = noise(128, 64, 1);
    const Bitmap new_picture = noise(128, 64, 2);
    for (int bytes = 0; bytes <= 1088; bytes += 68 - bytes % 3) {
        show(old_picture);
        fail_after(bytes, Killed{});
        EXPECT_THROW(show(new_picture), Killed);
        EXPECT_NE(open()->status().flags & ST7920_STATUS_PENDING, 0);
        const Bitmap& next = bytes % 2 == 0 ? old_picture : new_picture;
        show(next);
        ASSERT_EQ(glass(), next) << bytes;
    }
}

TEST_F(InProcess, AKilledFirstCommandLeavesTheChipToBeInitialised) {
    fail_after(3, Killed{});
    EXPECT_THROW(show(noise(128, 64, 1)), Killed);
    open()->refresh();
    EXPECT_EQ(glass(), noise(128, 64, 1));
}

TEST_F(InProcess, AReverseInDoubtIsSettledByTheResetPin) {
    wiring.has_reset = true;
    show(noise(128, 64, 1));
    bench.before_each_byte = [this] {
        if (bench.chip.state().modes.reversed != 0) {
            throw Killed{};
        }
    };
    EXPECT_THROW(show({}, 0b01), Killed);
    bench.before_each_byte = [] {};
    show({}, 0b01);
    EXPECT_EQ(bench.chip.state().modes.reversed, 0b01);
}

TEST_F(InProcess, WithoutThatPinItIsKnownToBeInDoubtUntilAReset) {
    const auto is_in_doubt = [this] {
        return (open()->status().flags & ST7920_STATUS_REVERSE_IN_DOUBT) != 0;
    };
    show(noise(128, 64, 1), 0b10);
    fail_after(40, Killed{});
    EXPECT_THROW(show(noise(128, 64, 2), 0b10), Killed);
    EXPECT_FALSE(is_in_doubt());

    fail_after(1, Killed{});
    EXPECT_THROW(show({}, 0b11), Killed);
    open()->refresh();
    EXPECT_TRUE(is_in_doubt());

    wiring.has_reset = true;
    open()->reset();
    EXPECT_FALSE(is_in_doubt());
    EXPECT_EQ(bench.chip.state().modes.reversed, 0b11);
}

TEST_F(InProcess, ABusErrorIsRetriedAndCounted) {
    show(noise(128, 64, 1));
    fail_after(501, Error("noise", EIO));
    Link(open(), Driver::spidev).commit(scene_of(noise(128, 64, 2)));
    EXPECT_EQ(glass(), noise(128, 64, 2));
    EXPECT_EQ(open()->status().errors, 1);
    EXPECT_EQ(open()->status().error, 0);
}

TEST_F(InProcess, ADeadBusIsReportedAndLosesNoUpdate) {
    bench.before_each_byte = [] { throw Error("dead", ETIMEDOUT); };
    EXPECT_EQ(refusal([&] { show(noise(128, 64, 1)); }), "dead");
    EXPECT_EQ(open()->status().error, ETIMEDOUT);
    bench.before_each_byte = [] {};
    show({});
    EXPECT_EQ(glass(), noise(128, 64, 1));
}

TEST_F(InProcess, WiresThatCannotBeHadChangeNothing) {
    show(noise(128, 64, 1));
    const std::string before = contents(runtime / "panel");
    bench.claimable = false;
    EXPECT_EQ(refusal([&] { show(noise(128, 64, 2)); }), "busy");
    EXPECT_EQ(contents(runtime / "panel"), before);
}

TEST_F(InProcess, ADamagedStateOnlyCostsAnInitialisation) {
    show(noise(128, 64, 1));
    fs::resize_file(runtime / "panel", 100);
    show(noise(128, 64, 2));
    EXPECT_EQ(glass(), noise(128, 64, 2));
}

TEST_F(InProcess, TheDescriptionIsRememberedOnceSomethingIsCommitted) {
    show({}, 0b10, {.rom = Rom::big5});
    EXPECT_EQ(open({.rotation = 90})->info().rom, ST7920_ROM_BIG5);
    EXPECT_EQ(open()->info().rotation, 0);
    show({}, 0, {.rotation = 90});
    EXPECT_EQ(open()->info().rotation, 90);
    EXPECT_EQ(bench.chip.state().modes.reversed, 0);
}

TEST_F(InProcess, AProgramStopsWhenAnotherDescribesThePanelAnew) {
    const auto running = open();
    running->refresh();
    show(noise(64, 64, 1), 0, {.rotation = 90});
    const Bitmap shown = glass();
    EXPECT_THAT(refusal([&] { running->refresh(); }), HasSubstr("its rotation is 90"));
    EXPECT_EQ(glass(), shown);
}

TEST_F(InProcess, CtrlCWaitsForTheEndOfAnUpdate) {
    static Bench* watched;
    static std::uint64_t bytes_at_signal;
    watched = &bench;
    const auto before =
        std::signal(SIGINT, [](int) { bytes_at_signal = watched->chip.traffic().chip_bytes(); });
    bench.before_each_byte = [] { std::raise(SIGINT); };
    Link(open(), Driver::spidev).commit(scene_of(noise(128, 64, 1)));
    std::signal(SIGINT, before);
    EXPECT_EQ(bytes_at_signal, chip_bytes());
}

TEST_F(InProcess, TheRepairMendsAChipThatLostPower) {
    show(noise(128, 64, 1));
    const auto backend = open();
    st7920_scene scene{};
    scene.modes.mask = ST7920_MODE_REPAIR;
    scene.modes.repair_ms = ST7920_REPAIR_MIN_MS;
    backend->commit(scene, {});

    bench.chip.restore(model::power_up_state(9));
    for (int turn = 0; turn <= ST7920_REPAIR_SLICES; ++turn) {
        std::this_thread::sleep_until(backend->repair_if_due());
        if (backend->status().repairs >= ST7920_REPAIR_SLICES) {
            break;
        }
    }
    EXPECT_EQ(glass(), noise(128, 64, 1));
}

}  // namespace
}  // namespace st7920::test
