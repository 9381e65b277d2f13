"""Holds `march` against `path` over the cloud pixels of the procedural cumulus scene, and prints the manual's table.

    python benchmarks/light.py [CASE...] [--samples N] [--set KEY=VALUE]... [--pictures FOLDER]

Exits with 1 if an error is over 15%. Path-traced pictures are cached until the scene or a source file changes.
"""

import argparse
import hashlib
import sys
from pathlib import Path

import numpy as np
from agreement import Agreement, Picture, block_sums, luminance, write_strip

import cloudrender
from cloudrender.cache import cached_array
from cloudrender.frame import Request
from cloudrender.pipeline.renderer import Renderer
from cloudrender.resources import SCENES, SHADERS
from cloudrender.scene.identity import fingerprint
from cloudrender.scene.load import load_scene
from cloudrender.scene.model import Scene

LIMIT = 0.15
BLOCK_PX = 6
COMMON = ["output.size=[192,108]", "camera.heading=10", "camera.pitch=14", "camera.exposure=none"]
CASES = {
    "noon": ["sun={azimuth: 180, elevation: 65}"],
    "toward-sun": ["sun={azimuth: 10, elevation: 38}"],  # just above the picture: its disc would outweigh all else
    "sunset": ["sun={azimuth: 310, elevation: 2}"],
}


def render(scene: Scene) -> Picture:
    """Red, green, blue and the clouds' opacity."""
    with Renderer(scene) as renderer:
        frame = renderer.render(1, Request("linear", layers=True))
    return np.dstack([frame.pixels, frame.layers["cloud_opacity"]])


def path_sources() -> str:
    """A digest of the code, without the march and its light solve, so that they can be tuned against the cache."""
    package = Path(cloudrender.__file__).parent
    folders = [*(SHADERS / name for name in ("air", "common", "media", "noise", "path", "view")), package / "timeline"]
    folders += [package / "passes" / name for name in ("air", "media", "path")]
    paths = sorted(path for folder in folders for path in folder.rglob("*.*") if path.suffix != ".pyc")
    return hashlib.sha256(b"".join(path.read_bytes() for path in paths)).hexdigest()


def compare(name: str, samples: int, overrides: list[str], pictures: Path | None) -> bool:
    file, settings = SCENES / "cumulus-timelapse.yaml", [*COMMON, *CASES[name], *overrides]
    traced = load_scene(file, [*settings, "render.integrator=path", f"render.samples={samples}"])
    truth = cached_array("benchmark-path", fingerprint(traced) + path_sources(), lambda: render(traced))
    marched = render(load_scene(file, [*settings, "render.samples=16"]))

    is_cloud = truth[..., 3] > 0.5
    ours, theirs = luminance(marched) * is_cloud, luminance(truth) * is_cloud
    agreement = Agreement.of(ours, theirs, BLOCK_PX)
    # What is smooth cancels between a block's black and white squares, and the noise stays.
    squares = 1 - 2 * (np.indices(ours.shape).sum(0) % 2)
    noise = np.abs(block_sums((ours - theirs) * squares, BLOCK_PX)).sum() / theirs.sum()
    colour = ", ".join(f"{bias:+.1%}" for bias in marched[is_cloud, :3].sum(0) / truth[is_cloud, :3].sum(0) - 1)
    print(f"| {name} | {agreement.bias:+.1%} | {colour} | {agreement.error:.1%} | {noise:.1%} |", flush=True)

    if pictures:
        write_strip(
            pictures / f"{name}.png", [truth[..., :3], marched[..., :3]], np.percentile(truth[is_cloud, :3], 98)
        )
    return agreement.error <= LIMIT


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("cases", nargs="*", metavar="CASE", help=f"of {', '.join(CASES)}; default: all")
    parser.add_argument("--samples", type=int, default=128, help="of the path tracer")
    parser.add_argument("--set", action="append", default=[], metavar="KEY=VALUE", help="change the scene")
    parser.add_argument("--pictures", type=Path, help="folder for pairs: path left, march right")
    arguments = parser.parse_args()
    if unknown := set(arguments.cases) - set(CASES):
        parser.error(f"there is no case {unknown.pop()}")
    print("| Case | Bias | Bias in red, green, blue | Error | Noise |\n|---|---|---|---|---|")
    results = [compare(name, arguments.samples, arguments.set, arguments.pictures) for name in arguments.cases or CASES]
    sys.exit(0 if all(results) else 1)


if __name__ == "__main__":
    main()
