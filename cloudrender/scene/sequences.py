"""Numbered files that a scene names with one pattern, such as `cloud.####.npy`."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from itertools import pairwise
from pathlib import Path
from typing import Any, Self

from cloudrender.formats.layout import Layout
from cloudrender.output.names import FramePattern
from cloudrender.scene import limits
from cloudrender.scene.assets import WrittenText, any_case, find_asset

_PACKED, _PACKED_VERSION = "file sequence", 1


@dataclass(frozen=True)
class FileSequence:
    paths: tuple[Path, ...]
    velocity_paths: tuple[Path, ...] = ()
    """One for each of `paths`, or none."""
    layout: Layout | None = None
    """Of volumes, once their headers are read."""
    digests: tuple[str, ...] = ()
    """Of `all_paths`, in a sequence that has travelled. That was checked at home, and its files come when needed."""

    @property
    def all_paths(self) -> tuple[Path, ...]:
        return self.paths + self.velocity_paths

    def packed(self, digests: tuple[str, ...]) -> dict[str, Any]:
        """As data for JSON. Only the build that packed it reads it."""
        paths = [list(map(str, group)) for group in (self.paths, self.velocity_paths)]
        return {
            _PACKED: _PACKED_VERSION,
            "paths": paths,
            "layout": self.layout and asdict(self.layout),
            "digests": digests,
        }

    @classmethod
    def unpacked(cls, data: dict[str, Any]) -> Self | None:
        if data.get(_PACKED) != _PACKED_VERSION:
            return None
        paths, velocity_paths = (tuple(map(Path, group)) for group in data["paths"])
        fields: dict[str, Any] = {
            key: tuple(value) if isinstance(value, list) else value for key, value in (data["layout"] or {}).items()
        }
        return cls(paths, velocity_paths, Layout(**fields) if fields else None, tuple(data["digests"]))

    def __str__(self) -> str:
        return f"{self.paths[0]} to {self.paths[-1].name}"


def find_files(written: object) -> Path | FileSequence:
    """A file that has the very name goes before a pattern."""
    if isinstance(written, FileSequence):
        return written
    try:
        return find_asset(written)
    except ValueError:
        text = str(written).replace("\\", "/")
        is_name = isinstance(written, str | Path) and text.isprintable() and "://" not in text and len(text) <= 4096
        if not is_name or not (pattern := FramePattern.parse(Path(text))):
            raise
    try:
        return _on_disk(pattern, written.folders if isinstance(written, WrittenText) else [Path()])
    except (OSError, RuntimeError) as error:
        raise ValueError(f"{pattern.folder} cannot be read: {getattr(error, 'strerror', None) or error}") from None


def velocities_beside(paths: Sequence[Path]) -> tuple[Path, ...]:
    """`velocity.0001.npy` for `cloud.0001.npy`, and so on."""
    beside = tuple(path.with_name(f"velocity{''.join(path.suffixes[-2:])}") for path in paths)
    missing = [path for path in beside if not path.is_file()]
    if len(missing) == len(paths) or len(set(beside) - set(paths)) < len(paths):
        return ()
    if missing:
        raise ValueError(f"there is no {missing[0]}, though other files have their velocity; restore it, or remove all")
    return beside


def _on_disk(written: FramePattern, folders: Sequence[Path]) -> FileSequence:
    patterns = [
        FramePattern(
            any_case(folder, written.folder.expanduser()).resolve(), written.prefix, written.digits, written.suffix
        )
        for folder in folders
    ]
    pattern, numbers = next(
        ((each, found) for each in patterns if (found := each.numbers_on_disk())), (patterns[0], [])
    )
    if not numbers:
        raise ValueError(
            f"there are no files such as {pattern.path(1)}; each # stands for one digit, "
            "and paths start at the folder of the scene that names them"
        )
    if len(numbers) > limits.MAX_SEQUENCE_LENGTH:
        raise ValueError(f"{pattern} has {len(numbers):,} files, and the limit is {limits.MAX_SEQUENCE_LENGTH:,}")
    step = min((after - before for before, after in pairwise(numbers)), default=1)
    for before, after in pairwise(numbers):
        if after - before != step:
            raise ValueError(f"there is no {pattern.path(before + step)}; restore it, or number the files evenly")
    paths = tuple(map(pattern.path, numbers))
    if odd := next((path for path in paths if not path.is_file()), None):
        raise ValueError(f"{odd} is not a regular file")
    return FileSequence(paths)
