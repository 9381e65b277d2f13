"""Lays small frames out in a captioned grid."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw, ImageFont

_GAP_PX = 6
_CAPTION_PX = 18
_PAPER = (24, 24, 24)
_INK = (220, 220, 220)


def contact_sheet(pictures: Sequence[NDArray[np.uint8]], captions: Sequence[str]) -> NDArray[np.uint8]:
    """RGB, in reading order, from RGB or RGBA pictures of one size."""
    columns = math.ceil(math.sqrt(len(pictures)))
    rows = math.ceil(len(pictures) / columns)
    height, width = pictures[0].shape[:2]
    cell_width, cell_height = width + _GAP_PX, height + _CAPTION_PX + _GAP_PX
    sheet = Image.new("RGB", (columns * cell_width + _GAP_PX, rows * cell_height + _GAP_PX), _PAPER)
    pen, font = ImageDraw.Draw(sheet), ImageFont.load_default(_CAPTION_PX * 2 // 3)
    for index, (pixels, caption) in enumerate(zip(pictures, captions, strict=True)):
        row, column = divmod(index, columns)
        left, top = _GAP_PX + column * cell_width, _GAP_PX + row * cell_height
        picture = Image.fromarray(pixels).convert("RGBA")
        sheet.paste(picture, (left, top), picture)
        pen.text((left, top + height + _GAP_PX // 2), caption, _INK, font)
    return np.asarray(sheet)
