"""Refits the closure of the clouds' light to the path tracer, and writes shaders/light/closure_weights.glsl.

    python benchmarks/fit_light.py FOLDER [--scenes N] [--samples N] [--epochs N] [--refine]

With `--refine` it goes on from the present weights, and with `--epochs 0` it only measures them. Traced rays are kept
in FOLDER, and a run that stops goes on from there. Delete its .npz files after changing the light, and the .npy files
too after changing the clouds. Every seventh scene of a kind is kept out of the fit; the table gives the errors on
those, with and without the closure.
"""

import argparse
import math
import tempfile
import time
from collections import defaultdict
from pathlib import Path

import numpy as np
from light_fit import cases, network, training
from light_fit.rays import BLOCK, RAYS, Rays, views

from cloudrender.passes.air.spectrum import LUMINANCE_WEIGHTS
from cloudrender.resources import SHADERS

WEIGHTS = SHADERS / "light/closure_weights.glsl"
HELD_OUT_EVERY = 7
HELD_OUT_SAMPLING = 3  # times the samples, since noise hides an error
SAMPLE_SHARES = {"cumulonimbus": 0.4, "sunlit": 0.5, "congestus": 0.5, "layers": 0.75}  # their paths are long
REPEATS = {
    "sunlit": 4,
    "ball": 3,
    "heap": 3,
    "backlit": 3,
    "wispy": 3,
    "field": 3,
    "even": 2,
    "striped": 2,
    "broken": 2,
}  # their views are few or small, and would count for little
FEWEST_RAYS = 100


def is_held_out(case: cases.Case) -> bool:
    return case.number % HELD_OUT_EVERY == HELD_OUT_EVERY // 2


def traced(case: cases.Case, folder: Path, samples: int) -> list[Rays]:
    files = [folder / f"{case.kind}-{case.number}-{view}.npz" for view in range(cases.VIEWS)]
    if not all(file.exists() for file in files):
        began = time.monotonic()
        samples = round(samples * SAMPLE_SHARES.get(case.kind, 1)) * (HELD_OUT_SAMPLING if is_held_out(case) else 1)
        with tempfile.TemporaryDirectory() as grids:
            truths = [file.with_suffix(".npy") for file in files]
            made = views(cases.scene_of(case, Path(grids)), samples, truths, case.kind == "even")
            for file, rays in zip(files, made, strict=True):
                np.savez(file, **rays)
        print(f"{case.kind} {case.number}: {time.monotonic() - began:.0f} s", flush=True)
    return [rays for file in files if len((rays := dict(np.load(file)))["wanted"]) > FEWEST_RAYS]


def errors(weights: network.Weights, rays: Rays) -> tuple[float, float, float]:
    """Bias; the error of blocks of rays, less what noise gives; and how much too blue the march is."""
    excess, truth = (network.radiance(weights, rays) - rays["wanted"]) * rays["unit"], rays["traced"] * rays["unit"]
    red, _, blue = 1 + excess.sum(0) / truth.sum(0)
    excess, total = excess @ LUMINANCE_WEIGHTS, (truth @ LUMINANCE_WEIGHTS).sum()
    blocks, squares = rays["place"] // BLOCK @ (RAYS[0], 1), 1 - 2 * (rays["place"].sum(1) % 2)
    error, noise = (np.abs(np.bincount(blocks, excess * signs)).sum() for signs in (1, squares))
    return excess.sum() / total, math.sqrt(max(error**2 - noise**2, 0)) / total, blue / red - 1


def report(weights: network.Weights, held_out: dict[str, list[Rays]]) -> None:
    print(
        "| Kind | Views | Without the closure | Mean error | Worst | Bias | Worst tint |\n|---|---|---|---|---|---|---|"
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
    parser.add_argument("--scenes", type=int, default=600)
    parser.add_argument("--samples", type=int, default=8, help="of the path tracer, for each ray")
    parser.add_argument("--epochs", type=int, default=6)
    parser.add_argument("--refine", action="store_true")
    arguments = parser.parse_args()
    arguments.folder.mkdir(parents=True, exist_ok=True)
    fitted, held_out = [], defaultdict(list)
    for case in cases.first_cases(arguments.scenes):
        if is_held_out(case):
            held_out[case.kind] += traced(case, arguments.folder, arguments.samples)
        elif arguments.epochs:
            fitted += traced(case, arguments.folder, arguments.samples) * REPEATS.get(case.kind, 1)
    if arguments.epochs:
        rng = np.random.default_rng(0)
        if arguments.refine:
            weights = training.refined(network.from_glsl(WEIGHTS.read_text()), fitted, arguments.epochs, rng)
        else:
            weights = training.distilled(fitted, arguments.epochs, rng)
        WEIGHTS.write_text(network.as_glsl(weights))
    report(network.from_glsl(WEIGHTS.read_text()), held_out)


if __name__ == "__main__":
    main()
