"""How the solver's loops are compiled, and how its arrays are laid out."""

import os
from collections.abc import Callable
from typing import ParamSpec, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

os.environ.setdefault("OMP_WAIT_POLICY", "passive")  # threads that spin halve the speed on a busy machine

Field = NDArray[np.float32]

GHOSTS = 3
"""Cells beyond each side of a field, which repeat or mirror those inside."""
INSIDE = (slice(GHOSTS, -GHOSTS),) * 3

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")

shared_range = cast(Callable[[int], range], numba.prange)
"""A `range` whose turns a `parallel` function shares among the cores."""


def serial(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """Its loops vectorise if they index one-dimensional views by the bare loop variable."""
    compiled = numba.njit(fastmath=True, error_model="numpy", cache=True)(function)
    return cast(Callable[_Arguments, _Result], compiled)


def parallel(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    compiled = numba.njit(fastmath=True, error_model="numpy", cache=True, parallel=True)(function)
    return cast(Callable[_Arguments, _Result], compiled)
