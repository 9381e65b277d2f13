"""Sizes of textures that spare llvmpipe a compilation."""

import itertools


def padded(side: int) -> int:
    """llvmpipe compiles a shader anew whenever a side of a texture becomes a power of two, or stops being one."""
    return next(longer for longer in itertools.count(side) if longer.bit_count() > 1)
