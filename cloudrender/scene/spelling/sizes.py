"""Picture sizes and points."""

import re
from collections.abc import Mapping

from cloudrender.scene.problems import shown

_NAMED_SIZES = {
    "fullhd": (1920, 1080),
    "fhd": (1920, 1080),
    "uhd": (3840, 2160),
    "4k": (3840, 2160),
    "8k": (7680, 4320),
}


def read_size(written: object) -> object:
    if isinstance(written, list | tuple):
        return written
    if isinstance(written, Mapping) and set(written) == {"width", "height"}:
        return (written["width"], written["height"])
    text = str(written).lower().strip("() ") if isinstance(written, str) else ""
    if sides := re.fullmatch(r"(\d{1,9}) ?[x×*, ] ?(\d{1,9})(?: ?px)?", text):
        return (int(sides[1]), int(sides[2]))
    if rows := re.fullmatch(r"(\d{2,5})p", text):
        return (2 * round(int(rows[1]) * 16 / 9 / 2), int(rows[1]))
    if named := _NAMED_SIZES.get(text.replace(" ", "")):
        return named
    cause = "is a ratio, not a size" if ":" in text else "is not a size"
    raise ValueError(f"{shown(written)} {cause}; write the pixels, as 1920x1080, 1080p or [1920, 1080]")


def read_point(written: object) -> object:
    if isinstance(written, list | tuple):
        return written
    if isinstance(written, Mapping) and set(written) == set("xyz"):
        return [written[axis] for axis in "xyz"]
    parts = re.split(r";" if ";" in written else r",", written.strip("() ")) if isinstance(written, str) else []
    if len(parts) != 3:
        raise ValueError(f"expected [east, north, up], not {shown(written)}")
    return parts
