"""How well two pictures agree, on blocks of pixels, which average a path tracer's noise away."""

from dataclasses import dataclass
from pathlib import Path

import imageio.v3 as iio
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


def write_strip(path: Path, pictures: list[Picture], white: float) -> None:
    """Side by side and enlarged, to look at."""
    encoded = (255 * (np.hstack(pictures) / white).clip(0, 1) ** (1 / 2.2)).astype(np.uint8)
    scale = max(1, 1200 // encoded.shape[1])
    path.parent.mkdir(parents=True, exist_ok=True)
    iio.imwrite(path, encoded.repeat(scale, 0).repeat(scale, 1))
