"""The note inside each of our files that says what made it. It tells finished from stale, and ours from foreign."""

import hashlib
import json
import os
import re
from dataclasses import asdict, dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import Self

import cloudrender
from cloudrender.errors import InputError
from cloudrender.output.codecs import CODECS_BY_SUFFIX
from cloudrender.resources import LIBRARY_INDEX, SHADERS

KEY = "cloudrender"
"""The name of the PNG text chunk and of the EXR attribute."""

_FORMAT = 1
_TEXT = re.compile(rb'\{"cloudrender_stamp":[^{}]*\}?')
_SEARCHED_BYTES = 1024


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:16]


@cache
def code_digest() -> str:
    """Tells apart two builds that share a version number, as installs from git do.

    The index of the cloud library stands for its entries, which are held to it when they are read.
    """
    package = Path(cloudrender.__file__).parent
    shaders = [path for path in SHADERS.rglob("*") if path.is_file() and not path.name.startswith(".")]
    index = [LIBRARY_INDEX] if LIBRARY_INDEX.is_file() else []
    contents = [path.read_bytes().replace(b"\r\n", b"\n") for path in [*package.rglob("*.py"), *shaders, *index]]
    return digest("".join(sorted(map(digest, contents))).encode())


@dataclass(frozen=True)
class Stamp:
    scene: str = ""
    """A digest of the scene's settings and assets."""
    form: str = ""
    """What else decides the file's content: its encoding and layers, or its codec and frames."""
    frame: int = 0
    frame_count: int = 0
    fps: float = 0
    version: str = cloudrender.__version__
    code: str = field(default_factory=code_digest)
    first_frame: int = 1

    def text(self) -> str:
        fields = asdict(self)
        if self.first_frame == 1:  # so that 0.1.0, which knows no other, can read it
            del fields["first_frame"]
        return json.dumps({"cloudrender_stamp": _FORMAT, **fields}, separators=(",", ":"))

    def of_frame(self, number: int) -> Self:
        return replace(self, frame=number)

    def difference(self, other: "Stamp") -> str | None:
        """Why the two cannot stand in one sequence."""
        if self.scene != other.scene:
            return "another scene, asset or setting"
        if (self.version, self.code) != (other.version, other.code):
            return "another version of cloudrender"
        return "other output options" if self.form != other.form else None


def read_stamp(path: Path) -> Stamp | None:
    """None if the file is not ours, and a blank stamp if ours is cut short or of another format.

    A picture carries it in its header. A video carries it at its very end, where no tool that re-encodes copies it.
    """
    with path.open("rb") as file:
        if path.suffix.lower() in CODECS_BY_SUFFIX:
            file.seek(max(0, file.seek(0, os.SEEK_END) - _SEARCHED_BYTES))
        match = _TEXT.search(file.read(_SEARCHED_BYTES))
    if match is None:
        return None
    try:
        fields = json.loads(match[0])
        return Stamp(**fields) if fields.pop("cloudrender_stamp") == _FORMAT else Stamp()
    except (TypeError, ValueError):
        return Stamp()


def holds_data(path: Path) -> bool:
    """An empty file counts as absent: there is nothing in it to lose."""
    return path.is_file() and path.stat().st_size > 0


def check_replaceable(path: Path, overwrite: bool) -> None:
    if not overwrite and holds_data(path) and read_stamp(path) is None:
        raise InputError(f"{path} exists, and cloudrender did not write it. Choose another name, or pass --overwrite.")
