# SPDX-License-Identifier: MIT
"""The tool while the bus fails, the panel is unbound, or a neighbour is stopped or killed."""

import json
from signal import SIGCONT, SIGKILL, SIGSTOP

import pytest

from machine import Picture
from machine.faults import ON_SPIDEV, ON_THE_MODULE, Faults
from machine.guest import Call

both = pytest.mark.parametrize("board", [ON_THE_MODULE, ON_SPIDEV], ids=["module", "spidev"])
on_spidev = pytest.mark.parametrize("board", [ON_SPIDEV], ids=["spidev"])
FAULTS = {"50 ms": (Faults.failing_bus, 0.05), "30 s": (Faults.failing_bus, 30),
          "unbound": (Faults.unbound, 30)}


@pytest.fixture
def faults(machine, board, plugged):
    made = Faults(machine, board, plugged)
    machine.run(f"st7920-ctl -d {made.specs[0]} clear")
    yield made
    # For the module's next try
    machine.sleep(1.5)
    made.forgive()


@pytest.fixture
def tool(faults):
    return f"st7920-ctl -d {faults.specs[0]}"


@pytest.fixture
def pipe(machine):
    machine.run("rm -f /tmp/pipe; mkfifo /tmp/pipe")
    return machine.open("/tmp/pipe")


def told(machine):
    return machine.read_text("/tmp/told").splitlines()


def until_told(machine):
    """A slow program can miss a fault of 50 ms altogether, and then has nothing to warn of."""
    deadline = machine.now_ns() + 2e9
    while not told(machine):
        assert machine.now_ns() < deadline
        machine.sleep(0.01)


@both
@pytest.mark.parametrize("fault", FAULTS)
@pytest.mark.parametrize("command, line", [("draw -", "text --row 1 {}\nshow\n"),
                                           ("text --follow --row 1", "\r{}")],
                         ids=["script", "follow"])
def test_what_came_during_a_fault_shows_after_it(machine, faults, tool, pipe, fault, command, line):
    panel, other = faults.panels
    machine.run(f"{tool} text Label")
    job = faults.start(f"{tool} {command} </tmp/pipe")
    pipe.write(line.format("one").encode())
    panel.expect(panel.text("Label\none"), within=5)
    other.chip.watch()

    cause, seconds = FAULTS[fault]
    with cause(faults):
        for word in ("two", "six"):
            pipe.write(line.format(word).encode())
            machine.sleep(seconds / 2)
        until_told(machine)
    panel.expect(panel.text("Label\nsix"), within=3)
    pipe.write(line.format("ten").encode())
    panel.expect(panel.text("Label\nten"), within=2)
    (warning,) = told(machine)
    assert "so trying again" in warning and faults.state_of(job) != "Z"
    if fault == "unbound":
        assert other.settled() == other.blank() or faults.driver == "spidev"


@pytest.mark.parametrize("board", [ON_THE_MODULE], ids=["module"])
def test_a_scripts_first_update_may_meet_a_fault_too(machine, faults, tool, pipe):
    faults.start(f"{tool} draw - </tmp/pipe")
    machine.sleep(1)
    with faults.unbound():
        pipe.write(b"text Hi\nshow\n")
        machine.sleep(30)
    faults.panels[0].expect(faults.panels[0].text("Hi"), within=3)


@both
@pytest.mark.parametrize("fault", FAULTS)
def test_a_marquee_goes_on(machine, faults, tool, fault):
    panel = faults.panels[0]
    job = faults.start(f"{tool} text --marquee --row 1 --speed 100 'round and round it goes'")
    machine.sleep(1)
    cause, seconds = FAULTS[fault]
    with cause(faults):
        machine.sleep(min(seconds, 7))
        until_told(machine)
    machine.sleep(3)
    first = panel.chip.glass()
    machine.sleep(0.3)
    assert first != panel.chip.glass() and first.dots_on() == first.crop(0, 16, 128, 16).dots_on()
    assert len(told(machine)) == 1 and faults.state_of(job) != "Z"


@pytest.mark.parametrize("board", [ON_THE_MODULE], ids=["module"])
def test_silent_programs_put_their_shared_picture_back(machine, faults, tool):
    panel = faults.panels[0]
    for row, first in enumerate(["clear", ""]):
        faults.start(f"{{ printf '{first}\ntext --row {row} é{row}\nshow\n'; sleep 99; }} | "
                     f"{tool} draw -")
        machine.sleep(1.5)
    machine.run(f"{tool} repair 3000")
    shown = panel.chip.glass()
    machine.sleep(1.5)
    with faults.unbound((0, 1)):
        machine.sleep(2)
    panel.expect(shown, within=3)
    assert machine.run(f"{tool} repair").text == "3000\n"

    # What another program has drawn first stays.
    with faults.unbound((0, 1)):
        machine.sleep(2)
        machine.run("killall -STOP st7920-ctl")
    machine.run(f"{tool} text --row 3 New; killall -CONT st7920-ctl")
    panel.expect(shown ^ panel.text("New", row=3), within=3)


