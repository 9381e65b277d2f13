"""Random scenes of one layer, over all that users render."""

import math
import random
from pathlib import Path
from typing import Any

import numpy as np
from heap import make_cloud
from scipy import ndimage

from cloudrender.library import archive

VIEWS = 3
"""Frames of each scene, each with a sun and a heading of its own."""
FIRST_SUNLIT = 2000
"""From this number on, the sky is dim and even. Under a true one, too much sun could hide too little sky."""
FIRST_FRONT_LIT = 3000
"""And from this on, the sun shines on the faces that are seen, which few of the other views show from afar."""

KINDS = [
    *["cumulus", "altocumulus", "congestus", "heap", "stratocumulus", "cumulonimbus", "cirrus", "even"],
    *["cumulus", "altocumulus", "congestus", "field", "stratocumulus", "stratus", "fog", "broken"],
    *["cumulus", "even", "cumulonimbus", "ball", "even", "broken", "ball"],
]
# Of a named type: its layer, and the heights in metres from which it is seen.
_TYPES: dict[str, tuple[dict[str, Any], tuple[float, ...]]] = {
    "cumulus": ({"type": "cumulus"}, (2, 2, 2, 1700, 5000)),
    "congestus": ({"type": "cumulus", "top": 4800}, (2, 2, 3000, 7500)),
    "cumulonimbus": ({"type": "cumulonimbus", "rain": 0}, (2, 2, 6000)),
    "stratocumulus": ({"type": "stratocumulus"}, (2, 2, 3200)),
    "stratus": ({"type": "stratus"}, (2, 2200)),
    "altocumulus": ({"type": "altocumulus"}, (2, 2, 2, 7500)),
    "cirrus": ({"type": "cirrus"}, (2,)),
    "fog": ({"type": "fog"}, (900, 300, 20)),
}

# Half the scenes of these kinds take one of their kin.
_KIN: dict[str, list[dict[str, Any]]] = {
    "stratus": [{"type": "altostratus"}, {"type": "nimbostratus", "rain": 0}],
    "cirrus": [{"type": "cirrostratus"}, {"type": "cirrocumulus"}],
}


