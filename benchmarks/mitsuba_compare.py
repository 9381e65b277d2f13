"""Holds both integrators against Mitsuba's `volpath` on a grid cloud, and prints the manual's tables.

    pip install ".[benchmarks]"
    python benchmarks/mitsuba_compare.py [accuracy | speed] [--samples N] [--pictures FOLDER]

Mitsuba's pictures are cached; its times are not. docs/path-tracer.md gives the method.
"""

import argparse
import functools
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import heap
import mitsuba as mi
import mitsuba_scene
import numpy as np
from agreement import Agreement, Picture, luminance, write_strip
from heap import View

from cloudrender.cache import cached_array
from cloudrender.frame import Request
from cloudrender.pipeline.renderer import Renderer
from cloudrender.scene.load import scene_from_mapping

VIEWS = {
    "side": View((0, -3000, 1100), 28, 120, 40),
    "backlit": View((-2400, 1500, 1200), 29, 110, 20),
    "from-ground": View((500, -1700, 2), 44, 250, 60, sky_luminance=0.02, ground_albedo=0.2),
}
VARIANTS = ("llvm_ad_mono", "scalar_rgb")  # the fastest first
SMALL_PX, TIMED_PX, FULL_PX = (64, 36), (320, 180), (1280, 720)
BLOCK_PX = 4
PROBE_STRIDE_PX = 32
BATCHES = 8
PATH = {"integrator": "path", "quality": "draft"}  # given the samples, quality changes nothing in a grid's picture


