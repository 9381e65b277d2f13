"""A quick look at a whole clip."""

from pathlib import Path

import numpy as np

from cloudrender.batch.progress import Progress
from cloudrender.errors import InputError
from cloudrender.frame import Request
from cloudrender.output import atomic
from cloudrender.output.contact_sheet import contact_sheet
from cloudrender.output.png import encode_png
from cloudrender.output.stamp import KEY, Stamp, check_replaceable
from cloudrender.pipeline.renderer import Renderer
from cloudrender.scene.model import Scene
from cloudrender.scene.reduced import reduced, size_within

_LONGER_SIDE_PX = 320
_QUICK = {"quality": "draft", "integrator": "march", "samples": None, "reprojection": 0, "interpolate": False}


def write_preview(scene: Scene, path: Path, count: int, device: int | None, overwrite: bool, shown: Progress) -> None:
    """A contact sheet of `count` small draft frames, from the first to the last."""
    if path.suffix.lower() != ".png":
        raise InputError(f"{path}: a contact sheet is a .png file.")
    atomic.check_writable(path)
    check_replaceable(path, overwrite)
    places = np.linspace(1, scene.frame_count, min(count, scene.frame_count)).round().astype(int).tolist()
    numbers = [scene.output.numbers[place - 1] for place in places]
    pictures = []
    shown.start("", str(path), len(numbers), len(numbers))
    with Renderer(reduced(scene, size_within(scene, _LONGER_SIDE_PX), **_QUICK), device) as renderer:
        for place, number in zip(places, numbers, strict=True):
            pictures.append(renderer.render(place, Request()).pixels)
            shown.frame(number, {})
    captions = [f"frame {number}, {(number - numbers[0]) / scene.output.fps:.1f} s" for number in numbers]
    atomic.write_bytes(path, encode_png(contact_sheet(pictures, captions), {KEY: Stamp(form="preview").text()}))
    shown.finish()