def case(number: int, folder: Path) -> dict[str, Any]:
    """A scene as a mapping. A grid's file is written to `folder`."""
    rng, kind = random.Random(f"light {number}"), KINDS[number % len(KINDS)]
    scene = _typed(kind, rng) if kind in _TYPES else _gridded(kind, rng, folder / f"{number}.npy")
    lowest_deg = -2.5 if scene["sky"]["model"] == "physical" and kind in ("altocumulus", "cirrus") else 1.5
    elevations = [lowest_deg + (86 - lowest_deg) * rng.random() ** 1.7 for _ in range(VIEWS)]
    if kind == "even":
        elevations[0] = rng.uniform(55, 89)
    # Half the suns stand toward the view, where the light changes fastest.
    azimuths = [rng.uniform(0, 360) if rng.random() < 0.65 else rng.uniform(-60, 60) % 360 for _ in range(VIEWS)]
    if number >= FIRST_FRONT_LIT:
        azimuths, elevations = ([rng.uniform(*limits) for _ in range(VIEWS)] for limits in ((80, 280), (12, 60)))
        if kind == "cumulonimbus":
            scene["clouds"][0]["position"][1] *= 1.8
            scene["camera"] |= {"fov": 22, "pitch": 6 if scene["camera"]["position"][2] == 2 else 0}
        else:
            scene["camera"] |= {"position": [0, 0, rng.uniform(2800, 6000)], "pitch": -rng.uniform(25, 55)}
    scene["sun"] = {**scene.get("sun", {}), "elevation": _keyed(elevations), "azimuth": _keyed(azimuths)}
    scene["camera"]["exposure"] = "none"
    if number >= FIRST_SUNLIT:
        scene |= {"sun": {**scene["sun"], "illuminance": 1}, "sky": {"model": "uniform", "luminance": 0.02}}
    width = rng.choice([320, 640, 640, 1280] if number < FIRST_SUNLIT else [48, 192, 640])
    return {
        "output": {"size": [width, width * 5 // 8], "fps": 1, "frames": VIEWS},
        "ground": {"type": "flat", "albedo": rng.choice([0.06, 0.15, 0.15, 0.6])},
        "render": {"seed": 1000 + number},
        **scene,
    }


def _keyed(values: list[float]) -> dict[int, float]:
    return dict(enumerate(values))


def _logarithmic(rng: random.Random, low: float, high: float) -> float:
    return math.exp(rng.uniform(math.log(low), math.log(high)))


def _typed(kind: str, rng: random.Random) -> dict[str, Any]:
    layer, heights_m = _TYPES[kind]
    height_m, fov = rng.choice(heights_m), rng.uniform(28, 75)
    layer = {**layer, "coverage": rng.uniform(0.25, 1 if "strat" in kind else 0.85)}
    if kind in _KIN and rng.random() < 0.5:
        layer, height_m = {**layer, **rng.choice(_KIN[kind])}, 6500 if height_m > 2 else 2
    layer["density"] = _logarithmic(rng, 0.4, 2.5) if rng.random() < 0.35 else 1
    pitches = [rng.uniform(0.3 * fov, 48) * (1 if height_m == 2 else -1) for _ in range(VIEWS)]
    if kind == "cumulonimbus":
        layer |= {"position": [0, rng.uniform(13e3, 40e3)], "coverage": 0.1}
        fov, pitches = rng.uniform(28, 55), [12 if height_m == 2 else 0] * VIEWS
    elif height_m in (20, 1700, 3000):
        pitches = [rng.uniform(-20, 15) for _ in range(VIEWS)]
    return {
        "camera": {"position": [0, 0, height_m], "pitch": _keyed(pitches), "fov": fov},
        "sky": {"model": "physical", "aerosol_depth": 0.05},
        "time": {"speed": 0 if kind == "cumulonimbus" else 900},
        "clouds": [layer],
    }


def _gridded(kind: str, rng: random.Random, file: Path) -> dict[str, Any]:
    extinction: Any
    if kind == "even":
        side_m = _logarithmic(rng, 20e3, 400e3)
        densities, size_m = np.ones((rng.choice([2, 8]),) * 3), [side_m, side_m, rng.choice([100, 300, 500, 1000])]
        depth = _logarithmic(rng, 0.6, 50) if rng.random() < 0.5 else rng.uniform(50, 140)
        extinction = _keyed([depth * _logarithmic(rng, 0.4, 2.5) / size_m[2] for _ in range(VIEWS)])
    elif kind == "heap":
        densities, size_m, extinction = make_cloud(), [1440, 1200, 840], _logarithmic(rng, 0.004, 0.15)
        if rng.random() < 0.5:  # with a soft skin and a dense core, as clouds from other tools often have
            densities = ndimage.gaussian_filter(densities, 1.5) * ndimage.gaussian_filter(densities, 5)
            densities /= densities.max()
    elif kind == "ball":
        radii = np.linalg.norm(np.mgrid[-1:1:24j, -1:1:24j, -1:1:24j], axis=0)
        densities, size_m = (rng.uniform(2, 8) * (1 - radii)).clip(0, 1), [rng.uniform(400, 700)] * 3
        extinction = _keyed([_logarithmic(rng, 0.002, 0.03) for _ in range(VIEWS)])
    elif kind == "field":
        form = archive.run("cumulus").form(rng.randrange(60))[:, : rng.choice([96, 192]), :128]
        densities, extinction = np.tanh(np.maximum(form, 0)), _logarithmic(rng, 0.02, 0.2)
        size_m = [32 * side for side in form.shape[::-1]]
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
        sides = rng.sample([1, -1, rng.choice([1, -1])], VIEWS)
        places = {view: [0, 0, 2005 - 1995 * side] for view, side in enumerate(sides)}
        camera = {"position": places, "pitch": _keyed([55 * side for side in sides]), "fov": 110}
    else:
        away_m = (2.2 if kind == "ball" else 1.5) * size_m[0]
        ups = [rng.uniform(-0.6 if kind in ("heap", "ball") else 0.3, 1.5) for _ in range(VIEWS)]
        places = [[0, -away_m * math.cos(up), max(1300 + away_m * math.sin(up), 5)] for up in ups]
        camera = {"position": dict(enumerate(places)), "look_at": [0, 0, 1250], "fov": 36}
    return {
        "camera": camera,
        "sun": {"illuminance": rng.choice([1, 1, 1, 1, 0.05])},
        "sky": {"model": "uniform", "luminance": rng.choice([0, 0.02, 0.06])},
        "ground": {"type": "flat", "albedo": rng.choice([0, 0, 0.15, 0.6])},
        "clouds": [layer],
    }
