"""Stored references: a picture, and beside it a JSON record of what made it."""

import json
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

from numpy.typing import NDArray

from cloudrender import __version__
from cloudrender.errors import InputError
from cloudrender.output.atomic import write_bytes, writing
from cloudrender.output.exr import encode_exr
from cloudrender.output.png import encode_png
from cloudrender.regression.outcome import Comparison, Outcome, invalid_values, judge
from cloudrender.regression.picture import Picture, standard_pixels
from cloudrender.regression.read import read_picture
from cloudrender.tolerance import Tolerance

FOLDER_NAME = "references"
FORMAT_VERSION = 1
PICTURE_SUFFIXES = (".png", ".exr")

_LABELS = {"renderer": "the renderer", "cloudrender": "cloudrender's version", "scene": "the scene's fingerprint"}
_SHOWN_HASH_DIGITS = 12


@dataclass(frozen=True)
class Origin:
    """What made a picture. An array from elsewhere has no renderer and no scene."""

    renderer: str | None = None
    scene: str | None = None
    cloudrender: str = __version__


@dataclass(frozen=True)
class Reference:
    stem: Path
    """The files' path without a suffix."""
    owner: str | None = None
    """The pytest check that it belongs to."""

    def check(
        self, name: str, pixels: NDArray[Any], origin: Origin, tolerance: Tolerance, update_command: str
    ) -> Comparison:
        actual, record, file = Picture.from_pixels(pixels), self._read_record(), self._picture_file()
        if (owner := self.recorded_owner()) not in (None, self.owner):
            raise InputError(
                f"{self.owner} would share the reference {self.stem} with {owner}. "
                "Rename one of them, or delete its files if that test is gone."
            )
        if file is None:
            reason = f"there is no reference {self._file(_suffix(actual))}"
            remedy = f"To make it, run this and commit the files that it writes: {update_command}"
            return Comparison(Outcome(name, "failed", (reason,), notes=(remedy,)), None, actual)
        remedy = f"If the new picture is right, accept it: {update_command}"
        try:
            comparison = judge(name, read_picture(file), actual, tolerance)
        except InputError as error:
            return Comparison(Outcome(name, "error", (str(error),), notes=(remedy,)), None, actual)
        if not comparison.outcome.bad:
            return comparison
        notes = (*_differences(record, origin), remedy)
        headline = None
        if origin.scene and (release := self.other_release()):
            headline = (
                f"The references are from cloudrender {release}, and this is {__version__}: a release can change the "
                f"pictures. Look at the report, then renew them: {update_command}"
            )
        return replace(comparison, outcome=replace(comparison.outcome, notes=notes), headline=headline)

    def update(self, name: str, pixels: NDArray[Any], origin: Origin, tolerance: Tolerance) -> Comparison:
        """Leaves a reference that still passes untouched, so that version control shows only real changes."""
        actual = Picture.from_pixels(pixels)
        if invalid := invalid_values("actual", actual):
            return Comparison(Outcome(name, "failed", invalid, notes=("It was not stored.",)), None, actual)
        comparison = self.check(name, pixels, origin, tolerance, update_command="")
        if not comparison.outcome.bad and self._read_record() is not None:
            return comparison

        file = self._file(_suffix(actual))
        write_bytes(file, (encode_exr if actual.linear else encode_png)(standard_pixels(pixels)))
        owner = {"test": self.owner} if self.owner else {}
        record = json.dumps({"version": FORMAT_VERSION, **asdict(origin), **owner}, indent=2)
        write_bytes(self._file(".json"), f"{record}\n".encode())
        self._unlink(*(suffix for suffix in PICTURE_SUFFIXES if suffix != file.suffix))
        reasons = comparison.outcome.reasons if comparison.expected else ()
        outcome = replace(comparison.outcome, status="updated", reasons=reasons, notes=(f"wrote {file}",))
        return replace(comparison, outcome=outcome, headline=None)

    def is_recorded(self) -> bool:
        return self._read_record() is not None

    def recorded_owner(self) -> str | None:
        return (self._read_record() or {}).get("test")

    def other_release(self) -> str | None:
        """The version of cloudrender that made it, unless that is this one or is not known."""
        with suppress(InputError):  # `check` reports it
            if (record := self._read_record()) and record["cloudrender"] != __version__:
                return str(record["cloudrender"])
        return None

    def remove(self) -> None:
        self._unlink(*PICTURE_SUFFIXES, ".json")

    def _file(self, suffix: str) -> Path:
        return self.stem.with_name(self.stem.name + suffix)

    def _picture_file(self) -> Path | None:
        return next((file for file in map(self._file, PICTURE_SUFFIXES) if file.is_file()), None)

    def _unlink(self, *suffixes: str) -> None:
        for file in map(self._file, suffixes):
            with writing(file):
                file.unlink(missing_ok=True)

    def _read_record(self) -> dict[str, Any] | None:
        """None if it is missing or damaged: the picture alone decides a test."""
        file = self._file(".json")
        try:
            record: dict[str, Any] = json.loads(file.read_bytes())
            newer = record["version"] > FORMAT_VERSION
        except (OSError, ValueError, KeyError, TypeError):
            return None
        if newer:
            raise InputError(f"{file}: is in reference format {record['version']}. Upgrade cloudrender to read it.")
        return record if "cloudrender" in record else None


def _suffix(picture: Picture) -> str:
    return ".exr" if picture.linear else ".png"


def _differences(record: dict[str, Any] | None, origin: Origin) -> list[str]:
    if record is None:
        return ["The reference's .json record is missing or damaged, so what made it is not known."]
    notes, same = [], []
    for key, label in _LABELS.items():
        then, now = record.get(key), getattr(origin, key)
        if then != now:
            digits = _SHOWN_HASH_DIGITS if key == "scene" else None
            notes.append(f"Differs from the reference: {label} was {str(then)[:digits]}, now {str(now)[:digits]}.")
        elif now is not None:
            same.append(label)
    return [*notes, f"Unchanged: {', '.join(same)}."] if same else notes
