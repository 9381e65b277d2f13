"""Joins a PNG sequence into a video, refusing gaps and mixtures."""

import re
from collections.abc import Callable
from pathlib import Path

from cloudrender.batch.ranges import describe_frames, parse_frames
from cloudrender.errors import InputError
from cloudrender.output.codecs import choose_codec
from cloudrender.output.names import FramePattern
from cloudrender.output.png import Shape, inspect_png
from cloudrender.output.stamp import Stamp, read_stamp
from cloudrender.output.video import Video
from cloudrender.scene.limits import MAX_FRAMES

_DEFAULT_FPS = 24
_NUMBERED_NAME = re.compile(r"(.*?)([0-9]+)([^0-9]*\.(?:png|exr))", re.IGNORECASE)


def join(
    sequence: Path,
    output: Path,
    *,
    frames: str | None,
    fps: float | None,
    codec: str | None,
    overwrite: bool,
    note: Callable[[str], None],
) -> int:
    """Write the video, and give the number of frames in it."""
    chosen = choose_codec(output, codec)
    pattern = _find_pattern(sequence)
    on_disk = {number for number in pattern.numbers_on_disk() if pattern.path(number).is_file()}
    if not on_disk:
        raise InputError(f"There are no files like {pattern}.")
    asked = parse_frames(frames) if frames is not None else None
    stamps = {number: read_stamp(pattern.path(number)) for number in sorted(on_disk.intersection(asked or on_disk))}
    ours = next((stamp for stamp in stamps.values() if stamp and stamp.frame_count), None)
    numbers = asked or _whole_range(pattern, on_disk, ours)

    shapes = {number: inspect_png(pattern.path(number)) for number in stamps}
    whole = {number: shape for number, shape in shapes.items() if shape}
    problems = _problems(numbers, stamps, whole, ours)
    if problems:
        advice = "Render those again, or name the frames to join with --frames."
        raise InputError("\n".join([*(f"{pattern}: {problem}" for problem in problems), advice]))
    if ours and (foreign := [number for number, stamp in stamps.items() if stamp is None]):
        note(f"{pattern}: another program wrote or changed {describe_frames(foreign)}.")

    if fps is None:
        fps = ours.fps if ours else _DEFAULT_FPS
    shape = whole[numbers[0]]._replace(alpha=any(shape.alpha for shape in whole.values()))
    video = Video(output, chosen, shape, Stamp(form=chosen.name, frame_count=len(numbers), fps=fps), overwrite)
    video.check()
    if warning := video.warning():
        note(warning)
    with video.encoding() as feed:
        for number in numbers:
            feed(pattern.path(number).read_bytes())
    return len(numbers)


def _find_pattern(sequence: Path) -> FramePattern:
    pattern = _only_sequence_in(sequence) if sequence.is_dir() else FramePattern.parse(sequence)
    if pattern is None:
        raise InputError(f"{sequence} is neither a folder nor a name with a frame number, such as frames/a.####.png.")
    if not pattern.suffix.lower().endswith(".png"):
        raise InputError(f"{pattern}: only PNG frames can be joined; EXR holds light without a tone curve.")
    return pattern


def _only_sequence_in(folder: Path) -> FramePattern:
    digits: dict[tuple[str, str], list[int]] = {}
    for path in folder.iterdir():
        if not path.name.startswith(".") and (match := _NUMBERED_NAME.fullmatch(path.name)):
            digits.setdefault((match[1], match[3]), []).append(len(match[2]))
    patterns = [FramePattern(folder, prefix, min(widths), suffix) for (prefix, suffix), widths in digits.items()]
    if not patterns:
        raise InputError(f"{folder} holds no numbered PNG frames.")
    if len(patterns) > 1:
        raise InputError(f"{folder} holds several sequences. Name one: {', '.join(sorted(map(str, patterns))[:10])}")
    return patterns[0]


def _whole_range(pattern: FramePattern, on_disk: set[int], ours: Stamp | None) -> list[int]:
    """Our frames know the length of their clip, so a lost first or last frame shows too."""
    ends = [min(on_disk), max(on_disk), *([1, ours.frame_count] if ours else [])]
    if max(ends) - min(ends) >= MAX_FRAMES:
        raise InputError(f"{pattern}: the numbers run from {min(ends)} to {max(ends)}, too far to be one clip.")
    return list(range(min(ends), max(ends) + 1))


def _problems(
    numbers: list[int], stamps: dict[int, Stamp | None], whole: dict[int, Shape], ours: Stamp | None
) -> list[str]:
    found: dict[str, list[int]] = {}
    first = next(iter(whole), 0)
    for number in numbers:
        if number not in stamps:
            problem = "missing"
        elif number not in whole:
            problem = "damaged"
        elif ours and (stamp := stamps[number]) and (reason := ours.difference(stamp)):
            problem = f"from {reason} than frame {ours.frame}"
        elif whole[number][:2] != whole[first][:2]:
            problem = f"not the size of frame {first}"
        else:
            continue
        found.setdefault(problem, []).append(number)
    return [f"{problem}: {describe_frames(affected)}" for problem, affected in found.items()]
