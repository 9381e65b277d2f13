"""A picture as it is compared, whatever file or array it came from."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from cloudrender.errors import InputError

Floats = NDArray[np.float32]

_COLOUR_ENDINGS = ("R", "G", "B"), ("r", "g", "b"), ("red", "green", "blue")


class Box(NamedTuple):
    """Pixels from `left` and `top` up to, and without, `right` and `bottom`."""

    left: int
    top: int
    right: int
    bottom: int

    @classmethod
    def around(cls, boxes: Sequence["Box"]) -> "Box":
        lefts, tops, rights, bottoms = zip(*boxes, strict=True)
        return cls(min(lefts), min(tops), max(rights), max(bottoms))

    @property
    def shape(self) -> tuple[int, int]:
        return max(self.bottom - self.top, 0), max(self.right - self.left, 0)

    @property
    def area(self) -> int:
        return self.shape[0] * self.shape[1]

    def shared_with(self, other: "Box") -> "Box":
        return Box(*map(max, self[:2], other[:2]), *map(min, self[2:], other[2:]))

    def seen_from(self, other: "Box") -> "Box":
        return Box(self.left - other.left, self.top - other.top, self.right - other.left, self.bottom - other.top)

    def cut(self, values: NDArray[Any], filled: "Box") -> NDArray[Any]:
        """This box's part of `values`, which fill another; zero where they do not reach."""
        if self == filled:
            return values
        part, shared = np.zeros((*self.shape, *values.shape[2:]), values.dtype), self.shared_with(filled)
        if shared.area:
            to, at = shared.seen_from(self), shared.seen_from(filled)
            part[to.top : to.bottom, to.left : to.right] = values[at.top : at.bottom, at.left : at.right]
        return part


@dataclass(frozen=True)
class Picture:
    """Either sRGB from 0 to 1 with straight alpha, or `linear` light with premultiplied alpha."""

    colour: Floats
    alpha: Floats
    linear: bool
    layers: dict[str, NDArray[Any]] = field(default_factory=dict)
    """An EXR's other channels, each [row, column] of float32, or of uint32 for ids."""
    pixel_aspect: float = 1.0
    overscan: "tuple[Picture, Box] | None" = None
    """All that an EXR stores, and where that lies, if it reaches beyond the picture."""

    @classmethod
    def from_pixels(cls, pixels: NDArray[Any], layers: dict[str, NDArray[Any]] | None = None) -> "Picture":
        values = standard_pixels(pixels)
        linear = values.dtype.kind == "f"
        scaled = values if linear else values.astype(np.float32) / np.float32(np.iinfo(values.dtype).max)
        alpha = scaled[..., 3] if scaled.shape[2] == 4 else np.ones(scaled.shape[:2], np.float32)
        return cls(scaled[..., :3], alpha, linear, layers or {})

    @property
    def size(self) -> tuple[int, int]:
        return self.colour.shape[1], self.colour.shape[0]

    @property
    def opaque(self) -> bool:
        return bool((self.alpha == 1).all())

    def cut(self, box: Box, filled: Box) -> "Picture":
        layers = {name: box.cut(layer, filled) for name, layer in self.layers.items()}
        return Picture(box.cut(self.colour, filled), box.cut(self.alpha, filled), self.linear, layers)

    def over_black(self) -> Floats:
        return self.colour if self.linear else self.colour * self.alpha[..., None]

    def invalid_pixels(self) -> NDArray[np.bool_]:
        """Where a value is NaN or infinite. Layers may be infinite, as the sky's depth is."""
        invalid: NDArray[np.bool_] = ~np.isfinite(self.colour).all(axis=2) | ~np.isfinite(self.alpha)
        for layer in self.layers.values():
            invalid |= np.isnan(layer)
        return invalid

    def equals(self, other: "Picture") -> bool:
        return (
            np.array_equal(self.colour, other.colour)
            and np.array_equal(self.alpha, other.alpha)
            and self.layers.keys() == other.layers.keys()
            and all(np.array_equal(layer, other.layers[name]) for name, layer in self.layers.items())
        )


def colour_layers(channels: Collection[str]) -> list[tuple[str, ...]]:
    """The names that make up colours, in threes, such as `diffuse.R`, `diffuse.G` and `diffuse.B`."""
    prefixes = sorted({"".join(name.rpartition(".")[:2]) for name in channels})
    triples = (tuple(prefix + ending for ending in endings) for prefix in prefixes for endings in _COLOUR_ENDINGS)
    return [names for names in triples if all(name in channels for name in names)]


def standard_pixels(pixels: NDArray[Any]) -> NDArray[Any]:
    """Any grey or colour array as [row, column, RGB or RGBA] of uint8, uint16 or float32."""
    if pixels.ndim == 2:
        pixels = pixels[..., None]
    if pixels.ndim != 3 or pixels.shape[2] > 4 or pixels.size == 0:
        raise InputError(f"a picture is an array [row, column] or [row, column, 1 to 4], not of shape {pixels.shape}")
    if pixels.dtype.kind == "b":
        pixels = pixels.astype(np.uint8) * np.uint8(255)
    elif pixels.dtype.kind == "f":
        pixels = pixels.astype(np.float32, copy=False)
    elif pixels.dtype.kind != "u" or pixels.itemsize > 2:
        raise InputError(f"a picture holds uint8 or uint16 (sRGB) or floats (linear), not {pixels.dtype}: use astype")
    if pixels.shape[2] < 3:
        return np.concatenate([pixels[..., :1], pixels[..., :1], pixels], axis=2)
    return pixels
