"""How well two pictures agree, on blocks of pixels, which average a path tracer's noise away."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Picture = NDArray[np.floating]

_LUMINANCE = np.array([0.2126, 0.7152, 0.0722])


@dataclass(frozen=True)
class Agreement:
    bias: float
    """How much brighter the picture is than the reference, in all."""
    error: float
    """The summed absolute difference of the blocks, over the summed reference."""

    @classmethod
    def of(cls, picture: Picture, reference: Picture, block_px: int) -> "Agreement":
        differences = block_sums(picture - reference, block_px)
        return cls(float(differences.sum() / reference.sum()), float(np.abs(differences).sum() / reference.sum()))


def luminance(pixels: Picture) -> Picture:
    return pixels[..., :3] @ _LUMINANCE


def block_sums(picture: Picture, block_px: int) -> Picture:
    rows, columns = (side // block_px for side in picture.shape)
    return picture[: rows * block_px, : columns * block_px].reshape(rows, block_px, columns, block_px).sum((1, 3))
