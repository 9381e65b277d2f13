"""Integrals of keyframed values over video time."""

from collections.abc import Callable, Iterable
from itertools import pairwise

# Five-point Gauss-Legendre on [-1, 1]: exact for the cubics that tracks are made of, and for their products.
_GAUSS = (
    (0.0, 0.5688888888888889),
    (-0.5384693101056831, 0.47862867049936647),
    (0.5384693101056831, 0.47862867049936647),
    (-0.906179845938664, 0.23692688505618908),
    (0.906179845938664, 0.23692688505618908),
)


def integral(rate: Callable[[float], complex], corners_s: Iterable[float], video_s: float) -> complex:
    """The integral from 0 to `video_s` of a rate that is smooth between its corners."""
    low, high = sorted((0.0, video_s))
    edges = [low, *sorted({corner for corner in corners_s if low < corner < high}), high]
    total = 0j
    for start, end in pairwise(edges):
        middle, half = (start + end) / 2, (end - start) / 2
        total += half * sum(weight * rate(middle + half * node) for node, weight in _GAUSS)
    return total if video_s >= 0 else -total
