"""Exports a cloud to VDB, renders that in Blender's Cycles, and holds our picture of the original against it.

python benchmarks/cycles_compare.py blender/bin/python [--samples N] [--picture FILE.png]
"""

import argparse
import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import blender
import heap
import numpy as np
from agreement import Agreement, Picture, luminance, write_strip

from cloudrender.frame import Request
from cloudrender.pipeline.renderer import Renderer
from cloudrender.scene.load import scene_from_mapping

VIEW = heap.View((0, -3000, 1100), 28, 120, 40)
SIZE_PX, BLOCK_PX, BATCHES = (64, 36), 4, 8


def ours(scene: dict[str, object], frames: int = 1, **render: object) -> tuple[Picture, float]:
    """With the CPU seconds of the last frame; the first sets up."""
    with Renderer(scene_from_mapping({**scene, "render": render})) as renderer:
        for _ in range(frames):
            start = time.process_time()
            pixels = renderer.render(1, Request("linear")).pixels
        return luminance(pixels), time.process_time() - start


def cycles(python: Path, folder: Path, scene: dict[str, object], samples: int) -> dict[str, Picture]:
    (folder / "scene.json").write_text(json.dumps(scene))
    box = [f"--{name}={','.join(map(str, edge))}" for name, edge in (("origin", heap.ORIGIN_M), ("size", heap.SIZE_M))]
    export = ["export", "scene.json", "-o", "cloud.vdb", *box, f"--cell={heap.SIZE_M[0] / heap.CELLS[0]}"]
    subprocess.run([sys.executable, "-m", "cloudrender", *export], cwd=folder, check=True)
    job = {
        "camera_m": VIEW.camera_m,
        "target_m": heap.TARGET_M,
        "fov_deg": VIEW.fov_deg,
        "sun_deg": (VIEW.sun_azimuth_deg, VIEW.sun_elevation_deg),
        "mean_cosine": heap.MEAN_COSINE,
        "size_px": SIZE_PX,
        "samples": samples,
        "batches": BATCHES,
    }
    (folder / "job.json").write_text(json.dumps(job))
    blender.run(python, "render_cloud.py", folder)
    return dict(np.load(folder / "cycles.npz"))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    blender.add_option(parser)
    parser.add_argument("--samples", type=int, default=2048, help="of both path tracers")
    parser.add_argument("--picture", type=Path, help="a strip to look at: Cycles, path, march")
    arguments = parser.parse_args()
    samples = max(2, arguments.samples // BATCHES)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        np.save(folder / "cloud.npy", heap.make_cloud())
        scene = {**heap.our_scene(VIEW, folder / "cloud.npy"), "output": {"size": SIZE_PX}}
        theirs = cycles(arguments.python, folder, scene, samples)
        path = {"integrator": "path", "quality": "draft"}
        traced = np.array([ours(scene, seed=seed, samples=samples, **path)[0] for seed in range(BATCHES)])
        path_s = [ours(scene, 2, samples=count, **path)[1] for count in (1, samples)]
        marched, _ = ours(scene, samples=16)

    reference = theirs["pictures"].mean(0)
    print(f"Blender {theirs['version']}, {samples * BATCHES} samples")
    print("| Renderer | Bias | Error | Its own noise | CPU seconds of sampling |\n" + "|---" * 5 + "|")
    for label, batches, (one_s, batch_s) in (
        ("Cycles", theirs["pictures"], theirs["seconds"]),
        ("`path`", traced, path_s),
    ):
        agreement = Agreement.of(batches.mean(0), reference, BLOCK_PX)
        noise = Agreement.of(batches[::2].mean(0), batches.mean(0), BLOCK_PX).error
        spread = batches.sum((1, 2)).std(ddof=1) / np.sqrt(BATCHES) / reference.sum()
        cpu_s = (batch_s - one_s) / (samples - 1) * samples * BATCHES  # without what a frame costs before its samples
        print(f"| {label} | {agreement.bias:+.1%} ± {spread:.1%} | {agreement.error:.1%} | {noise:.1%} | {cpu_s:.1f} |")
    agreement = Agreement.of(marched, reference, BLOCK_PX)
    print(f"| `march` | {agreement.bias:+.1%} | {agreement.error:.1%} | | |")
    if arguments.picture:
        write_strip(arguments.picture, [reference, traced.mean(0), marched], np.percentile(reference, 99))


if __name__ == "__main__":
    main()
