"""Finds the frames of a sequence that any program may have written."""

import re
from collections.abc import Callable
from pathlib import Path

from cloudrender.errors import InputError
from cloudrender.output.names import FramePattern
from cloudrender.output.picture_formats import PICTURE_SUFFIXES

# A dash is a minus sign only where it cannot be what parts the name from the number: a.-001.png, but not a-001.png.
_NUMBERED_NAME = re.compile(r"(.*?)((?:(?<![^._-])-)?[0-9]+)([^0-9]*)")
_NAMED_STRAYS = 5


def find_pattern(sequence: Path) -> FramePattern:
    pattern = _only_sequence_in(sequence) if sequence.is_dir() else FramePattern.parse(sequence)
    if pattern is None:
        raise InputError(f"{sequence} is neither a folder nor a name with a frame number, such as frames/a.####.png.")
    return pattern


def frame_files(pattern: FramePattern, note: Callable[[str], None]) -> dict[int, Path]:
    """By number, rising. Programs differ on whether a minus sign counts as a digit, so both -006 and -0006 do."""
    name = re.compile(f"{re.escape(pattern.prefix)}(-?[0-9]+){re.escape(pattern.suffix)}")
    files: dict[int, Path] = {}
    strays = []
    for path in sorted(pattern.folder.iterdir()) if pattern.folder.is_dir() else []:
        if (match := name.fullmatch(path.name)) and path.is_file():
            number = int(match[1])
            spellings = f"{number:0{pattern.digits}d}", f"{number:0{pattern.digits + (number < 0)}d}"
            if match[1] not in spellings or files.setdefault(number, path) != path:
                strays.append(path.name)
    if strays:
        named = ", ".join(strays[:_NAMED_STRAYS]) + (", ..." if len(strays) > _NAMED_STRAYS else "")
        note(f"{pattern}: left out, for their number of digits: {named}")
    return dict(sorted(files.items()))


def _only_sequence_in(folder: Path) -> FramePattern:
    numbers: dict[tuple[str, str], list[str]] = {}
    for path in folder.iterdir():
        is_picture = not path.name.startswith(".") and path.suffix.lower() in PICTURE_SUFFIXES
        if is_picture and (match := _NUMBERED_NAME.fullmatch(path.name)):
            numbers.setdefault((match[1], match[3]), []).append(match[2])
    patterns = [FramePattern(folder, prefix, _digits(found), suffix) for (prefix, suffix), found in numbers.items()]
    if not patterns:
        raise InputError(f"{folder} holds no numbered frames ({', '.join(PICTURE_SUFFIXES)}).")
    if len(patterns) > 1:
        raise InputError(f"{folder} holds several sequences. Name one: {', '.join(sorted(map(str, patterns))[:10])}")
    return patterns[0]


def _digits(numbers: list[str]) -> int:
    return min(map(len, [number for number in numbers if number[0] != "-"] or numbers))
