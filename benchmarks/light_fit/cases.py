"""Random scenes, over all that users render."""

import math
import random
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from heap import make_cloud
from scipy import ndimage

from cloudrender.library import archive

VIEWS = 4
"""Frames of each scene, each with clouds, a sun and a view of its own."""
# How many scenes of each kind there are in a round.
_SHARES = {
    **{"cumulus": 17, "congestus": 11, "cumulonimbus": 7, "sunlit": 1, "layers": 8, "grazing": 5},
    **{"stratocumulus": 8, "altocumulus": 5, "stratus": 6, "fog": 5, "cirrus": 3, "deck": 2},
    **{"even": 8, "broken": 3, "striped": 4, "ball": 3.5, "heap": 2, "backlit": 2.5, "wispy": 2.5, "field": 1},
}
_BARE_CHANCE = 0.16  # of a tiny picture under a dim, even sky: a true sky and haze hide the sun's errors
_DARK_CHANCE = 0.65  # for a ball or a heap, of no sky at all, which would hide the errors of its dim side
_CUMULUS, _ALTOCUMULUS = {"type": "cumulus"}, {"type": "altocumulus"}
_LOW = [_CUMULUS] * 4 + [{"type": "stratocumulus"}]
_HIGH = [_ALTOCUMULUS] * 5 + [{"type": "cirrus"}, {"type": "altostratus"}]
# Of a kind: the choices for each of its layers, and the heights in metres from which it is seen.
_TYPES: dict[str, tuple[list[list[dict[str, Any]]], tuple[float, ...]]] = {
    "cumulus": ([[_CUMULUS]], (2, 2, 2, 2, 1700, 5000, 5000)),
    "congestus": ([[{**_CUMULUS, "base": 900, "top": top} for top in (3800, 4500, 5500)]], (2, 2, 3000, 3000, 7000)),
    "cumulonimbus": ([[{"type": "cumulonimbus"}]], (2, 2, 6000)),
    "stratocumulus": ([[{"type": "stratocumulus"}]], (2, 2, 3500)),
    "stratus": ([[{"type": "stratus"}]], (2, 2500)),
    "altocumulus": ([[_ALTOCUMULUS]], (2, 2, 8000)),
    "cirrus": ([[{"type": name} for name in ("cirrus", "cirrus", "cirrostratus", "cirrocumulus")]], (2,)),
    "deck": ([[{"type": "altostratus"}, {"type": "nimbostratus"}, {"type": "nimbostratus", "rain": 0}]], (2, 7000)),
    "fog": ([[{"type": "fog"}]], (900, 900, 300, 20)),
    "layers": ([_LOW, _HIGH], (2, 2, 2, 3000, 3000)),
}
_DARK_EXTINCTIONS_PER_M = {"ball": (0.002, 0.015), "heap": (0.01, 0.1)}
_AMONG_CLOUDS_M = (20, 1700, 3000)


class Case(NamedTuple):
    kind: str
    number: int
    """Among those of its kind."""


def first_cases(count: int) -> list[Case]:
    """The kinds take turns, so that a run may stop anywhere."""
    all_cases = [Case(kind, number) for kind in _SHARES for number in range(count)]
    return sorted(all_cases, key=lambda case: (case.number + 0.5) / _SHARES[case.kind])[:count]