@both
@pytest.mark.parametrize("command", ["{} text Hi", "echo text Hi | {} draw -",
                                     "echo Hi | {} text --follow",
                                     "{} text --marquee --loops 1 --speed 1000 Hi"])
def test_a_command_with_an_end_fails_in_bounded_time(machine, faults, tool, command):
    with faults.failing_bus():
        start = machine.now_ns()
        result = machine.run(command.format(tool), check=False)
        assert 5e9 < machine.now_ns() - start < 9e9
    warning, error = result.stderr.splitlines()
    assert result.status == 1 and "Input/output error; " in error and "trying again" in warning


def stop_with_the_lock(machine, faults, tool):
    job = faults.start(f"{tool} image --raw 128x64 /dev/urandom", "/dev/null")
    machine.sleep(1)
    while True:
        machine.call(Call.KILL, job, SIGSTOP)
        machine.sleep(0.1)
        if "FLOCK" in machine.read_text("/proc/locks"):
            return job
        machine.call(Call.KILL, job, SIGCONT)
        machine.sleep(0.013)


@on_spidev
def test_a_stopped_neighbour_is_named(machine, faults, tool, pipe):
    stopped = stop_with_the_lock(machine, faults, tool)
    named = f"process {stopped} (st7920-ctl) is stopped"
    script = faults.start(f"{tool} draw - </tmp/pipe", "/tmp/script")
    pipe.write(b"clear\ntext Hi\nshow\n")
    command = faults.start(f"{tool} text --row 1 Lost")
    machine.sleep(4)
    assert named in told(machine)[0] and faults.state_of(command) != "Z"
    machine.sleep(20)
    assert named in told(machine)[1] and faults.state_of(command) == "Z"

    machine.call(Call.KILL, stopped, SIGKILL)
    faults.panels[0].expect(faults.panels[0].text("Hi"), within=3)
    assert machine.read_text("/tmp/script").count(named) == 1 and faults.state_of(script) != "Z"


@on_spidev
@pytest.mark.parametrize("spoil, mend", [
    ("cat /dev/zero >/tmp/small/filler || true", "rm /tmp/small/filler"),
    # The script may write a new file there in the middle of it.
    ("until rm -r /tmp/small/state; do :; done", "true")], ids=["full", "removed"])
def test_a_script_outlasts_trouble_with_the_states_folder(machine, faults, tool, pipe, spoil, mend):
    panel = faults.panels[0]
    machine.run("mkdir -p /tmp/small && mount -t tmpfs -o size=64k small /tmp/small")
    faults.start(f"ST7920_RUNTIME_DIR=/tmp/small/state {tool} draw - </tmp/pipe")
    pipe.write(b"text one\nshow\n")
    panel.expect(panel.text("one"), within=5)
    machine.sleep(0.5)
    machine.run(spoil)
    pipe.write(b"text --row 1 two\nshow\n")
    machine.sleep(8)
    machine.run(mend)
    panel.expect(panel.text("one\ntwo"), within=3)
    assert len(told(machine)) == 1
    machine.run("umount -l /tmp/small")


@both
def test_a_reverse_that_was_cut_short_is_in_doubt(machine, faults, tool):
    def is_in_doubt():
        return json.loads(machine.run(f"{tool} status --json").text)["in_doubt"]

    # The update that fails must be the Reverse. Behind a failed repair, it would wait and go whole.
    for spec in faults.specs:
        machine.run(f"st7920-ctl -d {spec} repair off")
    machine.run(f"{tool} reverse 1")
    assert not is_in_doubt()
    with faults.failing_bus():
        job = faults.start(f"{tool} reverse 0")
        while not faults.plugged.get("failures"):
            assert faults.state_of(job) != "Z"
            machine.sleep(0.05)
        machine.call(Call.KILL, job, SIGKILL)
    machine.run(f"{tool} refresh")
    assert is_in_doubt()
    for command in ("status", "doctor"):
        report = machine.run(f"{tool} {command}", check=False).text
        assert "in doubt" in report and "off and on" in report


@on_spidev
def test_the_repair_takes_half_of_a_slow_bus_however_many_wait(machine, faults):
    tool = f"st7920-ctl -d {faults.specs[0]},speed=16000"
    machine.run(f"{tool} repair 1000")
    for _ in range(3):
        faults.start(f"sleep 99 | {tool} draw -")
    machine.sleep(3)

    def bus_ns():
        return json.loads(machine.run(f"{tool} status --json").text)["counters"]["bus_ns"]

    before = bus_ns()
    machine.sleep(6)
    assert 0.3 < (bus_ns() - before) / 6e9 < 0.55
    assert faults.panels[0].chip.glass() == Picture.blank(128, 64)
