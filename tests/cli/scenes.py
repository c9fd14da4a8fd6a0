# SPDX-License-Identifier: MIT
"""Flat pictures of text and shapes in random colours, and whether dots do them justice."""

import colorsys

from PIL import Image, ImageChops, ImageDraw, ImageFilter, ImageFont

FONTS = ["/usr/share/fonts/truetype/dejavu/" + name
         for name in ("DejaVuSans.ttf", "DejaVuSans-Bold.ttf", "DejaVuSerif.ttf")]
WORDS = ["Start", "21.5", "Fan", "Menu", "48%", "Yes", "Play", "eth0"]
SIZE = 128, 64
# In brightness, or twice that in one channel
VISIBLE = 20
NEARBY = 2


def difference(one, other):
    """Of two images: 255 where a person could tell them apart."""
    levels = ImageChops.difference(one.convert("L"), other.convert("L"))
    for channel in ImageChops.difference(one, other).split():
        levels = ImageChops.lighter(levels, channel.point(lambda step: step // 2))
    return levels.point(lambda step: 255 * (step >= VISIBLE))


def colour_on(dice, ground):
    """Any that can be told from `ground`. One in three barely can."""
    while True:
        hue, light, saturation = dice.random(), dice.random(), dice.choice([0, 1, dice.random()])
        colour = tuple(round(255 * part) for part in colorsys.hls_to_rgb(hue, light, saturation))
        if dice.randrange(3) == 0:
            colour = tuple(old + (new - old) // 5 for old, new in zip(ground, colour))
        if difference(*(Image.new("RGB", (1, 1), each) for each in (colour, ground))).getbbox():
            return colour


def scene(dice, scale=1):
    """Two halves, each a word on a button, a word alone, or a shape. `scale` is pixels a dot."""
    fine = 4 * scale
    ground = dice.choice([(0, 0, 0), (255, 255, 255), colour_on(dice, (128, 128, 128))])
    shapes = Image.new("RGB", (128 * fine, 64 * fine), ground)
    words = []
    for left in 0, 64:
        x, y = left + dice.uniform(2, 8), dice.uniform(2, 16)
        box = [fine * edge for edge in (x, y, left + dice.uniform(56, 62), dice.uniform(48, 62))]
        kind = dice.choice(["button", "button", "word", "disc", "ring"])
        colour = colour_on(dice, ground)
        pen = ImageDraw.Draw(shapes)
        if kind == "button":
            pen.rounded_rectangle(box, dice.randrange(6 * fine), fill=colour)
            words.append((left, colour_on(dice, colour), dice.randint(10, 14)))
        elif kind == "word":
            words.append((left, colour, dice.randint(10, 20)))
        else:
            pen.ellipse(box, fill=colour if kind == "disc" else None, outline=colour,
                        width=dice.randint(1, 5) * fine)
    image = shapes.reduce(4)
    for left, colour, size in words:
        pen = ImageDraw.Draw(image)
        pen.fontmode = dice.choice(["L", "L", "1"])
        pen.text(((left + 32) * scale, 32 * scale), dice.choice(WORDS), colour,
                 ImageFont.truetype(dice.choice(FONTS), size * scale), anchor="mm")
    return image


def edges(image):
    """255 at each pixel that can be told from the one to its left, or the one above."""
    left, above = image.copy(), image.copy()
    left.paste(image, (1, 0))
    above.paste(image, (0, 1))
    return ImageChops.lighter(difference(image, left), difference(image, above))


def widened(mask):
    return mask.filter(ImageFilter.MaxFilter(2 * NEARBY + 1))


def lost_edges(source, dots):
    """How many of the source's visible edges have no edge in the dots nearby."""
    return ImageChops.subtract(edges(source), widened(edges(dots.convert("RGB")))).histogram()[255]


def stray_edges(source, dots):
    """How many edges of the dots lie where the source is plain."""
    spread = ImageChops.difference(*(source.filter(rank(2 * NEARBY + 1))
                                     for rank in (ImageFilter.MaxFilter, ImageFilter.MinFilter)))
    varied = ImageChops.lighter(ImageChops.lighter(*spread.split()[:2]), spread.getchannel(2))
    return ImageChops.subtract(edges(dots.convert("RGB")),
                               varied.point(lambda step: 255 * (step > 0))).histogram()[255]
