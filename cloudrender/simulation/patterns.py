"""Random fields that repeat with the box."""

from collections.abc import Sequence

import numpy as np
import scipy.fft

from cloudrender.simulation.compiled import Field


def random_field(
    rng: np.random.Generator, shape: Sequence[int], cell_m: Sequence[float], widest_m: float, slope: float
) -> Field:
    """Of deviation 1. Below the wavelength `widest_m`, amplitudes go as the wavenumber to the power `slope`."""
    axes = [np.fft.fftfreq(count, edge_m) for count, edge_m in zip(shape, cell_m, strict=True)]
    axes[-1] = np.fft.rfftfreq(shape[-1], cell_m[-1])
    squared = np.asarray(sum(np.square(axis * widest_m, dtype=np.float32) for axis in np.ix_(*axes)))
    spectrum = scipy.fft.rfftn(rng.standard_normal(shape, np.float32)) * (1 + squared) ** np.float32(slope / 2)
    spectrum.flat[0] = 0
    field = scipy.fft.irfftn(spectrum, shape)
    return np.asarray(field / field.std(), np.float32)
