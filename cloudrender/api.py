"""Rendering from Python."""

import operator
from typing import Any, get_args

from numpy.typing import NDArray

from cloudrender.errors import InputError
from cloudrender.frame import Encoding, Request
from cloudrender.pipeline.renderer import Renderer
from cloudrender.scene.model import Scene


def render_frame(
    scene: Scene, frame: int = 1, *, encoding: Encoding = "srgb8", device: int | None = None
) -> NDArray[Any]:
    """One frame as [row, column, RGB], top row first, or RGBA with `output.transparent`.

    `srgb8` and `srgb16` give the integers that a PNG would hold; `linear` gives the float32 values of an EXR.
    `device` is an index from `cloudrender info`. A process renders on one device, from one thread.
    """
    if not isinstance(scene, Scene):
        raise TypeError(f"render_frame takes a Scene, not {type(scene).__name__}: call load_scene first")
    number = operator.index(frame)
    if not 1 <= number <= scene.frame_count:
        raise InputError(f"There is no frame {number}: the scene's frames run from 1 to {scene.frame_count}.")
    if encoding not in get_args(Encoding):
        raise InputError(f"There is no encoding {encoding!r}. Choose from {', '.join(get_args(Encoding))}.")
    with Renderer(scene, device) as renderer:
        return renderer.render(number, Request(encoding)).pixels
