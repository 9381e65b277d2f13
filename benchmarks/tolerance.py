"""Measures what the default tolerance lets pass and what it catches, and prints the table for the manual.

    python benchmarks/tolerance.py [PATH...] [--other-mesa DIR]

Exits with 1 if a harmless change fails, or if a change that alters a picture passes.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from numpy.typing import NDArray

from cloudrender.regression.metrics import Metrics, measure
from cloudrender.regression.picture import Picture
from cloudrender.regression.plan import chosen_frames, render_for_test
from cloudrender.regression.suite import find_scenes
from cloudrender.resources import SCENES
from cloudrender.scene.load import load_scene
from cloudrender.scene.model import Scene
from cloudrender.timeline.clock import frame_state
from cloudrender.timeline.vectors import bearing_deg
from cloudrender.tolerance import Tolerance

Measured = dict[str, Metrics]
"""By the picture's name."""


def harmless_cases(scratch: Path, other_mesa: Path | None) -> dict[str, dict[str, str]]:
    """Each case's environment."""

    def cold(name: str) -> dict[str, str]:
        """A shared cache would hand back the shaders and noise that the usual driver made."""
        return {"XDG_CACHE_HOME": str(scratch / name), "CLOUDRENDER_CACHE": str(scratch / name)}

    cases = {
        "A rerun": {},
        "`LP_NUM_THREADS=5`": {"LP_NUM_THREADS": "5"},
        "`LP_NATIVE_VECTOR_WIDTH=128`": {"LP_NATIVE_VECTOR_WIDTH": "128", **cold("narrow")},
    }
    if other_mesa:
        cases["Another Mesa"] = {"LD_LIBRARY_PATH": str(other_mesa.resolve()), **cold("other")}
    return cases


def more_coverage(scene: Scene, frame: int) -> list[str]:
    for index, layer in enumerate(scene.clouds):
        if coverage := getattr(layer, "coverage", None):
            now = coverage.at(frame_state(scene, frame).video_s)
            return [f"clouds.{index}.coverage={now + 0.03 if now <= 0.97 else now - 0.03}"]
    return []


def moved_sun(azimuth_deg: float, elevation_deg: float) -> Callable[[Scene, int], list[str]]:
    def overrides(scene: Scene, frame: int) -> list[str]:
        azimuth, elevation = bearing_deg(frame_state(scene, frame).sun.direction)
        return [f"sun.azimuth={azimuth + azimuth_deg}", f"sun.elevation={max(elevation + elevation_deg, -90)}"]

    return overrides


def brighter(scene: Scene, frame: int) -> list[str]:
    stops = scene.camera.exposure_compensation.at(frame_state(scene, frame).video_s)
    return [f"camera.exposure_compensation={stops + 1 / 3}"]


CHANGES: dict[str, Callable[[Scene, int], list[str]]] = {
    "First layer's coverage changed by 0.03": more_coverage,
    "Sun 3° lower": moved_sun(0, -3),
    "Sun 3° further round": moved_sun(3, 0),
    "A third of a stop brighter": brighter,
    "Another seed": lambda scene, _: [f"render.seed={scene.render.seed ^ 1}"],
}
PATCH = "A black 8x8 patch in the middle"


def run_test(scenes: list[Path], folder: Path, environment: dict[str, str], *options: str) -> Measured:
    command = [sys.executable, "-m", "cloudrender", "test", *map(str, scenes), *options]
    command += [f"--references={folder / 'references'}", f"--html={folder / 'report.html'}", "--json=-"]
    done = subprocess.run(command, env=os.environ | environment, capture_output=True, text=True, check=False)
    if done.returncode not in (0, 1) or not done.stdout:
        sys.exit(done.stderr)
    results = json.loads(done.stdout)["results"]
    if "--update" in options:
        return {}
    return {Path(result["name"]).name: Metrics(**result["metrics"]) for result in results}


def measure_changes(path: Path) -> dict[str, Metrics]:
    """On the first tested frame alone: further frames could only make a failure likelier."""
    scene = load_scene(path)
    frame = chosen_frames(scene)[0]

    def render(overrides: list[str]) -> NDArray[Any]:
        ((_, pixels, _),) = render_for_test(load_scene(path, overrides), [frame])
        return pixels

    original = render([])
    changed = {case: render(overrides) for case, change in CHANGES.items() if (overrides := change(scene, frame))}
    top, left = (side // 2 - 4 for side in original.shape[:2])
    changed[PATCH] = original.copy()
    changed[PATCH][top : top + 8, left : left + 8, :3] = 0
    expected = Picture.from_pixels(original)
    return {case: measure(expected, Picture.from_pixels(pixels))[0] for case, pixels in changed.items()}


def share(metrics: Metrics) -> float:
    """How much of the default tolerance is used; above 1 fails."""
    return max(metrics.mean_flip / Tolerance.mean, metrics.local_flip / Tolerance.local)


def print_row(case: str, must_fail: bool, measured: Measured) -> bool:
    """Returns whether every picture got the right verdict."""
    unmoved = [name for name, metrics in measured.items() if must_fail and not metrics.differing_pixels]
    judged = {name: metrics for name, metrics in measured.items() if name not in unmoved}
    if not judged:
        return True
    right = sum((share(metrics) > 1) == must_fail for metrics in judged.values())
    name, closest = (min if must_fail else max)(judged.items(), key=lambda item: share(item[1]))
    cells = [case, f"{right} of {len(judged)} {'fail' if must_fail else 'pass'}"]
    cells += [name if closest.differing_pixels else "all identical"]
    cells += [f"{closest.mean_flip:.4f}", f"{closest.local_flip:.4f}", f"{share(closest):.2f}", ", ".join(unmoved)]
    print(f"| {' | '.join(cells)} |")
    return right == len(judged)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("paths", nargs="*", type=Path, default=[SCENES], help="scenes or folders (default: scenes/)")
    parser.add_argument("--other-mesa", type=Path, metavar="DIR", help="a folder with another libEGL_mesa.so.0")
    arguments = parser.parse_args()
    if arguments.other_mesa and not (arguments.other_mesa / "libEGL_mesa.so.0").exists():
        parser.error(f"{arguments.other_mesa} holds no libEGL_mesa.so.0")
    scenes = find_scenes(arguments.paths)

    harmless, seconds = {}, []
    with tempfile.TemporaryDirectory() as folder:
        run_test(scenes, Path(folder), {}, "--update")
        for case, environment in harmless_cases(Path(folder), arguments.other_mesa).items():
            start = time.perf_counter()
            harmless[case] = run_test(scenes, Path(folder), environment)
            seconds.append(time.perf_counter() - start)
            print(case, f"{max(map(share, harmless[case].values())):.2f}", file=sys.stderr)

    harmful: dict[str, Measured] = {case: {} for case in [*CHANGES, PATCH]}
    for path in scenes:
        changes = measure_changes(path)
        for case, metrics in changes.items():
            harmful[case][path.name] = metrics
        print(path.name, *(f"{share(metrics):.1f}" for metrics in changes.values()), file=sys.stderr)

    print("| Change | Verdict | Closest call | Mean FLIP | Local FLIP | Share of tolerance | No pixel changes in |")
    print("|---|---|---|---|---|---|---|")
    verdicts = [print_row(case, False, measured) for case, measured in harmless.items()]
    verdicts += [print_row(case, True, measured) for case, measured in harmful.items()]
    print(f"\nTesting {len(scenes)} scenes took {seconds[0]:.0f} s with warm caches on {os.cpu_count()} cores.")
    sys.exit(not all(verdicts))


if __name__ == "__main__":
    main()
