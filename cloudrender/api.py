"""Rendering from Python."""

import operator
from collections.abc import Generator, Iterable, Sequence
from contextlib import closing
from typing import Any, get_args

from numpy.typing import NDArray

from cloudrender.batch.ranges import parse_frames
from cloudrender.errors import InputError
from cloudrender.frame import Encoding, Request
from cloudrender.pipeline.renderer import Renderer
from cloudrender.scene.model import Scene


def render_frame(
    scene: Scene, frame: int | None = None, *, encoding: Encoding = "srgb8", device: int | None = None
) -> NDArray[Any]:
    """One frame, by default the first, as [row, column, RGB], top row first, or RGBA with `output.transparent`.

    `srgb8` and `srgb16` give the integers that a PNG would hold; `linear` gives the float32 values of an EXR.
    `device` is an index from `cloudrender info`. A process renders on one device, from one thread.
    """
    with closing(render_frames(scene, None if frame is None else [frame], encoding=encoding, device=device)) as frames:
        return next(frames)


def render_frames(
    scene: Scene, frames: Iterable[int] | str | None = None, *, encoding: Encoding = "srgb8", device: int | None = None
) -> Generator[NDArray[Any], None, None]:
    """An array for each frame, as `render_frame` gives it, with the scene set up once.

    `frames` is numbers, or ranges such as "1-10,20-30x2"; by default the whole clip. They are checked at the call, and
    each is rendered when it is asked for. The scene's textures are freed when the generator ends or is closed.
    """
    if not isinstance(scene, Scene):
        raise TypeError(f"Rendering takes a Scene, not {type(scene).__name__}: call load_scene first")
    if encoding not in get_args(Encoding):
        raise InputError(f"There is no encoding {encoding!r}. Choose from {', '.join(get_args(Encoding))}.")
    if frames is None:
        return _stream(scene, range(1, scene.frame_count + 1), encoding, device)
    numbers = parse_frames(frames) if isinstance(frames, str) else frames
    return _stream(scene, [_place(scene, operator.index(number)) for number in numbers], encoding, device)


def _place(scene: Scene, number: int) -> int:
    if number not in (clip := scene.output.numbers):
        raise InputError(f"There is no frame {number}: the scene's frames run from {clip[0]} to {clip[-1]}.")
    return scene.output.place_of(number)


def _stream(
    scene: Scene, places: Sequence[int], encoding: Encoding, device: int | None
) -> Generator[NDArray[Any], None, None]:
    with Renderer(scene, device) as renderer:
        for place in places:
            yield renderer.render(place, Request(encoding)).pixels
