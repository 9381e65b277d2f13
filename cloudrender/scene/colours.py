"""Colours as people type them, turned into linear Rec.709."""


def read_colour(written: object) -> object:
    if isinstance(written, int | float):
        return (written,) * 3
    if isinstance(written, str):
        from PIL.ImageColor import getrgb

        channels = [channel / 255 for channel in getrgb(written)]
        return (*(_linear(channel) for channel in channels[:3]), *channels[3:])
    return written


def read_colour_with_alpha(written: object) -> object:
    colour = read_colour(written)
    return (*colour, 1.0) if isinstance(colour, list | tuple) and len(colour) == 3 else colour


def _linear(srgb: float) -> float:
    return srgb / 12.92 if srgb <= 0.04045 else float(((srgb + 0.055) / 1.055) ** 2.4)
