"""Lossy packing of smooth volumes: cosine transforms of 8x8x8 blocks, rounded, and then compressed."""

import lzma

import numpy as np
from numpy.typing import NDArray

Volume = NDArray[np.float32]

BLOCK = 8
"""Every side of a volume is a multiple of this."""

_WAVES = np.arange(BLOCK)
_COSINES = np.cos(np.pi / BLOCK * np.outer(_WAVES, _WAVES + 0.5)) * np.sqrt((1 + (_WAVES[:, None] > 0)) / BLOCK)
_COSINES = _COSINES.astype(np.float32)
_SMOOTHEST_FIRST = np.argsort(sum(np.ix_(*[_WAVES**2] * 3)), axis=None, kind="stable")
_ROUNDING = 0.36  # below a half: a small coefficient costs more bits than it is worth
_FILTERS = [{"id": lzma.FILTER_LZMA2, "preset": 6, "lc": 4, "pb": 0}]


def encode(volume: Volume, step: float) -> bytes:
    """The error is about a fifth of `step` where the volume is rough, and less elsewhere."""
    z, y, x = (side // BLOCK for side in volume.shape)
    blocks = volume.reshape(z, BLOCK, y, BLOCK, x, BLOCK).transpose(1, 3, 5, 0, 2, 4)
    amplitudes = _transform(blocks, _COSINES)[_SMOOTHEST_FIRST] / step
    counts = np.trunc(amplitudes + np.copysign(_ROUNDING, amplitudes)).astype(np.int32)
    counts[0] = np.diff(counts[0], prepend=0)
    # Each block keeps its coefficients up to the last that is not zero.
    lengths = ((counts != 0) * np.arange(1, len(counts) + 1)[:, None]).max(0)
    kept = counts[_kept(lengths)]
    codes = np.concatenate([lengths, 2 * np.abs(kept) - (kept < 0)])
    if codes.max() >= 2**16:
        raise ValueError(f"a step of {step} is too fine for values up to {np.abs(volume).max()}")
    return lzma.compress(codes.astype("<u2").view(np.uint8).reshape(-1, 2).T.tobytes(), filters=_FILTERS)


def decode(data: bytes, shape: tuple[int, ...], step: float) -> Volume:
    z, y, x = (side // BLOCK for side in shape)
    low, high = np.frombuffer(lzma.decompress(data), np.uint8).reshape(2, -1).astype(np.int32)
    lengths, codes = np.split(low | high << 8, [z * y * x])
    counts = np.zeros((BLOCK**3, len(lengths)), np.float32)
    counts[_kept(lengths)] = (codes >> 1) ^ -(codes & 1)
    counts[0] = np.cumsum(counts[0])
    blocks = _transform(counts[np.argsort(_SMOOTHEST_FIRST)], _COSINES.T * np.float32(step ** (1 / 3)))
    return blocks.reshape(BLOCK, BLOCK, BLOCK, z, y, x).transpose(3, 0, 4, 1, 5, 2).reshape(shape)


def _kept(lengths: NDArray[np.integer]) -> NDArray[np.bool_]:
    return np.asarray(np.arange(BLOCK**3)[:, None] < lengths)


def _transform(blocks: Volume, matrix: Volume) -> Volume:
    """Of [place in the block, block], along each of the three axes of that place."""
    for axis in range(3):
        blocks = matrix @ blocks.reshape(BLOCK**axis, BLOCK, -1)
    return blocks.reshape(BLOCK**3, -1)
