"""Refits the closure of the clouds' light to the path tracer, and writes shaders/light/closure_weights.glsl.

    python benchmarks/fit_light.py FOLDER [--first N] [--scenes N] [--samples N] [--epochs N] [--afresh]

It refines the present weights, unless told to start afresh. Traced rays are kept in FOLDER, and a run that stops goes
on from there. Delete its .npz files after changing the light, and the .npy files too after changing the clouds. Every
sixth scene is kept out of the fit; the table gives the errors on those, with and without the closure.
"""

import argparse
import math
import tempfile
import time
from collections import defaultdict
from pathlib import Path

import numpy as np
from light_fit import cases, network
from light_fit.rays import Rays, views

from cloudrender.passes.air.spectrum import LUMINANCE_WEIGHTS
from cloudrender.resources import SHADERS

WEIGHTS = SHADERS / "light/closure_weights.glsl"
HELD_OUT_EVERY = 6
HELD_OUT_SAMPLING = 3  # times the samples, since noise hides an error
QUICK_KINDS = ("ball", "even", "stratus", "fog")  # of which more scenes can be afforded
SUNLIT_KINDS = ("cumulus", "congestus", "cumulonimbus", "stratocumulus")
FRONT_LIT_KINDS = ("cumulonimbus", "stratocumulus")
BLOCK_RAYS = 4
FEWEST_RAYS = 150


def numbers_of(kinds: tuple[str, ...], first: int, count: int) -> list[int]:
    return [number for number in range(first, first + count) if cases.KINDS[number % len(cases.KINDS)] in kinds]


def traced(number: int, folder: Path, samples: int) -> list[Rays]:
    files = [folder / f"{number:03}-{view}.npz" for view in range(cases.VIEWS)]
    if not all(file.exists() for file in files):
        began = time.monotonic()
        with tempfile.TemporaryDirectory() as grids:
            made = views(cases.case(number, Path(grids)), samples, [file.with_suffix(".npy") for file in files])
            for file, rays in zip(files, made, strict=True):
                np.savez(file, **rays)
        print(
            f"scene {number} ({cases.KINDS[number % len(cases.KINDS)]}): {time.monotonic() - began:.0f} s", flush=True
        )
    return [dict(np.load(file)) for file in files]


def errors(weights: network.Weights, rays: Rays) -> tuple[float, float, float]:
    """Bias; the error of blocks of rays, less what noise gives; and how much too blue the march is."""
    unit, (rows, columns) = rays["unit"][:, None], rays["place"].T
    excess, truth = (network.radiance(weights, rays) - rays["wanted"]).mean(1) * unit, rays["traced"] * unit
    red, _, blue = 1 + excess.sum(0) / truth.sum(0)
    excess, total = excess @ LUMINANCE_WEIGHTS, (truth @ LUMINANCE_WEIGHTS).sum()
    blocks = rows // BLOCK_RAYS * 1000 + columns // BLOCK_RAYS
    error, noise = (np.abs(np.bincount(blocks, excess * signs)).sum() for signs in (1, 1 - 2 * ((rows + columns) % 2)))
    return excess.sum() / total, math.sqrt(max(error**2 - noise**2, 0)) / total, blue / red - 1


def report(weights: network.Weights, held_out: dict[str, list[Rays]]) -> None:
    print(
        "| Kind | Views | Mean error without | Mean error | Worst | Bias | Worst tint |\n|---|---|---|---|---|---|---|"
    )
    silent = network.fresh_weights(np.random.default_rng(0))
    for kind, chosen in [*sorted(held_out.items()), ("all", sum(held_out.values(), []))]:  # noqa: RUF017
        without = np.mean([errors(silent, rays)[1] for rays in chosen])
        bias, error, tint = np.transpose([errors(weights, rays) for rays in chosen])
        figures = f"{error.mean():.1%} | {error.max():.1%} | {bias.mean():+.1%} | {np.abs(tint).max():.1%}"
        print(f"| {kind} | {len(chosen)} | {without:.1%} | {figures} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--first", type=int, default=1058, help="the number of the first random scene")
    parser.add_argument("--scenes", type=int, default=129)
    parser.add_argument("--samples", type=int, default=10, help="of the path tracer, for each ray")
    parser.add_argument("--epochs", type=int, default=8)
    parser.add_argument("--afresh", action="store_true")
    arguments = parser.parse_args()
    arguments.folder.mkdir(parents=True, exist_ok=True)
    fitted, held_out = [], defaultdict(list)
    last = arguments.first + arguments.scenes
    quick = numbers_of(QUICK_KINDS, last, 2 * arguments.scenes)
    sunlit = numbers_of(SUNLIT_KINDS, cases.FIRST_SUNLIT, arguments.scenes)
    front_lit = numbers_of(FRONT_LIT_KINDS, cases.FIRST_FRONT_LIT, 3 * arguments.scenes // 4)
    for number in [*range(arguments.first, last), *quick, *sunlit, *front_lit]:
        is_held_out = number % HELD_OUT_EVERY == HELD_OUT_EVERY - 1
        made = traced(number, arguments.folder, arguments.samples * (HELD_OUT_SAMPLING if is_held_out else 1))
        kept = [rays for rays in made if rays["traced"].any(1).sum() > FEWEST_RAYS]
        if not is_held_out:
            fitted += kept
        elif kept:
            held_out[cases.KINDS[number % len(cases.KINDS)]] += kept
    rng = np.random.default_rng(0)
    weights = network.from_glsl(WEIGHTS.read_text())
    if arguments.afresh:
        weights = network.fresh_weights(rng)
        weights[-1][1] = -1  # some glow, or its gain would have no slope to learn from
    joined = {name: np.concatenate([rays[name] for rays in fitted]) for name in fitted[0]}
    network.fit(weights, joined, arguments.epochs, 0.008 if arguments.afresh else 0.0015, rng)
    WEIGHTS.write_text(network.as_glsl(weights))
    report(weights, held_out)


if __name__ == "__main__":
    main()