def scene_of(case: Case, folder: Path) -> dict[str, Any]:
    """As a mapping. A grid's file is written to `folder`."""
    rng, kind = random.Random(f"light {case.kind} {case.number}"), case.kind
    if kind == "sunlit":
        return _sunlit_storm(rng)
    if kind == "grazing":
        return _grazed_sheet(rng)
    if kind in ("backlit", "wispy"):
        return _backlit_heap(rng, folder / "grid.npy", is_wispy=kind == "wispy")
    is_bare = rng.random() < (_BARE_CHANCE if kind in _TYPES else 0.75)
    scene = _typed(kind, rng, is_bare) if kind in _TYPES else _gridded(kind, rng, folder / "grid.npy")
    has_twilight = scene["sky"]["model"] == "physical"

    def elevation() -> float:
        if has_twilight and rng.random() < 0.1:
            return rng.uniform(-6, 2)
        return _logarithmic(rng, 2, 60) if rng.random() < (0.3 if is_bare else 0.65) else rng.uniform(10, 89)

    scene["sun"] |= {"elevation": _keyed(elevation), "azimuth": _keyed(lambda: rng.uniform(0, 360))}
    scene["camera"]["exposure"] = "none"
    width = rng.choice([18, 24, 36, 48, 96] if is_bare else [48, 96, 96, 96, 96, 192, 320, 640, 1280])
    is_coarse = kind not in _TYPES and not is_bare and rng.random() < 0.6  # a grid's fine lattice is slow
    if kind in _DARK_EXTINCTIONS_PER_M and rng.random() < _DARK_CHANCE:
        scene["sky"]["luminance"], scene["ground"]["albedo"], is_coarse = 0, 0, kind == "ball"
        scene["clouds"][0]["extinction"] = _keyed(lambda: _logarithmic(rng, *_DARK_EXTINCTIONS_PER_M[kind]))
    return {
        "output": {"size": [width, width * 2 // 3], "fps": 1, "frames": VIEWS},
        "ground": {"type": "flat", "albedo": rng.choice([0.06, 0.15, 0.15, 0.6])},
        "render": {"seed": rng.randrange(1000, 10_000), "quality": "draft" if is_coarse else "standard"},
        **scene,
    }


def _sunlit_storm(rng: random.Random) -> dict[str, Any]:
    """Whole, with the sun behind the camera and no haze to hide the errors of its walls. Few random views are so."""
    scene = _typed("cumulonimbus", rng, is_bare=True)
    scene["sun"] |= {"elevation": _keyed(lambda: rng.uniform(12, 60)), "azimuth": _keyed(lambda: rng.uniform(110, 250))}
    places = _keyed(lambda: [rng.uniform(-3e3, 3e3), rng.uniform(-10e3, 6e3), 2])
    scene["camera"] |= {"position": places, "pitch": 0.38 * scene["camera"]["fov"], "exposure": "none"}
    width = rng.choice([36, 96, 320])
    return {
        "output": {"size": [width, width * 2 // 3], "fps": 1, "frames": VIEWS},
        "ground": {"type": "flat", "albedo": 0.15},
        "render": {"seed": rng.randrange(1000, 10_000)},
        **scene,
    }


def _grazed_sheet(rng: random.Random) -> dict[str, Any]:
    """Thin and patchy, under a low sun and seen down to the horizon. Few random views are so."""
    scene = _typed(rng.choice(["stratus", "stratus", "stratocumulus"]), rng, is_bare=False)
    scene["clouds"][0]["coverage"] = _keyed(lambda: rng.uniform(0.22, 0.7))
    scene["sun"] = {
        "elevation": _keyed(lambda: _logarithmic(rng, 2.5, 16)),
        "azimuth": _keyed(lambda: rng.uniform(0, 360)),
    }
    pitches = _keyed(lambda: rng.uniform(0.28, 0.5) * scene["camera"]["fov"])
    places = {view: [*place[:2], 2] for view, place in scene["camera"]["position"].items()}
    scene["camera"] |= {"position": places, "pitch": pitches, "exposure": "none"}
    width = rng.choice([96, 96, 192, 640])
    return {
        "output": {"size": [width, width * 2 // 3], "fps": 1, "frames": VIEWS},
        "ground": {"type": "flat", "albedo": rng.choice([0.06, 0.15, 0.15, 0.6])},
        "render": {"seed": rng.randrange(1000, 10_000)},
        **scene,
    }


def _backlit_heap(rng: random.Random, file: Path, is_wispy: bool) -> dict[str, Any]:
    """A grid before the sun, in the dark, so that all its light has come through it. Few random views are so."""
    scene = _gridded("heap", rng, file)
    if is_wispy:  # a cloud of the library, which thins out toward its edge
        form = archive.run("congestus").form(rng.randrange(30))
        _, y, x = np.unravel_index(ndimage.uniform_filter(form > 0, 24, np.float32).argmax(), form.shape)
        form = np.roll(form, (36 - y, 36 - x), (1, 2))[:48, :72, :72]
        inside = np.minimum(form + 0.5, 4 * (1 - np.linalg.norm(np.mgrid[-1:1:48j, -1:1:72j, -1:1:72j], axis=0)))
        np.save(file, ndimage.gaussian_filter((inside / rng.uniform(0.5, 1.6)).clip(0, 1), 0.7, output=np.float32))
    scene["clouds"][0] |= {"extinction": _keyed(lambda: _logarithmic(rng, 0.012, 0.09)), "albedo": 1}
    scene["clouds"][0]["phase"] = rng.choice([{"g": 0.85}] * 3 + [{}])
    bearings_rad = _keyed(lambda: rng.uniform(0, math.tau))
    places = {
        view: [-2500 * math.sin(rad), -2500 * math.cos(rad), rng.uniform(200, 1500)]
        for view, rad in bearings_rad.items()
    }
    azimuths = {view: math.degrees(rad) + rng.uniform(-35, 35) for view, rad in bearings_rad.items()}
    return {
        **scene,
        "output": {"size": [96, 64], "fps": 1, "frames": VIEWS},
        "camera": {**scene["camera"], "position": places, "exposure": "none"},
        "sun": {"illuminance": 1, "azimuth": azimuths, "elevation": _keyed(lambda: rng.uniform(8, 48))},
        "sky": {"model": "uniform", "luminance": 0},
        "ground": {"type": "flat", "albedo": 0},
        "render": {"seed": rng.randrange(1000, 10_000)},
    }


def _keyed(draw: Callable[[], Any]) -> dict[int, Any]:
    return {view: draw() for view in range(VIEWS)}


def _logarithmic(rng: random.Random, low: float, high: float) -> float:
    return math.exp(rng.uniform(math.log(low), math.log(high)))


def _typed(kind: str, rng: random.Random, is_bare: bool) -> dict[str, Any]:
    choices, heights_m = _TYPES[kind]
    height_m, fov = rng.choice(heights_m), rng.uniform(40, 80)
    layers = [dict(rng.choice(options)) for options in choices]
    for layer in layers:
        layer["density"] = _logarithmic(rng, 0.4, 2.5) if rng.random() < 0.2 else 1
        if kind != "cumulonimbus" and (kind != "deck" or rng.random() < 0.4):
            layer["coverage"] = _keyed(lambda most=1 if "strat" in layer["type"] else 0.92: rng.uniform(0.22, most))
    pitches = (0.25 * fov, 48) if height_m == 2 else (-45, 10) if height_m in _AMONG_CLOUDS_M else (-48, -0.25 * fov)
    places = _keyed(lambda: [rng.uniform(-12e3, 12e3), rng.uniform(-12e3, 12e3), height_m])
    camera = {"position": places, "pitch": _keyed(lambda: rng.uniform(*pitches)), "fov": fov}
    if kind == "cumulonimbus":
        layers[0]["position"] = [0, 24e3]
        places = _keyed(lambda: [rng.uniform(-3e3, 3e3), rng.uniform(-14e3, 13e3), height_m])
        camera |= {"position": places, "pitch": 0.25 * fov if height_m == 2 else 0}
    return {
        "camera": camera,
        "sun": {"illuminance": 1} if is_bare else {},
        "sky": {"model": "uniform", "luminance": 0.02} if is_bare else {"model": "physical"},
        "time": {"speed": 0},
        "clouds": layers,
    }


def _gridded(kind: str, rng: random.Random, file: Path) -> dict[str, Any]:
    extinction: Any
    if kind == "even":
        side_m = _logarithmic(rng, 50e3, 400e3)
        densities, size_m = np.ones((rng.choice([2, 8]),) * 3), [side_m, side_m, rng.choice([100, 300, 500, 1000])]
        depth = _logarithmic(rng, 1, 40) if rng.random() < 0.7 else rng.uniform(40, 100)
        extinction = _keyed(lambda: depth * _logarithmic(rng, 0.3, 3) / size_m[2])
    elif kind == "heap":
        densities, size_m, extinction = make_cloud(), [1440, 1200, 840], _logarithmic(rng, 0.004, 0.15)
        if rng.random() < 0.5:  # with a soft skin and a dense core, as clouds from other tools often have
            densities = ndimage.gaussian_filter(densities, 1.5) * ndimage.gaussian_filter(densities, 5)
            densities /= densities.max()
    elif kind == "ball":
        radii = np.linalg.norm(np.mgrid[-1:1:24j, -1:1:24j, -1:1:24j], axis=0)
        densities, size_m = (rng.uniform(2, 8) * (1 - radii)).clip(0, 1), [rng.uniform(400, 700)] * 3
        extinction = _keyed(lambda: _logarithmic(rng, 0.002, 0.03))
    elif kind == "field":
        form = archive.run("cumulus").form(rng.randrange(60))[:, : rng.choice([96, 192]), :128]
        densities, extinction = np.tanh(np.maximum(form, 0)), _logarithmic(rng, 0.02, 0.2)
        size_m = [32 * side for side in form.shape[::-1]]
    elif kind == "striped":
        count, thin = rng.choice([10, 12, 16, 20]), rng.uniform(0.03, 0.3)
        blocks = np.indices((1, rng.choice([1, 1, 1, count]), count)).sum(0) % 2
        densities = np.where(blocks, 1, thin).repeat(rng.choice([4, 16]), 0).repeat(8, 1).repeat(12, 2)
        size_m = [count * rng.uniform(170, 400)] * 2 + [rng.uniform(180, 400)]
        extinction = _keyed(lambda: _logarithmic(rng, 0.035, 0.11))
    else:
        blocks = np.random.default_rng(rng.randrange(999)).random((1, rng.choice([1, 1, 12]), rng.choice([8, 14, 20])))
        densities = np.where(blocks > 0.5, 1, rng.choice([0, 0.1, 0.3])).repeat(8, 0).repeat(12, 1).repeat(12, 2)
        size_m, extinction = [4000, 4000, rng.uniform(200, 500)], _logarithmic(rng, 0.02, 0.1)
    np.save(file, densities.astype(np.float32))
    phase = rng.choice([{"g": 0.85}] * 4 + [{}] * 2 + [{"g": rng.uniform(0, 0.8)}] * 2)
    layer: dict[str, Any] = {
        "type": "grid",
        "file": str(file),
        "origin": [-size_m[0] / 2, -size_m[1] / 2, 1000],
        "size": size_m,
    }
    layer |= {"extinction": extinction, "phase": phase, "albedo": rng.choice([1] * 6 + [0.99, 0.95, 0.85])}
    if kind == "even":
        sides = [1, -1] * (VIEWS // 2)
        places = {view: [0, 0, 2005 - 1995 * side] for view, side in enumerate(sides)}
        camera = {"position": places, "pitch": dict(enumerate(55 * side for side in sides)), "fov": 110}
    elif kind == "striped":
        camera = {"position": [0, 0, 16e3], "pitch": _keyed(lambda: rng.uniform(-90, -89)), "fov": rng.uniform(3, 6)}
    else:
        away_m = (2.2 if kind == "ball" else 1.5) * size_m[0]
        ups = [rng.uniform(-0.6 if kind in ("heap", "ball") else 0.3, 1.5) for _ in range(VIEWS)]
        places = [[0, -away_m * math.cos(up), max(1300 + away_m * math.sin(up), 5)] for up in ups]
        camera = {"position": dict(enumerate(places)), "look_at": [0, 0, 1250], "fov": 36}
    return {
        "camera": camera,
        "sun": {"illuminance": rng.choice([1] * 9 + [0.05])},
        "sky": {"model": "uniform", "luminance": rng.choice([0, 0.02, 0.06])},
        "ground": {"type": "flat", "albedo": rng.choice([0, 0, 0.15, 0.7])},
        "clouds": [layer],
    }
