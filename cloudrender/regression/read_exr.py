"""An EXR file as the picture that a viewer shows: its display window, in Rec.709, with every part's channels."""

import io
from contextlib import redirect_stdout
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import OpenEXR
from numpy.typing import NDArray

from cloudrender.errors import InputError
from cloudrender.regression.picture import Box, Floats, Picture, colour_layers

_MOST_CHANNELS_AT_FULL_SIZE = 32
_REC709 = (0.64, 0.33, 0.3, 0.6, 0.15, 0.06, 0.3127, 0.329)
_SAME_CHROMATICITY = 1e-4

_Planes = dict[str, NDArray[Any]]


def read_exr(path: Path, most_pixels: int) -> Picture:
    """Of a file with several resolutions, the largest."""
    headers = [part.header for part in OpenEXR.File(str(path), header_only=True).parts]
    if any(header.get("type") in (OpenEXR.deepscanline, OpenEXR.deeptile) for header in headers):
        raise InputError(f"{path}: deep EXR is not supported. Flatten it first, as `oiiotool --flatten` does.")
    display = _box(headers[0]["displayWindow"])
    windows = [_box(header["dataWindow"]) for header in headers]
    stored = Box.around(windows)
    pixel_count = max(display.area, stored.area)
    if pixel_count > most_pixels:
        raise InputError(f"{path}: has more than {most_pixels:,} pixels, which is the limit")
    if pixel_count * sum(len(header["channels"]) for header in headers) > most_pixels * _MOST_CHANNELS_AT_FULL_SIZE:
        raise InputError(f"{path}: has too many channels for its size. Split it into several files.")

    with redirect_stdout(io.StringIO()):  # the library prints a warning for a damaged part, and leaves it out
        parts = OpenEXR.File(str(path), separate_channels=True).parts
    if len(parts) != len(headers):
        raise InputError(f"{path}: is damaged or cut short")
    channels: dict[str, tuple[NDArray[Any], Box]] = {}
    for index, (part, window) in enumerate(zip(parts, windows, strict=True)):
        # A channel is called by its part too, unless its name says that already.
        layer = part.header.get("name", "") if index else ""
        for name, values in _planes(part, window).items():
            is_named = not layer or (name.startswith(f"{layer}.") and name not in channels)
            channels[name if is_named else f"{layer}.{name}"] = values, window

    def within(box: Box) -> Picture:
        return _picture({name: box.cut(values, window) for name, (values, window) in channels.items()})

    picture = replace(within(display), pixel_aspect=float(headers[0]["pixelAspectRatio"]))
    if Box.around([display, stored]) == display:
        return picture
    return replace(picture, overscan=(within(stored), stored.seen_from(display)))


def _box(window: Any) -> Box:
    (left, top), (right, bottom) = (map(int, corner) for corner in window)
    return Box(left, top, right + 1, bottom + 1)


def _planes(part: Any, window: Box) -> _Planes:
    """Every channel at full resolution, with colours as Rec.709 R, G and B."""
    planes = {name: _full_size(channel.pixels, window) for name, channel in part.channels.items()}
    primaries = part.header.get("chromaticities")
    primaries = primaries or OpenEXR.colorInteropIDToChromaticities(part.header.get("colorInteropID", "")) or _REC709
    to_xyz = _xyz_from_rgb(primaries)
    with np.errstate(all="ignore"):  # NaN and infinity are reported later, with their place
        for prefix in [name.removesuffix("RY") for name in planes if name == "RY" or name.endswith(".RY")]:
            if {f"{prefix}Y", f"{prefix}BY"} <= planes.keys() and f"{prefix}R" not in planes:
                luminance, red, blue = (planes.pop(prefix + end) for end in ("Y", "RY", "BY"))
                rgb = _from_luminance_and_chroma(luminance, red, blue, to_xyz[1])
                planes |= {prefix + end: values for end, values in zip("RGB", rgb, strict=True)}
        if not np.allclose(primaries, _REC709, rtol=0, atol=_SAME_CHROMATICITY):
            to_rec709 = np.linalg.solve(_xyz_from_rgb(_REC709), to_xyz).astype(np.float32)
            for names in colour_layers(planes):
                planes |= zip(names, np.tensordot(to_rec709, [planes[name] for name in names], 1), strict=True)
    return planes


def _full_size(samples: NDArray[Any], window: Box) -> NDArray[Any]:
    """A subsampled channel has a value at every n-th pixel from the first. Integers name things, and do not blend."""
    values = samples if samples.dtype.kind == "u" else samples.astype(np.float32)
    for axis, length in enumerate(window.shape):
        if (count := values.shape[axis]) < length:
            below, rest = np.divmod(np.arange(length), length // count)
            low, high = values.take(below, axis), values.take(below + (rest > 0), axis, mode="clip")
            share = np.expand_dims(rest / (length // count), 1 - axis).astype(np.float32)
            values = low if samples.dtype.kind == "u" else low + np.where(low == high, 0, share * (high - low))
    return values


def _from_luminance_and_chroma(
    luminance: Floats, red_chroma: Floats, blue_chroma: Floats, weights: NDArray[Any]
) -> list[Floats]:
    """RY is (R - Y) / Y, and BY alike."""
    red, blue = (red_chroma + 1) * luminance, (blue_chroma + 1) * luminance
    red_weight, green_weight, blue_weight = weights.astype(np.float32)
    return [red, (luminance - red * red_weight - blue * blue_weight) / green_weight, blue]


def _xyz_from_rgb(chromaticities: tuple[float, ...]) -> NDArray[Any]:
    """From x and y of red, green, blue and white: the primaries, scaled so that their sum is white of luminance 1."""
    x, y = np.reshape(chromaticities, (4, 2)).T
    columns = np.array([x, y, 1 - x - y])
    if not y[3] > 0:
        raise ValueError("its chromaticities have no white")
    matrix: NDArray[Any] = columns[:, :3] * np.linalg.solve(columns[:, :3], columns[:, 3] / y[3])
    return matrix


def _picture(planes: _Planes) -> Picture:
    black = np.zeros(next(iter(planes.values())).shape, np.float32)
    grey = black if planes.keys() & set("RGB") else planes.pop("Y", black)
    colour = [planes.pop(name, grey) for name in "RGB"] + ([planes.pop("A")] if "A" in planes else [])
    return Picture.from_pixels(np.stack(colour, axis=2).astype(np.float32, copy=False), planes)
