"""From what the user asked for to jobs and destinations, refusing all that can be refused before the first frame."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from cloudrender.batch.destination import Destination
from cloudrender.batch.job import Job
from cloudrender.batch.pictures import Pictures
from cloudrender.batch.ranges import describe_frames, parse_frames
from cloudrender.errors import InputError
from cloudrender.frame import Request
from cloudrender.output import atomic
from cloudrender.output.codecs import CODECS_BY_SUFFIX, choose_codec
from cloudrender.output.names import FramePattern
from cloudrender.output.picture_formats import PICTURE_SUFFIXES, choose_format
from cloudrender.output.png import Shape
from cloudrender.output.stamp import digest
from cloudrender.scene.identity import asset_paths
from cloudrender.scene.model import Scene

_SCENE_NAME = "{scene}"


@dataclass(frozen=True)
class Options:
    output: str
    frames: str | None = None
    codec: str | None = None
    bit_depth: int | None = None
    layers: bool = False
    overwrite: bool = False
    restart: bool = False
    profile: bool = False
    debug: Path | None = None


@dataclass(frozen=True)
class Task:
    scene_file: Path
    job: Job
    destination: Destination
    note: str | None = None


def plan(scenes: Sequence[tuple[Path, Scene]], options: Options) -> list[Task]:
    tasks = [_task(file, scene, options) for file, scene in scenes]
    claimed: dict[Path, Task] = {}
    for task in tasks:
        first = claimed.setdefault(atomic.real_path(Path(task.destination.name)), task)
        if first is not task:
            raise InputError(
                f"{first.scene_file} and {task.scene_file} would both go to {task.destination.name}. "
                f"Give scenes different names, and -o a folder/ or a name with {_SCENE_NAME} in it."
            )
    for task in tasks:
        for asset in asset_paths(task.job.scene):
            if atomic.real_path(asset) in claimed:
                raise InputError(f"{task.scene_file} reads {asset}, so the output cannot go there.")
        task.destination.check()
    if options.debug:
        atomic.check_writable(options.debug / "pass.png")
    return tasks


def _task(file: Path, scene: Scene, options: Options) -> Task:
    numbers = _numbers(file, scene, options.frames)
    path, pattern = _target(options.output, file.stem, is_still=len(numbers) == 1)
    suffix = path.suffix.lower()
    _check_options(path, options)
    request = Request(layers=options.layers, debug=options.debug is not None, profile=options.profile)
    if suffix in CODECS_BY_SUFFIX:
        return _video_task(file, scene, request, path, numbers, options)

    note = None
    if pattern is None and len(numbers) > 1:
        advice = f"For a sequence, write -o {path.with_name(f'{path.stem}.####{path.suffix}')}"
        if options.frames is not None:
            raise InputError(f"{path} holds one frame, but --frames names {len(numbers)}. {advice}")
        of_many = f" of {len(numbers)}" if numbers[0] == 1 else f", the first of {len(numbers)}"
        note, numbers = f"{path} gets frame {numbers[0]}{of_many}; --frames picks another. {advice}", numbers[:1]
    picture_format = choose_format(path, options.bit_depth)
    job = Job.of(scene, replace(request, encoding=picture_format.encoding), picture_format)
    return Task(file, job, Pictures(pattern or path, numbers, job.stamp, options.overwrite), note)


def _video_task(file: Path, scene: Scene, request: Request, path: Path, numbers: list[int], options: Options) -> Task:
    from cloudrender.batch.movie import Movie
    from cloudrender.output.video import Video

    codec = choose_codec(path, options.codec)
    job = Job.of(scene, replace(request, encoding="srgb16" if codec.deep else "srgb8"))
    stamp = replace(job.stamp, form=f"{codec.name} {digest(repr(numbers).encode())}", first_frame=1)
    video = Video(path, codec, Shape(*scene.output.size, scene.output.transparent), stamp, options.overwrite)
    return Task(file, job, Movie(video, numbers, job.stamp))


def _numbers(file: Path, scene: Scene, frames: str | None) -> list[int]:
    clip = scene.output.numbers
    if frames is None:
        return list(clip)
    numbers = parse_frames(frames)
    if min(numbers) < clip[0]:
        raise InputError(f"--frames {frames}: frames count from {clip[0]} in {file}. output.first_frame sets that.")
    if beyond := [number for number in numbers if number > clip[-1]]:
        raise InputError(
            f"--frames {frames}: {file} ends at frame {clip[-1]}, before {describe_frames(beyond)}. "
            "output.duration or output.frames sets its length."
        )
    return numbers


def _target(output: str, scene_name: str, is_still: bool) -> tuple[Path, FramePattern | None]:
    """The output's path, and its pattern if it has one. A `#` or `%d` in the scene's own name makes none."""
    written = os.path.expanduser(output)
    path = Path(written.replace(_SCENE_NAME, scene_name))
    is_named_file = path.suffix.lower() in (*PICTURE_SUFFIXES, *CODECS_BY_SUFFIX)
    if written.endswith(("/", os.sep)) or (written and not is_named_file and path.is_dir()):
        return path / (scene_name + (".png" if is_still else ".mp4")), None
    if not is_named_file:
        raise InputError(
            f"-o {written!r}: end the name in one of {', '.join([*PICTURE_SUFFIXES, *CODECS_BY_SUFFIX])}, "
            "or in / for a folder."
        )
    pattern = FramePattern.parse(Path(written))
    if pattern:
        prefix, suffix = (part.replace(_SCENE_NAME, scene_name) for part in (pattern.prefix, pattern.suffix))
        pattern = FramePattern(path.parent, prefix, pattern.digits, suffix)
    return path, pattern


def _check_options(path: Path, options: Options) -> None:
    suffix = path.suffix.lower()
    if options.layers and suffix != ".exr":
        raise InputError(f"--layers needs an .exr output, not {path}.")
    if options.bit_depth is not None and suffix not in PICTURE_SUFFIXES:
        raise InputError(f"--bit-depth is for pictures, not {path}.")
    if options.codec is not None and suffix in PICTURE_SUFFIXES:
        raise InputError(f"--codec is for videos, not {path}.")
