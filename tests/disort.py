"""A slab's radiance from PythonicDISORT, laid out as an equirectangular picture."""

import math
import warnings

import numpy as np
from PythonicDISORT import pydisort, subroutines

STREAMS = 32


def slab_radiance(size, depth, albedo, lobes, sun_elevation, ground_albedo=0.0, sky=0.0, from_below=True):
    """[row, column] of the half picture that shows the slab, for a sun of 1 lux in the centre column."""
    moments = lobes.moments(2048)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # it warns of albedos near 1
        *_, radiance = pydisort(
            depth, min(albedo, 1 - 1e-7), STREAMS, moments, math.sin(math.radians(sun_elevation)), 1.0, 0.0,
            b_neg=sky, f_arr=moments[STREAMS], NT_cor=True, BDRF_Fourier_modes=[ground_albedo],
        )  # fmt: skip
    width, height = size
    sines = np.cos((np.arange(height // 2) + 0.5) / height * math.pi)
    azimuths = ((np.arange(width) + 0.5) / width - 0.5) * math.tau % math.tau
    between_streams = subroutines.interpolate(radiance, NT_cor="eval")
    return between_streams(-sines, depth, azimuths) if from_below else between_streams(sines[::-1], 0, azimuths)
