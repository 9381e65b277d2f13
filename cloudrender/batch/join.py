"""Joins a sequence of pictures into a video, refusing gaps and mixtures."""

from collections.abc import Callable
from pathlib import Path

from cloudrender.batch.ranges import describe_frames, parse_frames
from cloudrender.batch.sequence import find_pattern, frame_files
from cloudrender.errors import InputError
from cloudrender.output.codecs import choose_codec
from cloudrender.output.names import FramePattern
from cloudrender.output.picture_formats import PICTURE_SUFFIXES, choose_format
from cloudrender.output.png import Shape, encode_png
from cloudrender.output.stamp import Stamp, read_stamp
from cloudrender.output.stills import read_stills
from cloudrender.output.video import Video
from cloudrender.scene.limits import MAX_FRAMES, MAX_SIDE_PX

_DEFAULT_FPS = 24
_LIGHT = "holds light without a tone curve"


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
    pattern = find_pattern(sequence)
    example = pattern.path(0)
    if example.suffix.lower() not in PICTURE_SUFFIXES or choose_format(example).encoding == "linear":
        raise InputError(f"{pattern}: only PNG, JPEG and TIFF frames can be joined; EXR {_LIGHT}.")
    files = frame_files(pattern, note)
    if not files:
        raise InputError(f"There are no files like {pattern}.")
    asked = parse_frames(frames) if frames is not None else None
    stamps = {number: read_stamp(files[number]) for number in sorted(files.keys() & (asked or files))}
    ours = next((stamp for stamp in stamps.values() if stamp and stamp.frame_count), None)
    numbers = asked or _whole_range(pattern, stamps, ours)
    if not asked and numbers[0] < 0:
        note(f"{pattern}: the dash is read as a minus sign, so the clip runs from {numbers[0]} to {numbers[-1]}.")

    shapes = {number: choose_format(example).inspect(files[number]) for number in stamps}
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
            feed(_as_png(files[number], whole[number]))
    return len(numbers)


def _as_png(path: Path, shape: Shape) -> bytes:
    if path.suffix.lower() == ".png":
        return path.read_bytes()
    pixels = next(read_stills(path, MAX_SIDE_PX**2))
    if pixels.dtype.kind == "f":
        raise InputError(f"{path}: a TIFF of floats {_LIGHT}, and cannot be joined. Save it with 8 or 16 bits.")
    return encode_png(pixels if shape.alpha else pixels[..., :3])


def _whole_range(pattern: FramePattern, stamps: dict[int, Stamp | None], ours: Stamp | None) -> list[int]:
    """Our frames know their place in their clip, so a lost first or last frame shows too, even after renumbering."""
    ends = [min(stamps), max(stamps)]
    if ours:
        first = next(number for number, stamp in stamps.items() if stamp == ours) - ours.frame + ours.first_frame
        ends += [first, first + ours.frame_count - 1]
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
