"""Turns what a pass wrote into a picture that a person can read."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

_MOST_SLICES = 16


def debug_picture(texels: NDArray[Any]) -> NDArray[np.uint8]:
    """Stretched to the range that it uses; a volume becomes a sheet of its slices."""
    if texels.ndim == 4:
        slices = texels[:: math.ceil(len(texels) / _MOST_SLICES)]
        columns = math.ceil(math.sqrt(len(slices)))
        slices = np.concatenate([slices, np.zeros_like(slices)[: -len(slices) % columns]])
        texels = np.vstack([np.hstack(list(row)) for row in slices.reshape(-1, columns, *slices.shape[1:])])
    shown = texels[..., :3] if texels.shape[-1] >= 3 else texels[..., [0, 0, 0]]
    if shown.dtype == np.uint8:
        return shown
    values = np.nan_to_num(shown.astype(np.float64), posinf=0, neginf=0)
    low, high = min(float(values.min()), 0), float(np.percentile(values, 99.8))
    return np.asarray(255 * ((values - low) / max(high - low, 1e-30)).clip(0, 1) ** (1 / 2.2) + 0.5, np.uint8)
