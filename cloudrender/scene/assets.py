"""Finding the files that a scene names."""

import os
import re
import unicodedata
from collections.abc import Sequence
from pathlib import Path

from cloudrender.scene.problems import closest, shown


class WrittenText(str):
    """Text from a scene. If it names a file, these are the folders where the path starts."""

    folders: Sequence[Path]

    def __new__(cls, text: str, folders: Sequence[Path] = ()) -> "WrittenText":
        written = super().__new__(cls, text)
        written.folders = folders
        return written


def find_asset(written: object) -> Path:
    if not isinstance(written, str | Path):
        raise ValueError(f"expected the name of a file, not {shown(written)}")
    path = locate_file(str(written), written.folders if isinstance(written, WrittenText) else [Path()])
    return path.parent.resolve() / path.name  # a link keeps its own name, whose ending may tell the format


def locate_file(written: str, folders: Sequence[Path]) -> Path:
    """An existing regular file. As on Windows, a backslash parts folders and letter case need not match."""
    if not written or not written.isprintable() or len(written) > 4096:
        raise ValueError(f"expected the name of a file, not {shown(written)}")
    if re.match(r"[a-zA-Z][\w+.-]+://|data:", written):
        raise ValueError(f"{shown(written)} is a URL, and scenes fetch nothing; download the file and give its path")
    relative = Path(os.path.expanduser(written.replace("\\", "/")))
    try:
        candidates = [path for folder in folders for path in (folder / written, any_case(folder, relative))]
        if found := next((path for path in candidates if path.is_file()), None):
            return found
        raise ValueError(_why_missing(written, candidates[1]))
    except OSError as error:
        raise ValueError(f"{shown(written)} cannot be read: {error.strerror}") from None


def any_case(folder: Path, relative: Path) -> Path:
    def folded(name: str) -> str:
        return unicodedata.normalize("NFC", name).casefold()

    path = folder
    for part in relative.parts:
        listed = os.listdir(path) if not (path / part).exists() and path.is_dir() else []
        same = [name for name in listed if folded(name) == folded(part)]
        path /= same[0] if len(same) == 1 else part
    return path


def _why_missing(written: str, path: Path) -> str:
    if path.exists():
        return f"{path} is not a regular file"
    if re.match(r"[a-zA-Z]:[\\/]|\\\\", written):
        return (
            f"there is no file {written}, which names a Windows drive or share; give the path from the scene's folder"
        )
    if meant := closest(path.name, os.listdir(path.parent)[:2000] if path.parent.is_dir() else []):
        return f"there is no file {path}; did you mean {meant!r}?"
    encoding = "" if written.isascii() else ", and the scene should be saved as UTF-8"
    return f"there is no file {path}; paths start at the folder of the scene that names them{encoding}"
