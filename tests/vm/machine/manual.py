# SPDX-License-Identifier: MIT
"""The screenshots in the manual."""

from PIL import Image  # type: ignore[import]

from .paths import REPOSITORY
from .picture import Picture


def in_the_manual(name: str) -> Picture:
    """Each dot is a square of 6 pixels, within a margin of 18."""
    with Image.open(REPOSITORY / f"Documentation/images/{name}.png") as image:
        grey = image.convert("L")
    return Picture.from_dots(128, 64,
                             lambda x, y: bool(grey.getpixel((20 + 6 * x, 20 + 6 * y)) < 100))