class Bench:
    def __init__(self, folder: Path, samples: int) -> None:
        self._densities, self._file, self._samples = heap.make_cloud(), folder / "cloud.npy", samples
        np.save(self._file, self._densities)
        self._traced: dict[View, Picture] = {}

    def ours(self, view: View, size_px: tuple[int, int], **render: object) -> Renderer:
        mapping = {**heap.our_scene(view, self._file), "output": {"size": list(size_px)}, "render": render}
        return Renderer(scene_from_mapping(mapping))

    def picture(self, view: View, size_px: tuple[int, int], **render: object) -> Picture:
        with self.ours(view, size_px, **render) as renderer:
            return luminance(renderer.render(1, Request("linear")).pixels)

    def path_batches(self, view: View) -> Picture:
        if view not in self._traced:
            settings = {**PATH, "samples": self._samples // BATCHES}
            self._traced[view] = np.array([self.picture(view, SMALL_PX, seed=n, **settings) for n in range(BATCHES)])
        return self._traced[view]

    def mitsuba_batches(self, view: View, probes: bool = False) -> Picture:
        """Independent pictures, whose spread gives the noise."""

        def bake() -> Picture:
            scene = mitsuba_scene.mitsuba_scene(view, self._densities, SMALL_PX)
            sensor = mitsuba_scene.probes(view, FULL_PX, PROBE_STRIDE_PX) if probes else 0
            samples = self._samples * (2 if probes else 1) // BATCHES
            return np.array([mi.render(scene, sensor=sensor, spp=samples, seed=n) for n in range(BATCHES)]).mean(-1)

        layout = (FULL_PX, PROBE_STRIDE_PX) if probes else SMALL_PX
        sources = [Path(module.__file__).read_text() for module in (heap, mitsuba_scene)]
        recipe = f"{view}{layout}{self._samples}{BATCHES}{mi.__version__}{sources}"
        return cached_array("benchmark-mitsuba", recipe, bake)

    def accuracy(self, pictures: Path | None) -> None:
        print(
            "| View | `march` bias | `march` error | `path` bias | `path` error | Mitsuba's noise |\n"
            + "|---" * 6
            + "|"
        )
        for name, view in VIEWS.items():
            batches = self.mitsuba_batches(view)
            reference = batches.mean(0)
            ours = [self.picture(view, SMALL_PX, samples=16), self.path_batches(view).mean(0)]
            agreements = [Agreement.of(picture, reference, BLOCK_PX) for picture in ours]
            noise = Agreement.of(batches[::2].mean(0), reference, BLOCK_PX).error
            cells = " | ".join(f"{agreement.bias:+.1%} | {agreement.error:.1%}" for agreement in agreements)
            print(f"| {name} | {cells} | {noise:.1%} |", flush=True)
            if pictures:
                write_strip(pictures / f"{name}.png", [reference, *ours], np.percentile(reference, 99))

    def speed(self) -> None:
        view, samples = VIEWS["side"], 8
        scene = mitsuba_scene.mitsuba_scene(view, self._densities, TIMED_PX)
        mitsuba_s = cpu_seconds(lambda: np.array(mi.render(scene, spp=samples))) / samples / np.prod(TIMED_PX)
        with self.ours(view, TIMED_PX, samples=4 * samples, **PATH) as renderer:
            path_s = cpu_seconds(lambda: renderer.render(1, Request("linear"))) / (4 * samples) / np.prod(TIMED_PX)
        reference = self.mitsuba_batches(view)
        mitsuba_variance, path_variance = (
            batches.var(0, ddof=1).mean() * (self._samples // BATCHES)
            for batches in (reference, self.path_batches(view))
        )
        print("| Renderer | RMS error | CPU seconds | Times faster than Mitsuba |\n" + "|---" * 4 + "|")

        def row(name: str, square_error: float, seconds_a_pixel: float) -> None:
            ratio = mitsuba_s * mitsuba_variance / square_error / seconds_a_pixel
            error = np.sqrt(square_error * reference.any(0).mean()) / reference.mean()  # over the cloud's pixels
            print(f"| {name} | {error:.0%} | {seconds_a_pixel * np.prod(FULL_PX):.1f} | {ratio:,.0f} |", flush=True)

        row("Mitsuba, 1024 samples", mitsuba_variance / 1024, 1024 * mitsuba_s)
        row("`path`, 1024 samples", path_variance / 1024, 1024 * path_s)
        with self.ours(view, FULL_PX) as renderer:
            render = functools.partial(renderer.render, 1, Request("linear"))
            march_s, marched = cpu_seconds(render), luminance(render().pixels)
        probed = self.mitsuba_batches(view, probes=True)[:, 0]
        marched = marched[PROBE_STRIDE_PX // 2 :: PROBE_STRIDE_PX, PROBE_STRIDE_PX // 2 :: PROBE_STRIDE_PX].ravel()
        square_errors = np.square(marched - probed.mean(0)) - probed.var(0, ddof=1) / BATCHES
        # Taking Mitsuba's noise away leaves an uncertain rest, so the march is charged two standard errors more.
        square_error = max(square_errors.mean(), 0) + 2 * square_errors.std() / np.sqrt(square_errors.size)
        row("`march`, standard", square_error, march_s / np.prod(FULL_PX))


def cpu_seconds(work: Callable[[], object]) -> float:
    """Of all threads, after a first run that compiles."""
    work()
    start = time.process_time()
    work()
    return time.process_time() - start


def choose_variant(variant: str) -> None:
    mi.set_variant(variant)
    mi.set_log_level(mi.LogLevel.Error)


def works(variant: str) -> bool:
    """With too old an LLVM, Mitsuba aborts the process."""
    return subprocess.run([sys.executable, __file__, "--try-variant", variant], capture_output=True).returncode == 0


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("part", nargs="?", choices=["accuracy", "speed"], help="default: both")
    parser.add_argument("--samples", type=int, default=1024, help="of both path tracers")
    parser.add_argument("--pictures", type=Path, help="folder for strips: Mitsuba, march, path")
    parser.add_argument("--try-variant", help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.try_variant:
        choose_variant(arguments.try_variant)
        np.array(mi.render(mitsuba_scene.mitsuba_scene(VIEWS["side"], np.ones((2, 2, 2), np.float32), (4, 4)), spp=1))
        return
    if arguments.samples < BATCHES:
        parser.error(f"--samples must be at least {BATCHES}")
    choose_variant(next(filter(works, VARIANTS[:-1]), VARIANTS[-1]))
    print(f"Mitsuba {mi.__version__}, variant {mi.variant()}")
    if mi.variant() != VARIANTS[0]:
        print(f"{VARIANTS[0]} is faster, but does not run: point DRJIT_LIBLLVM_PATH at libLLVM 19.")
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder), arguments.samples)
        if arguments.part != "speed":
            bench.accuracy(arguments.pictures)
        if arguments.part != "accuracy":
            bench.speed()


if __name__ == "__main__":
    main()
