"""What the `assert_matches_reference` fixture does."""

import hashlib
import os
import re
import shlex
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from numpy.typing import ArrayLike, NDArray
from PIL import Image

from cloudrender.errors import InputError
from cloudrender.output.atomic import write_bytes
from cloudrender.regression.outcome import Comparison
from cloudrender.regression.plan import chosen_frames, render_for_test, tolerance_of
from cloudrender.regression.references import FOLDER_NAME, Origin, Reference
from cloudrender.regression.reports.page import html_report
from cloudrender.regression.reports.text import describe
from cloudrender.regression.results import Results
from cloudrender.scene.load import load_scene, scene_from_mapping
from cloudrender.scene.model import Scene
from cloudrender.tolerance import Tolerance

_MAX_NAME_LENGTH = 100
_PLAIN_MODES = ("1", "L", "LA", "RGB", "RGBA", "F")


class ReferenceCheck:
    def __init__(self, request: pytest.FixtureRequest) -> None:
        self._request = request
        self._test = request.node.nodeid.partition("::")[2]
        self._used_names: set[str] = set()

    def __call__(
        self,
        subject: ArrayLike | Image.Image | os.PathLike[str] | Mapping[str, Any] | Scene,
        name: str | None = None,
        *,
        frame: int | None = None,
        mean: float | None = None,
        local: float | None = None,
        exact: bool | None = None,
    ) -> None:
        """Fail the test unless `subject` matches. Several checks in one test each need a `name`."""
        __tracebackhide__ = True
        function, bracket, parameters = self._test.partition("[")
        label = function.replace("::", ".") + bracket + parameters + ("" if name is None else f".{name}")
        owner = self._test if name is None else f"{self._test}, check {name!r}"
        if label in self._used_names:
            raise InputError(f"{label}: two checks would share one reference. Give each its own `name`.")
        self._used_names.add(label)

        limits: dict[str, Any] = {"mean": mean, "local": local, "exact": exact}
        limits = {key: limit for key, limit in limits.items() if limit is not None}
        stem, results = _file_name(label), Results(self._request.node.nodeid)
        if scene := self._as_scene(subject):
            if frame is not None and frame not in (clip := scene.output.numbers):
                raise InputError(f"there is no frame {frame}: the clip has frames {clip[0]} to {clip[-1]}")
            tolerance = replace(tolerance_of(scene), **limits)
            numbers, device = chosen_frames(scene) if frame is None else [frame], os.environ.get("CLOUDRENDER_DEVICE")
            for number, pixels, origin in render_for_test(scene, numbers, int(device) if device else None):
                results.add(self._compare(label, f"@{number:04}", owner, pixels, origin, tolerance))
        else:
            results.add(self._compare(label, "", owner, _pixels_of(subject), Origin(), Tolerance(**limits)))

        report = self._report_folder() / f"{stem}.html"
        if results.exit_status:
            write_bytes(report, html_report(results).encode())
            failures = [describe(outcome) for outcome in results.outcomes if outcome.bad]
            raise AssertionError("\n".join([*results.notes, *failures, f"report: {report}"]))
        report.unlink(missing_ok=True)

    def _as_scene(self, subject: object) -> Scene | None:
        if isinstance(subject, str | os.PathLike):
            return load_scene(Path(subject))
        if isinstance(subject, Mapping):
            return scene_from_mapping(subject, self._request.path.parent)
        return subject if isinstance(subject, Scene) else None

    def _compare(
        self, label: str, ending: str, owner: str, pixels: NDArray[Any], origin: Origin, tolerance: Tolerance
    ) -> Comparison:
        module, config = self._request.path, self._request.config
        folder, stem = module.parent / FOLDER_NAME / module.stem, _file_name(label) + ending
        reference = Reference(folder / stem, owner)
        if config.getoption("cloudrender_update"):
            return reference.update(stem, pixels, origin, tolerance)
        # 0.1.0 wrote the `::` in a parameter's id as a dot, and recorded no owner.
        former = Reference(folder / (_file_name(label.replace("::", ".")) + ending))
        if not reference.is_recorded() and former.is_recorded() and former.recorded_owner() is None:
            reference = former
        test = str(config.cwd_relative_nodeid(self._request.node.nodeid))
        command = shlex.join(["pytest", test, "--cloudrender-update"])
        return reference.check(stem, pixels, origin, tolerance, command)

    def _report_folder(self) -> Path:
        config = self._request.config
        module = self._request.node.nodeid.split("::")[0].removesuffix(".py").replace("/", ".")
        return config.rootpath / str(config.getoption("cloudrender_reports")) / _file_name(module)


def _pixels_of(subject: object) -> NDArray[Any]:
    """As an array, a Pillow image gives its stored numbers, which may be palette indices or inks."""
    if isinstance(subject, Image.Image) and (subject.mode not in _PLAIN_MODES or "transparency" in subject.info):
        if subject.mode.startswith("I"):
            return np.asarray(subject)  # converting would clip its 16 bits to 8
        return np.asarray((subject.convert("LA") if subject.mode == "La" else subject).convert("RGBA"))
    return np.asarray(subject)


def _file_name(label: str) -> str:
    """Safe on every file system. Where that loses something, a hash keeps different labels apart."""
    name = re.sub(r"[^\w.\[\]=+-]", "_", label, flags=re.ASCII)[:_MAX_NAME_LENGTH]
    return name if name == label else f"{name}-{hashlib.sha256(ascii(label).encode()).hexdigest()[:8]}"
