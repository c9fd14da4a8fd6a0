# SPDX-License-Identifier: MIT
"""Clients that send random requests to /dev/dri/cardN and /dev/fbN, and look at the display.

A request that is refused changes no dot. After any other, the display shows the part of the buffer
that the kernel's own state names: for certain within the damage, and the old dots or the new
outside it. The buffer's memory changes before each request, so that a stale dot shows.
"""

import collections
import errno
import functools
import struct

from machine import Picture, abi
from machine.atomic import ALLOW_MODESET, NONBLOCK, TEST_ONLY, Atomic
from machine.console import Console
from machine.drm import BITS_PER_PIXEL, MODE, MODE_FIELDS, Buffer, changed_mode
from machine.fbdev import FBIOPAN_DISPLAY, FBIOPUT_VSCREENINFO

MEMORY = 192 << 10
THRESHOLD = 0x50
# Under these, about half of all pixels are bright.
MOSTLY_ZERO = bytes(value * 37 % 256 if value % 3 == 0 else 0 for value in range(256))
DIGITS = bytes(ord("01"[value >= THRESHOLD]) for value in range(256))
REFUSALS = {errno.EINVAL, errno.ENOENT, errno.ENOSPC, errno.ERANGE, errno.EBUSY}
EVERYWHERE = [(0, 0, 1 << 16, 1 << 16)]

Layout = collections.namedtuple("Layout", "width height fourcc pitch offset")


