"""An invented catalogue of stars, with the real sky's counts and colours, and its image in a tile."""

import functools
import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from cloudrender.passes.air.spectrum import blackbody_colour
from cloudrender.scene.model import Scene
from cloudrender.timeline.state import FrameState

GALACTIC_FROM_EQUATORIAL = np.array([[-0.0549, -0.8734, -0.4838], [0.4941, -0.4448, 0.747], [-0.8677, -0.1981, 0.456]])
BRIGHTEST_LX = 1e-5
_COUNT = 60_000  # down to magnitude 8.3
_COUNT_EXPONENT = 0.82  # the nth brightest is n to this power fainter than the first
_SEED = 1054

_Floats = NDArray[np.float64]


@dataclass(frozen=True)
class Catalogue:
    directions: _Floats
    """Equatorial."""
    illuminances_lx: _Floats
    """[star, RGB], above the air."""


@functools.cache
def catalogue() -> Catalogue:
    # PCG64's raw stream is the one thing that numpy promises never to change.
    height, turn, crowding, warmth = np.random.PCG64(_SEED).random_raw((4, _COUNT)) / 2.0**64
    rank = np.arange(1, _COUNT + 1)
    sine = 2 * height - 1
    sine *= np.where(crowding < 0.5 * (rank / _COUNT) ** 0.25, 0.1 + 0.5 * sine**2, 1)  # faint ones crowd the Milky Way
    cosine = np.sqrt(1 - sine**2)
    galactic = np.stack([cosine * np.cos(math.tau * turn), cosine * np.sin(math.tau * turn), sine], -1)
    palette = np.array([blackbody_colour(kelvin) for kelvin in np.geomspace(3500, 11_000, 32)])
    colours = palette[(warmth * (len(palette) - 1)).round().astype(int)]
    return Catalogue(galactic @ GALACTIC_FROM_EQUATORIAL, colours * BRIGHTEST_LX * rank[:, None] ** -_COUNT_EXPONENT)


def star_image(
    scene: Scene, state: FrameState, origin_px: tuple[int, int], size_px: tuple[int, int]
) -> NDArray[np.float32]:
    """[row, column, RGBA] in cd/m².

    Each star is spread by a quadratic B-spline, whose weights sum to 1 wherever it lies: it cannot twinkle.
    """
    stars, camera = catalogue(), state.camera
    axes = np.array([camera.right, camera.up, camera.forward]) @ np.transpose(state.equatorial_from_local)
    places_px, pixel_sr = _project(scene, math.radians(camera.fov_deg), np.einsum("sj,ij->is", stars.directions, axes))
    seen = (np.abs(places_px - np.divide(scene.output.size, 2)) < np.add(scene.output.size, 4) / 2).all(1)
    places_px, radiances = places_px[seen], stars.illuminances_lx[seen] / pixel_sr[seen, None]

    homes = np.floor(places_px).astype(int)
    within = places_px - homes
    weights = (0.5 * (1 - within) ** 2, 0.75 - (within - 0.5) ** 2, 0.5 * within**2)
    image = np.zeros((*size_px[::-1], 4), np.float32)
    for right, down in np.ndindex(3, 3):
        x, y = homes[:, 0] + right - 1, homes[:, 1] + down - 1 - origin_px[1]
        x = (x % scene.output.size[0] if scene.camera.projection == "equirectangular" else x) - origin_px[0]
        inside = (x >= 0) & (x < size_px[0]) & (y >= 0) & (y < size_px[1])
        shares = weights[right][inside, :1] * weights[down][inside, 1:] * radiances[inside]
        np.add.at(image[..., :3], (y[inside], x[inside]), shares.astype(np.float32))
    return image


def _project(scene: Scene, fov_rad: float, directions: _Floats) -> tuple[_Floats, _Floats]:
    """The inverse of view/camera.glsl: places in the picture, and the solid angle of a pixel at each."""
    (width, height), (right, up, forward) = scene.output.size, directions
    if scene.camera.projection == "equirectangular":
        offsets = [np.arctan2(right, forward) * width / math.tau, np.arcsin(up.clip(-1, 1)) * height / math.pi]
        pixel_sr = np.maximum(np.hypot(right, forward), 1 / height) * math.tau / width * math.pi / height
    elif scene.camera.projection == "fisheye":
        angle, sine = np.arccos(forward.clip(-1, 1)) + 1e-9, np.hypot(right, up) + 1e-9
        offsets = [side * angle / sine * width / fov_rad for side in (right, up)]
        pixel_sr = sine / angle * (fov_rad / width) ** 2
    else:
        focal_px, forward = width / 2 / math.tan(min(fov_rad, 3.14) / 2), np.maximum(forward, 1e-9)
        offsets = [side / forward * focal_px for side in (right, up)]
        pixel_sr = forward**3 / focal_px**2
    return np.stack([width / 2 + offsets[0], height / 2 - offsets[1]], -1), pixel_sr
