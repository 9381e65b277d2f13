"""The signed distance to a field's zero surface, by fast sweeping (Zhao 2005)."""

import numpy as np
from numpy.typing import NDArray

from cloudrender.simulation.compiled import Field, serial


def signed_distance_cells(field: Field, farthest: int) -> Field:
    """Positive where the field is. The field repeats sideways."""
    padded = np.pad(field, ((0, 0), (farthest, farthest), (farthest, farthest)), "wrap")
    padded = np.pad(padded, 1, "edge")
    distances = np.full(padded.shape, farthest, np.float32)
    is_fixed = np.zeros(padded.shape, np.bool_)
    _seed(distances, is_fixed, padded)
    for order in range(8):
        _sweep(distances, is_fixed, order)
    return np.asarray(np.copysign(distances, padded)[1:-1, 1 + farthest : -1 - farthest, 1 + farthest : -1 - farthest])


@serial
def _crossing(here: float, before: float, after: float) -> float:
    """The inverse square of the distance to the surface along one axis, or 0 if no neighbour is across it."""
    across = min(before, after) if here > 0 else max(before, after)
    return ((here - across) / max(abs(here), 1e-6)) ** 2 if (across > 0) != (here > 0) else 0.0


@serial
def _seed(distances: Field, is_fixed: NDArray[np.bool_], field: Field) -> None:
    for k in range(1, field.shape[0] - 1):
        for j in range(1, field.shape[1] - 1):
            for i in range(1, field.shape[2] - 1):
                here = field[k, j, i]
                nearness = (
                    _crossing(here, field[k - 1, j, i], field[k + 1, j, i])
                    + _crossing(here, field[k, j - 1, i], field[k, j + 1, i])
                    + _crossing(here, field[k, j, i - 1], field[k, j, i + 1])
                )
                if nearness > 0:
                    distances[k, j, i], is_fixed[k, j, i] = min(nearness**-0.5, 1.0), True


@serial
def _sweep(distances: Field, is_fixed: NDArray[np.bool_], order: int) -> None:
    levels, rows, row = distances.shape
    for level in range(1, levels - 1):
        k = levels - 1 - level if order & 1 else level
        for line in range(1, rows - 1):
            j = rows - 1 - line if order & 2 else line
            for place in range(1, row - 1):
                i = row - 1 - place if order & 4 else place
                x = min(distances[k, j, i - 1], distances[k, j, i + 1])
                y = min(distances[k, j - 1, i], distances[k, j + 1, i])
                z = min(distances[k - 1, j, i], distances[k + 1, j, i])
                least, most = min(x, y, z), max(x, y, z)
                if is_fixed[k, j, i] or least + 0.57 >= distances[k, j, i]:
                    continue
                middle = x + y + z - least - most
                found = least + 1.0
                if found > middle:
                    found = (least + middle + np.sqrt(2 - (middle - least) ** 2)) / 2
                if found > most:
                    found = (x + y + z + np.sqrt(max((x + y + z) ** 2 - 3 * (x * x + y * y + z * z - 1), 0.0))) / 3
                distances[k, j, i] = min(distances[k, j, i], found)
