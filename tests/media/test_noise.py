import numpy as np
import pytest

from cloudrender.passes.blue_noise import SIZE, blue_noise_texture
from cloudrender.passes.noise import grain_volume, noise_volume


@pytest.mark.parametrize("make", [noise_volume, grain_volume])
def test_noise_is_as_smooth_across_its_edges_as_within(gpu, make):
    volume = gpu.read(make(gpu)).astype(np.float32)
    for axis in range(3):
        steps = np.abs(volume - np.roll(volume, 1, axis)).mean(tuple({0, 1, 2} - {axis}))
        assert (steps[0] < 1.1 * steps[1:].max(0)).all()
        assert (steps[0] < 0.5 * np.abs(volume - np.roll(volume, 9, axis)).mean((0, 1, 2))).all()


def test_blue_noise_is_even_and_has_no_low_frequencies(gpu):
    frequencies = np.hypot(*np.meshgrid(np.fft.fftfreq(SIZE), np.fft.fftfreq(SIZE)))
    for channel in np.moveaxis(gpu.read(blue_noise_texture(gpu)), -1, 0):
        np.testing.assert_allclose(np.sort(channel, None), (np.arange(SIZE**2) + 0.5) / SIZE**2)
        power = np.abs(np.fft.fft2(channel - 0.5)) ** 2
        assert power[frequencies < 0.12].mean() < 0.02 * power.mean()
