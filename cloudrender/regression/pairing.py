"""Pairs up the pictures of two images, videos or folders, and judges each pair."""

import os
import re
from collections.abc import Generator, Iterator
from contextlib import closing
from itertools import chain, count, islice
from pathlib import Path

from cloudrender.errors import InputError
from cloudrender.regression.outcome import Comparison, Outcome, judge
from cloudrender.regression.picture import Picture
from cloudrender.regression.read import IMAGE_SUFFIXES, VIDEO_SUFFIXES, is_video, read_frames
from cloudrender.tolerance import Tolerance

_MISSING = "missing: expected, but not in the actual"
_EXTRA = "extra: in the actual, but not expected"
_NAMED_OF_A_KIND = 10


def compare_paths(expected: Path, actual: Path, tolerance: Tolerance) -> Iterator[Comparison]:
    """Two folders pair by file name; anything else, a folder against a video too, pairs in order."""
    for path, other in ((expected, actual), (actual, expected)):
        if not path.exists():
            raise InputError(f"{path}: no such file or folder")
        if path.is_dir() and other.is_file() and not is_video(other):
            raise InputError(f"{path} is a folder and {other} is not. Give two images, two folders or two videos.")
    if expected.is_dir() and actual.is_dir():
        return _compare_folders(expected, actual, tolerance)
    return _compare_files(actual.name or str(actual), expected, actual, tolerance)


def left_out(expected: Path, actual: Path) -> list[str]:
    """A note on the files in folders that `compare_paths` passes over: one line for each kind."""
    folders = [path for path in dict.fromkeys((expected, actual)) if path.is_dir()]
    compared = IMAGE_SUFFIXES + (VIDEO_SUFFIXES if expected.is_dir() and actual.is_dir() else ())
    kinds: dict[str, list[str]] = {}
    for file in chain.from_iterable(find_files(folder, ("",)) for folder in folders):
        if not file.name.lower().endswith(compared):
            kinds.setdefault(file.suffix.lower(), []).append(str(file))
    return [
        f"Not compared, for their format: {', '.join(files[:_NAMED_OF_A_KIND])}"
        + (f" and {len(files) - _NAMED_OF_A_KIND:,} more" if len(files) > _NAMED_OF_A_KIND else "")
        for files in kinds.values()
    ]


def find_files(folder: Path, suffixes: tuple[str, ...]) -> list[Path]:
    """Files at any depth, hidden ones aside, with 2 before 10."""

    def refuse(error: OSError) -> None:
        raise InputError(f"{error.filename}: cannot be listed ({error.strerror})")

    found, visited = [], set()
    for parent, folders, names in os.walk(folder, onerror=refuse, followlinks=True):
        visited.add(Path(parent).resolve())
        folders[:] = [name for name in folders if name[0] != "." and Path(parent, name).resolve() not in visited]
        found += [Path(parent, name) for name in names if name[0] != "." and name.lower().endswith(suffixes)]
    return sorted(found, key=_natural_order)


def _natural_order(path: Path) -> list[str | int]:
    return [int(part) if index % 2 else part for index, part in enumerate(re.split(r"([0-9]+)", str(path)))]


def _compare_folders(expected: Path, actual: Path, tolerance: Tolerance) -> Iterator[Comparison]:
    wanted, found = (
        {path.relative_to(folder) for path in find_files(folder, IMAGE_SUFFIXES + VIDEO_SUFFIXES)}
        for folder in (expected, actual)
    )
    if not wanted and not found:
        problem = f"neither {expected} nor {actual} holds an image or a video"
        raise InputError("\n".join([problem, *left_out(expected, actual)]))
    for file in sorted(wanted | found, key=_natural_order):
        name = file.as_posix()
        if file in wanted and file in found:
            yield from _compare_files(name, expected / file, actual / file, tolerance)
        else:
            yield Comparison(Outcome(name, "failed", (f"{_MISSING if file in wanted else _EXTRA} folder",)))


def _compare_files(name: str, expected: Path, actual: Path, tolerance: Tolerance) -> Iterator[Comparison]:
    try:
        with closing(_frames(expected)) as wanted, closing(_frames(actual)) as found:
            yield from _compare_frames(name, wanted, found, tolerance)
    except InputError as error:
        yield Comparison(Outcome(name, "error", (str(error),)))


def _frames(path: Path) -> Generator[Picture, None, None]:
    for file in find_files(path, IMAGE_SUFFIXES) if path.is_dir() else [path]:
        yield from read_frames(file)


def _compare_frames(
    name: str, wanted: Iterator[Picture], found: Iterator[Picture], tolerance: Tolerance
) -> Iterator[Comparison]:
    first_wanted, first_found = list(islice(wanted, 2)), list(islice(found, 2))
    if len(first_wanted) == len(first_found) == 1:
        yield judge(name, first_wanted[0], first_found[0], tolerance)
        return

    wanted, found = chain(first_wanted, wanted), chain(first_found, found)
    for number in count(1):
        expected, actual = next(wanted, None), next(found, None)
        if expected is None or actual is None:
            break
        yield judge(f"{name} frame {number}", expected, actual, tolerance)

    if expected or actual:
        last = number + sum(1 for _ in chain(wanted, found))
        frames = f"frame {number}" if last == number else f"frames {number}-{last}"
        totals = (last, number - 1) if expected else (number - 1, last)
        reason = "{} clip (frames: expected {}, actual {})".format(_MISSING if expected else _EXTRA, *totals)
        yield Comparison(Outcome(f"{name} {frames}", "failed", (reason,)), expected, actual)
