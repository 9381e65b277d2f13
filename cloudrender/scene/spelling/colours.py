"""Colours, turned into linear Rec.709. Numbers are linear already; hex, names, rgb() and hsl() are sRGB."""

import re
from collections.abc import Sequence

from cloudrender.scene.problems import closest, shown
from cloudrender.scene.spelling.units import FRACTION

_LEAST_EIGHT_BIT = 16  # whole numbers from here up are likelier meant out of 255 than as light this strong


def read_colour(written: object) -> Sequence[object]:
    channels = _channels(written)
    if len(channels) == 4 and channels[3] != 1:
        raise ValueError(f"{shown(written)} has four values, but this colour takes no alpha")
    return channels[:3] if len(channels) == 4 else channels


def read_colour_with_alpha(written: object) -> Sequence[object]:
    channels = _channels(written)
    return (*channels, 1.0) if len(channels) == 3 else channels


def _channels(written: object) -> Sequence[object]:
    if isinstance(written, str) and len(written) <= 100:
        return _from_text(written.strip().lower())
    channels = (written,) * 3 if isinstance(written, int | float) else written
    if not isinstance(channels, list | tuple) or len(channels) not in (3, 4):
        raise ValueError(f"expected a colour, such as '#ff8800', orange or [1, 0.25, 0], not {shown(written)}")
    if all(isinstance(channel, int) for channel in channels[:3]) and max(channels[:3]) >= _LEAST_EIGHT_BIT:
        raise ValueError(
            f"numbers in a colour are linear light, where 1 is white; for {shown(written)} write rgb(R, G, B) "
            "or '#RRGGBB', or add a decimal point if it is meant to be so bright"
        )
    return channels


def _from_text(text: str) -> Sequence[float]:
    if hexadecimal := re.fullmatch(r"#([0-9a-f]{3,4})|(?:#|0x|(?=.*[a-f]))([0-9a-f]{6}|[0-9a-f]{8})", text):
        digits = hexadecimal[2] or "".join(digit * 2 for digit in hexadecimal[1])
        channels = bytes.fromhex(digits)
        return (*map(srgb_decoded, channels[:3]), *(alpha / 255 for alpha in channels[3:]))
    if re.match(r"[\d.]", text):
        return (FRACTION.read(text),) * 3

    from PIL import ImageColor

    css, alpha = re.sub(r"[ _-]", "", text), []
    if call := re.fullmatch(r"(rgb|hsl)a?\((.*)\)", text):  # Pillow would take alpha out of 255, and only commas
        parts = re.split(r"[ ,/]+", call[2].strip())
        css, alpha = f"{call[1]}({','.join(parts[:3])})", [FRACTION.read(part) for part in parts[3:]]
    try:
        srgb = ImageColor.getrgb(css)[:3]
    except ValueError:
        meant = closest(css, ImageColor.colormap)
        remedy = f"did you mean {meant!r}?" if meant else "write '#ff8800', a CSS name, or linear [1, 0.25, 0]"
        raise ValueError(f"{shown(text)} is not a colour; {remedy}") from None
    if max(srgb) > 255:
        raise ValueError(f"{shown(text)} is not a colour; its values end at 255")
    return (*map(srgb_decoded, srgb), *alpha)


def srgb_decoded(level: int, white: int = 255) -> float:
    srgb = level / white
    return srgb / 12.92 if srgb <= 0.04045 else float(((srgb + 0.055) / 1.055) ** 2.4)
