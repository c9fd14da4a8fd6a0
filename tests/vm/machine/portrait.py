# SPDX-License-Identifier: MIT
"""Pictures of the glass for people to look at."""

from PIL import Image, ImageDraw  # type: ignore[import]

from .picture import Picture

PITCH, GAP, MARGIN, BEZEL = 5, 1, 14, 12
GLASS, DOT_OFF, DOT_ON, FRAME = "#1f3fd0", "#2648dc", "#eef4ff", "#1b1d22"
COLUMNS = 4


def portrait(glass: Picture) -> Image.Image:
    """The glass enlarged, in the colours of the common blue module."""
    edge = BEZEL + MARGIN
    width, height = glass.width * PITCH - GAP + 2 * edge, glass.height * PITCH - GAP + 2 * edge
    image = Image.new("RGBA", (width, height))
    draw = ImageDraw.Draw(image)
    draw.rounded_rectangle((0, 0, width - 1, height - 1), BEZEL, FRAME)
    draw.rounded_rectangle((BEZEL, BEZEL, width - 1 - BEZEL, height - 1 - BEZEL), BEZEL // 2, GLASS)
    for y in range(glass.height):
        for x in range(glass.width):
            left, top = edge + x * PITCH, edge + y * PITCH
            draw.rectangle((left, top, left + PITCH - GAP - 1, top + PITCH - GAP - 1),
                           DOT_ON if glass.dot(x, y) else DOT_OFF)
    return image


def contact_sheet(images: list[Image.Image]) -> Image.Image:
    """Portraits in rows, with the last row centred."""
    across, down = images[0].width + MARGIN, images[0].height + MARGIN
    rows = [images[at:at + COLUMNS] for at in range(0, len(images), COLUMNS)]
    sheet = Image.new("RGBA", (across * len(rows[0]) - MARGIN, down * len(rows) - MARGIN))
    for y, row in enumerate(rows):
        for x, image in enumerate(row):
            sheet.paste(image, (across * (2 * x + len(rows[0]) - len(row)) // 2, y * down))
    return sheet