@functools.cache
def rgb565_digits():
    return bytes(DIGITS[max((value >> 11) * 255 // 31, (value >> 5 & 63) * 255 // 63,
                            (value & 31) * 255 // 31)] for value in range(1 << 16))


def read_row(memory, fourcc, start, x, width):
    """What the threshold makes of some pixels of the row that begins at byte `start`."""
    bits = BITS_PER_PIXEL[fourcc]
    data = memory[start + x * bits // 8:start + -(-(x + width) * bits // 8)]
    if bits == 1:
        return int.from_bytes(data, "big") >> -(x + width) % 8 & (1 << width) - 1
    if bits == 16:
        return int(bytes(map(rgb565_digits().__getitem__, memoryview(data).cast("H"))), 2)
    blue, green, red = (int(data[channel::4].translate(DIGITS), 2) for channel in range(3))
    return blue | green | red


class Client:
    def __init__(self, panel, dice):
        self.panel, self.dice = panel, dice
        self.control = panel.open_control()
        self.control.set_modes(convert=abi.CONVERT_THRESHOLD, repair_ms=0)
        self.turn = self.control.info().rotation
        self.blank = panel.blank().turned_clockwise(self.turn)
        self.width, self.height = self.blank.width, self.blank.height
        self.tally = collections.Counter()
        self.glass = self.look()

    def look(self):
        """The display, upright."""
        self.control.sync()
        return self.panel.chip.glass().turned_clockwise(-self.turn % 360)

    def run(self, count):
        for number in range(count):
            request = self.dice.choice(self.requests)
            print(number, request.__name__)
            self.step(request)

    def attempt(self, request):
        """Returns what the request does, or None if it is refused."""
        try:
            damage = request(self)
        except OSError as error:
            assert error.errno in REFUSALS, f"{request.__name__}: {error}"
            assert self.look() == self.glass, f"{request.__name__} was refused, but not harmless"
            self.tally["refused"] += 1
            return None
        self.tally[request.__name__] += 1
        return damage

    def expect(self, picture, damage):
        old, self.glass = self.glass, self.look()
        may_be_old = ~(old ^ self.glass) & ~self.mask(damage)
        found, wanted = self.glass & ~may_be_old, picture & ~may_be_old
        assert found == wanted, found.explain_difference(wanted)

    def mask(self, rectangles):
        mask = self.blank
        for left, top, right, bottom in rectangles:
            left, top = max(left, 0), max(top, 0)
            right, bottom = min(right, self.width), min(bottom, self.height)
            if left < right and top < bottom:
                mask = mask.paste(~Picture.blank(right - left, bottom - top), left, top)
        return mask

    def view(self, memory, layout, x, y):
        assert 0 <= x <= layout.width - self.width and 0 <= y <= layout.height - self.height
        return Picture(self.width, tuple(
            read_row(memory, layout.fourcc, layout.offset + row * layout.pitch, x, self.width)
            for row in range(y, y + self.height)))

    def one_in(self, count):
        return self.dice.randrange(count) == 0

    def noise(self, size):
        return self.dice.randbytes(size).translate(MOSTLY_ZERO)

    def around(self, value, bits=32, rarity=24):
        """Mostly the value itself; else one beside it, or one where arithmetic could wrap."""
        if not self.one_in(rarity):
            return value
        return self.dice.choice([value - 1, value + 1, 2 * value, value // 2, 0, 1, -1,
                                 1 << bits - 1, (1 << bits - 1) - 1,
                                 self.dice.getrandbits(bits)]) % (1 << bits)


class DrmClient(Client):
    """Each request returns the rectangles of its framebuffer that it has damaged."""

    def __init__(self, panel, dice):
        super().__init__(panel, dice)
        self.card = panel.open_card()
        self.atomic = Atomic(self.card)
        self.mode = self.card.mode
        self.handle, self.mapping = self.card.allocate(MEMORY)
        self.memory = self.noise(MEMORY)
        self.layouts = {}
        self.origin = 0, 0
        self.card.show(self.add(Layout(self.width, self.height, "XR24", 4 * self.width, 0)))
        self.glass = self.look()

    def close(self):
        self.mapping.close()
        self.card.file.close()

    def step(self, request):
        turn = self.dice.randrange(1, MEMORY)
        self.memory = self.memory[turn:] + self.memory[:turn]
        self.mapping.write(self.memory)
        self.state = self.atomic.state()
        damage = self.attempt(request)
        if damage is None:
            return

        state, last_origin = self.atomic.state(), self.origin
        self.origin = self.origin_of(state)
        if self.origin is None:
            self.expect(self.blank, EVERYWHERE)
            return
        x, y = self.origin
        self.tally["pictures"] += 1
        self.expect(self.view(self.memory, self.layouts[state["FB_ID"]], x, y),
                    EVERYWHERE if self.origin != last_origin else
                    [(left - x, top - y, right - x, bottom - y)
                     for left, top, right, bottom in damage])

    def origin_of(self, state):
        """The framebuffer's pixel at the display's top left, or None if the plane does not show."""
        x, y, width, height = (state[f"CRTC_{name}"] for name in "XYWH")
        if not (state["ACTIVE"] and state["FB_ID"] and max(x, 0) < min(x + width, self.width) and
                max(y, 0) < min(y + height, self.height)):
            return None
        assert (state["SRC_W"], state["SRC_H"]) == (width << 16, height << 16)
        assert max(x, y) <= 0 and x + width >= self.width and y + height >= self.height
        return (state["SRC_X"] >> 16) - x, (state["SRC_Y"] >> 16) - y

    def add(self, layout):
        number = self.card.add_framebuffer(self.handle, *layout)
        self.layouts[number] = layout
        return Buffer(number, layout.pitch, layout.offset, self.mapping)

    def some_buffer(self, fourcc=None):
        """The one on the plane, or a new one, which may end at the last byte of the memory."""
        if self.state["FB_ID"] and self.one_in(3):
            return Buffer(self.state["FB_ID"], 0, 0, self.mapping)
        fourcc = "AR24" if self.one_in(40) else fourcc or self.dice.choice([*BITS_PER_PIXEL])
        width = self.width + self.dice.choice([0, self.dice.randrange(40)])
        height = self.height + self.dice.choice([0, self.dice.randrange(40), self.height])
        row = -(-width * BITS_PER_PIXEL.get(fourcc, 32) // 8)
        pitch = row + self.dice.choice([0, self.dice.randrange(40)])
        room = max(0, MEMORY - pitch * (height - 1) - row)
        offset = self.dice.choice([0, room, self.dice.randint(0, room)])
        return self.add(Layout(self.around(width), self.around(height), fourcc, self.around(pitch),
                               self.around(offset)))

    def some_mode(self):
        fields = dict(zip(MODE_FIELDS[:-2], MODE.unpack(self.mode)))
        if self.one_in(4):
            fields |= {"clock": self.dice.getrandbits(self.dice.randrange(1, 32)),
                       "htotal": self.width + self.dice.getrandbits(self.dice.randrange(1, 16)),
                       "vtotal": self.height + self.dice.getrandbits(self.dice.randrange(1, 16)),
                       "vscan": self.dice.randrange(4)}
        # Bits 14 to 18 hold the stereo layout.
        fields["flags"] = self.dice.choice([0, 0, 1 << self.dice.randrange(32),
                                            self.dice.getrandbits(6),
                                            self.dice.choice([1, self.dice.randrange(9)]) << 14])
        return changed_mode(self.mode, **{name: self.around(value, 16, 100)
                                          for name, value in fields.items()})

    def some_plane(self):
        buffer = self.some_buffer()
        layout, values = self.layouts[buffer.id], {"CRTC_ID": self.card.crtc, "FB_ID": buffer.id}
        for at, extent, panel, whole in (("X", "W", self.width, layout.width),
                                         ("Y", "H", self.height, layout.height)):
            size = self.dice.choice([panel, self.dice.randint(min(panel, whole), whole), whole])
            start = self.dice.randint(0, max(0, whole - size) << 16)
            start &= self.dice.choice([~0, ~0xffff])
            place = -self.dice.randint(0, max(0, size - panel))
            if self.one_in(12):
                place = self.dice.randint(-2 * size, 2 * panel)
            values |= {f"CRTC_{at}": self.around(place), f"CRTC_{extent}": self.around(size),
                       f"SRC_{at}": self.around(start), f"SRC_{extent}": self.around(size << 16)}
        return values

    def some_clips(self):
        def span(limit):
            start = self.dice.randrange(limit + 20)
            return start, start + self.dice.choice([1, self.dice.randint(1, limit)])

        corners = (zip(span(self.width), span(self.height)) for _ in range(self.dice.randint(1, 3)))
        return [tuple(self.around(edge, 16, 50) for edge in (*first, *last))
                for first, last in corners]

    def set_crtc(self):
        buffer = self.some_buffer()
        layout = self.layouts[buffer.id]
        self.card.mode = self.some_mode()
        self.card.show(buffer, *(
            self.around(self.dice.choice([0, self.dice.randint(0, max(0, spare))]))
            for spare in (layout.width - self.width, layout.height - self.height)))
        return EVERYWHERE

    def set_plane(self):
        self.atomic.set_plane(**self.some_plane())
        return EVERYWHERE

    def page_flip(self):
        shown = self.layouts.get(self.state["FB_ID"])
        self.card.queue_flip(self.some_buffer(shown and shown.fourcc), with_event=True)
        self.control.sync()
        self.card.next_event()
        return EVERYWHERE

    def dirty_fb(self):
        buffer, clips = self.some_buffer(), [] if self.one_in(4) else self.some_clips()
        if self.state["FB_ID"] and not self.one_in(4):
            buffer = Buffer(self.state["FB_ID"], 0, 0, self.mapping)
        self.card.damage(buffer, *clips)
        return clips or EVERYWHERE if buffer.id == self.state["FB_ID"] else []

    def atomic_commit(self):
        values, damage = {"FB_ID": self.state["FB_ID"]}, EVERYWHERE
        if not self.one_in(3):
            values = {"FB_ID": 0, "CRTC_ID": 0} if self.one_in(8) else self.some_plane()
        if self.one_in(2):
            damage = self.some_clips()
            values["FB_DAMAGE_CLIPS"] = self.atomic.clips(damage)
        if self.one_in(3) or not self.state["ACTIVE"]:
            values |= self.atomic.output(None if self.one_in(8) else self.some_mode())
            values["ACTIVE"] ^= self.one_in(8)
        flags = self.dice.choice([0, NONBLOCK]) | (0 if self.one_in(8) else ALLOW_MODESET)
        only_a_test = self.one_in(10)
        self.atomic.commit(flags | TEST_ONLY * only_a_test, **values)
        # A commit that does not block ends at a vblank, and turns away the next one until then.
        self.control.sync()
        self.panel.guest.sleep(0.02)
        return [] if only_a_test else damage

    requests = (set_crtc, set_crtc, set_plane, page_flip, dirty_fb, *[atomic_commit] * 3)


class FbdevClient(Client):
    """Each request returns the bytes of the framebuffer that it has written."""

    def __init__(self, panel, dice):
        Console(panel.guest).stand_aside()
        self.fb = panel.open_fb()
        self.layout = Layout(self.fb.width, self.fb.height, {32: "XR24", 16: "RG16"}[self.fb.depth],
                             self.fb.pitch, 0)
        self.memory = bytearray(self.fb.pitch * self.fb.height)
        self.fb.file.write(bytes(self.memory), 0)
        super().__init__(panel, dice)

    def step(self, request):
        before = self.fb.variable()
        written = self.attempt(request)
        if written is None:
            assert self.fb.variable() == before
            return

        width, height, _, _, x, y = struct.unpack_from("<6I", self.fb.variable())
        pitch, size = self.layout.pitch, self.fb.depth // 8
        self.expect(self.view(bytes(self.memory), self.layout, x, y), [
            ((written.start - row * pitch) // size, row,
             min(width, -((row * pitch - written.stop) // size)), row + 1)
            for row in range(height) if written])

    def some_variable(self):
        changes = {"xres": self.width, "yres": self.height, "xres_virtual": self.width,
                   "yres_virtual": self.height, "xoffset": 0, "yoffset": 0, "grayscale": 0,
                   "bits_per_pixel": self.fb.depth, "pixclock": 0, "vmode": 0, "rotate": 0}
        if self.one_in(2):
            changes |= {"xres": self.dice.randint(8, self.width),
                        "yres": self.dice.randint(8, self.height)}
        if self.one_in(3):
            changes |= {"xoffset": self.dice.randint(0, self.width - changes["xres"]),
                        "yoffset": self.dice.randint(0, self.height - changes["yres"])}
        now, test, force = 0, 2, 128
        return self.fb.variable(activate=self.dice.choice([now, now, test, force]),
                                **{name: self.around(value) for name, value in changes.items()})

    def put_variable(self):
        self.fb.file.ioctl(FBIOPUT_VSCREENINFO, self.some_variable())
        return range(0)

    def pan(self):
        self.fb.file.ioctl(FBIOPAN_DISPLAY, self.some_variable())
        return range(0)

    def write(self):
        start = self.dice.randrange(len(self.memory))
        rest_of_row = -start % self.layout.pitch or 1
        data = self.noise(self.dice.choice([rest_of_row, self.dice.randint(1, 2000), 1 << 16]))
        count = self.fb.file.write(data, start)
        self.memory[start:start + count] = data[:count]
        return range(start, start + count)

    requests = (put_variable, put_variable, pan, write, write)
