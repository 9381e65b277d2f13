"""Times the command line as users run it, and prints a table of figures and targets.

    python benchmarks/speed.py [presets] [types] [slow] [gallery] [start] [growth]

B is the time of one noisy 1280x720 sample of a textbook cloud shader, textbook.frag, in the same run. FLIP is the mean
error against `final`. Run it on an idle machine. Exits with 1 if a figure is over its target.
"""

import math
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import flip_evaluator
import imageio.v3 as iio
from yardstick import textbook_seconds

from cloudrender.pipeline.spans import Spans
from cloudrender.resources import SCENES
from cloudrender.scene.load import load_scene

COMMAND = [sys.executable, "-m", "cloudrender"]
TIMELAPSE = SCENES / "cumulus-timelapse.yaml"
MID_CLIP = 120  # the last before a span ends, so it is blended where any frame is
SKIES = {
    "congestus": "[{type: cumulus, species: congestus, coverage: 0.2}]",
    **{kind: f"[{kind}]" for kind in ("cumulonimbus", "stratocumulus", "altocumulus", "cirrus")},
}
PAINTED = {"dome", "plate"}


class Run(NamedTuple):
    seconds: float
    peak_mb: float


class Figure(NamedTuple):
    name: str
    value: float
    target: float
    unit: str


def run(*arguments: str | Path, environment: dict[str, str] | None = None) -> Run:
    start = time.perf_counter()
    with subprocess.Popen([*COMMAND, *arguments], stdout=subprocess.DEVNULL, env=environment) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"cloudrender failed: {arguments}")
    return Run(time.perf_counter() - start, usage.ru_maxrss / 1024)


def render(scene: Path, out: Path, frames: str, *options: str, environment: dict[str, str] | None = None) -> Run:
    fixed = ["-o", str(out), f"--frames={frames}", "--progress=none", "--restart", "--overwrite"]
    return run("render", scene, *fixed, *options, environment=environment)


def further_frames(scene: Path, out: Path, first: int, count: int, *options: str) -> Run:
    """The seconds of each of `count` further frames: a whole run's time, less that of its first frame alone."""
    alone_s = min(render(scene, out, str(first), *options).seconds for _ in range(2))  # the first warms the caches
    whole = render(scene, out, f"{first}-{first + count}", *options)
    return Run((whole.seconds - alone_s) / count, whole.peak_mb)


def mean_flip(expected: Path, actual: Path) -> float:
    reference, test = (iio.imread(path).astype("f4") / 255 for path in (expected, actual))
    return float(flip_evaluator.evaluate(reference, test, "LDR")[1])


def against_final(folder: Path, name: str, limits: dict[str, tuple[float, float]], *settings: str) -> Iterator[Figure]:
    """`limits` has the most B and the most FLIP of each quality."""
    options = [f"--set={setting}" for setting in settings]
    render(TIMELAPSE, folder / "final.png", str(MID_CLIP), "--quality=final", *options)
    for quality, (most_b, most_flip) in limits.items():
        b_s, out = textbook_seconds(), folder / f"{quality}.%d.png"
        # Whole spans are timed, so that rendered and blended frames count as they do in a clip.
        spans = Spans.of(load_scene(TIMELAPSE, [*settings, f"render.quality={quality}"]))
        first = spans.first_of_lot(MID_CLIP)
        count = (MID_CLIP + 1 - first) * math.ceil(2 / most_b / (MID_CLIP + 1 - first))
        timed = further_frames(TIMELAPSE, out, first, count, f"--quality={quality}", *options)
        yield Figure(f"{name}, `{quality}`: {timed.seconds:.1f} s a frame", timed.seconds / b_s, most_b, " B")
        flip = mean_flip(folder / "final.png", folder / f"{quality}.{MID_CLIP}.png")
        yield Figure(f"{name}, `{quality}`: FLIP", flip, most_flip, "")


def presets(folder: Path) -> Iterator[Figure]:
    yield from against_final(folder, "cumulus", {"standard": (0.5, 0.022), "draft": (0.15, 0.07)})


def types(folder: Path) -> Iterator[Figure]:
    for name, clouds in SKIES.items():
        yield from against_final(folder, name, {"standard": (1.0, 0.022)}, f"clouds={clouds}")


def slow(folder: Path) -> Iterator[Figure]:
    for name, clouds in {"cumulus": "[{type: cumulus, coverage: 0.3}]", **SKIES}.items():
        limits = {"standard": (1.0, 0.022)}
        yield from against_final(folder, f"{name} in real time", limits, f"clouds={clouds}", "time.speed=1")


def gallery(folder: Path) -> Iterator[Figure]:
    b_s = textbook_seconds()
    for scene in sorted(SCENES.glob("*.yaml")):
        first, painted = load_scene(scene).frame_count // 2, scene.stem in PAINTED
        timed = further_frames(scene, folder / f"{scene.stem}.%d.png", first, 20 if painted else 2)
        yield Figure(
            f"`{scene.stem}`: {timed.seconds:.1f} s a frame", timed.seconds / b_s, 0.1 if painted else 2.5, " B"
        )


def start(folder: Path) -> Iterator[Figure]:
    caches = {"CLOUDRENDER_CACHE": str(folder / "baked"), "MESA_SHADER_CACHE_DIR": str(folder / "shaders")}
    small, environment = "--set=output.size=[320,180]", {**os.environ, **caches}
    for name, most_s in (("cold caches", 20), ("second run", 3), ("third run", 3)):
        timed = render(TIMELAPSE, folder / "first.png", "1", small, environment=environment)
        yield Figure(f"Start to a first 320x180 frame, {name}", timed.seconds, most_s, " s")
    for arguments in (["--help"], ["check", str(TIMELAPSE)]):
        yield Figure(f"`{arguments[0]}`", min(run(*arguments).seconds for _ in range(3)), 0.5, " s")


def growth(folder: Path) -> Iterator[Figure]:
    def timed(size: str, count: int, *options: str) -> Run:
        return further_frames(TIMELAPSE, folder / "growth.%d.png", 1, count, f"--set=output.size={size}", *options)

    large, small = timed("1920x1080", 1), timed("960x540", 2)
    yield Figure("Memory at 1920x1080", large.peak_mb, 1500, " MB")
    few, many = (timed("640x360", count, "--quality=draft") for count in (3, 39))
    yield Figure("Memory for ten times the frames", many.peak_mb / few.peak_mb, 1.05, " times")
    yield Figure("Time for four times the pixels", large.seconds / small.seconds, 4, " times")
    few, many = (timed("640x360", 2, f"--set=render.samples={count}") for count in (2, 8))
    yield Figure("Time for four times the samples", many.seconds / few.seconds, 4, " times")


def main() -> None:
    parts = {part.__name__: part for part in (presets, types, slow, gallery, start, growth)}
    holds = True
    print("| What | Measured | Target |\n|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for name in sys.argv[1:] or parts:
            for figure in parts[name](Path(folder)):
                holds &= figure.value <= figure.target
                print(f"| {figure.name} | {figure.value:.3g}{figure.unit} | {figure.target}{figure.unit} |", flush=True)
    sys.exit(0 if holds else 1)


if __name__ == "__main__":
    main()
