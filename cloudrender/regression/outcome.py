"""The verdict on one picture, and why."""

import math
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from cloudrender.regression.metrics import Metrics, measure
from cloudrender.regression.picture import Floats, Picture
from cloudrender.tolerance import Tolerance

Status = Literal["error", "failed", "updated", "removed", "passed"]


@dataclass(frozen=True)
class Outcome:
    name: str
    status: Status
    """`error` is a file that could not be read or a scene that could not be rendered."""
    reasons: tuple[str, ...] = ()
    metrics: Metrics | None = None
    tolerance: Tolerance | None = None
    notes: tuple[str, ...] = ()
    """What may explain a failure, and what to do about it."""

    @property
    def bad(self) -> bool:
        return self.status in ("error", "failed")

    @property
    def badness(self) -> tuple[bool, bool, float]:
        """Sorts passes below failures, each by the share of its tolerance used; what cannot be measured is worst."""
        share = math.inf
        if self.metrics and self.tolerance:
            pairs = (self.metrics.mean_flip, self.tolerance.mean), (self.metrics.local_flip, self.tolerance.local)
            share = max(error / max(limit, 1e-9) for error, limit in pairs)
        return self.status == "error", self.bad, share


@dataclass(frozen=True)
class Comparison:
    """An outcome with the pictures behind it, which are too large to keep for a whole run."""

    outcome: Outcome
    expected: Picture | None = None
    actual: Picture | None = None
    errors: Floats | None = None
    headline: str | None = None
    """What a reader of the whole run should learn first."""


def judge(name: str, expected: Picture, actual: Picture, tolerance: Tolerance) -> Comparison:
    obstacles = (*invalid_values("expected", expected), *invalid_values("actual", actual), *_unlike(expected, actual))
    if obstacles:
        return Comparison(Outcome(name, "failed", obstacles), expected, actual)
    metrics, errors = measure(expected, actual)
    excesses = _excesses(metrics, tolerance)
    if not excesses and (beyond := _judge_overscan(name, expected, actual, tolerance)) and beyond.outcome.bad:
        return beyond
    changed = [layer for layer, values in expected.layers.items() if not np.array_equal(values, actual.layers[layer])]
    notes = (f"Layers that differ: {', '.join(changed)}.",) if excesses and changed else ()
    outcome = Outcome(name, "failed" if excesses else "passed", excesses, metrics, tolerance, notes)
    return Comparison(outcome, expected, actual, errors)


def _judge_overscan(name: str, expected: Picture, actual: Picture, tolerance: Tolerance) -> Comparison | None:
    """What lies outside the display window counts where both files keep it: cropping it away is no change."""
    if not (expected.overscan and actual.overscan):
        return None
    shared = expected.overscan[1].shared_with(actual.overscan[1])
    if not shared.area:
        return None
    first, second = (stored.cut(shared, box) for stored, box in (expected.overscan, actual.overscan))
    comparison = judge(name, first, second, tolerance)
    note = f"This is outside the display window: x=0, y=0 here is x={shared.left}, y={shared.top} in the picture."
    return replace(comparison, outcome=replace(comparison.outcome, notes=(*comparison.outcome.notes, note)))


def invalid_values(side: str, picture: Picture) -> tuple[str, ...]:
    rows, columns = np.nonzero(picture.invalid_pixels())
    if not rows.size:
        return ()
    where = f"the first at x={columns[0]}, y={rows[0]}"
    return (f"the {side} picture has NaN or infinite values in {counted(rows.size, 'pixel')}, {where}",)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def _unlike(expected: Picture, actual: Picture) -> list[str]:
    def traits(picture: Picture) -> dict[str, str]:
        return {
            "size": "{}x{}".format(*picture.size),
            "pixel aspect ratio": f"{picture.pixel_aspect:.4g}",
            "encoding": "linear light" if picture.linear else "sRGB",
            "set of layers": ", ".join(sorted(picture.layers)) or "none",
        }

    wanted, found = traits(expected), traits(actual)
    return [
        f"the {trait} differs: expected {wanted[trait]}, actual {found[trait]}"
        for trait in wanted
        if wanted[trait] != found[trait]
    ]


def _excesses(metrics: Metrics, tolerance: Tolerance) -> tuple[str, ...]:
    if metrics.worst_window is None:
        return ()
    if tolerance.exact:
        return (f"not exact: differences in {counted(metrics.differing_pixels, 'pixel')}",)
    excesses = []
    if not metrics.mean_flip <= tolerance.mean:
        excesses.append(f"mean FLIP {metrics.mean_flip:.4f} is above {tolerance.mean:g}")
    if not metrics.local_flip <= tolerance.local:
        left, top = metrics.worst_window[:2]
        excesses.append(f"local FLIP {metrics.local_flip:.4f} is above {tolerance.local:g} at x={left}, y={top}")
    return tuple(excesses)
