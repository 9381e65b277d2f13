"""Writes a scene's clouds as volumes, refusing all that can be refused before the first is made."""

import logging
import os
from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

from pydantic import TypeAdapter, ValidationError

from cloudrender.batch.ranges import describe_frames, parse_frames
from cloudrender.errors import InputError
from cloudrender.formats.layout import Cells, Vec3, check_cells
from cloudrender.formats.npy import is_own_npy, write_npy
from cloudrender.formats.vdb.write import is_own_vdb, write_vdb
from cloudrender.gl.gpu import Gpu
from cloudrender.output import atomic
from cloudrender.output.names import FramePattern
from cloudrender.pipeline.voxels import Voxels
from cloudrender.scene.identity import asset_paths
from cloudrender.scene.model import Scene
from cloudrender.scene.sections.styles import StyledLayer
from cloudrender.scene.values import Extent, PositiveLength, Vector

_HEAD_BYTES = 512
_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Box:
    origin_m: Vec3
    size_m: Vec3
    shape: Cells

    @classmethod
    def parse(cls, origin: str, size: str, cell: str) -> Self:
        """Cells are stretched a little if that is what it takes to fill the box."""
        size_m, cell_m = _option("--size", size, Extent), _option("--cell", cell, PositiveLength)
        x, y, z = (max(1, round(edge_m / cell_m)) for edge_m in size_m)
        check_cells(Path("The box"), (z, y, x), "give a larger --cell or a smaller --size")
        return cls(_option("--origin", origin, Vector), size_m, (z, y, x))

    def __str__(self) -> str:
        counts = self.shape[::-1]
        edges = [f"{edge_m / count:.4g}" for edge_m, count in zip(self.size_m, counts, strict=True)]
        return f"{'x'.join(map(str, counts))} cells of {'x'.join(edges if len(set(edges)) > 1 else edges[:1])} m"


def export_volumes(
    scene: Scene, box: Box, output: str, frames: str | None, up: str, overwrite: bool, device: int | None
) -> Iterator[str]:
    """Yields a line about each file as it is written."""
    paths = _paths(scene, Path(os.path.expanduser(output)), frames, up)
    _check_free(scene, list(paths.values()), overwrite)
    painted = [layer.type for layer in scene.clouds if isinstance(layer, StyledLayer)]
    if len(painted) == len(scene.clouds):
        raise InputError("The scene has no volumetric layer to export. Add one to clouds, such as cumulus.")
    if painted:
        _log.warning(f"Stylised layers have no volume, and are left out: {', '.join(painted)}.")
    with ExitStack() as stack:
        gpu = Gpu(device)
        stack.callback(gpu.release)
        voxels = Voxels(gpu, scene, box.origin_m, box.size_m, box.shape)
        for number, path in paths.items():
            extinction_per_m = voxels.extinction_per_m(scene.output.place_of(number))
            with atomic.replacing(path) as partial, atomic.writing(path), partial.open("wb") as file:
                if path.suffix.lower() == ".vdb":
                    write_vdb(file, extinction_per_m, box.origin_m, box.size_m, up)
                else:
                    write_npy(file, extinction_per_m)
            if not (peak_per_m := extinction_per_m.max()):
                _log.warning(f"{path} is empty: no cloud lies in the box. --origin is its lowest corner, with z up.")
            yield f"Wrote {path}: {box}, up to {peak_per_m:.3g} per metre"


def _option(name: str, written: str, kind: Any) -> Any:
    try:
        return TypeAdapter(kind).validate_python(written)
    except ValidationError as error:
        cause = error.errors()[0]["msg"].removeprefix("Value error, ")
        example = "25" if name == "--cell" else "4000,4000,1500"
        raise InputError(f"{name} {written}: {cause}. Write metres, as in {name}={example}.") from None


def _paths(scene: Scene, output: Path, frames: str | None, up: str) -> dict[int, Path]:
    """By frame."""
    if output.suffix.lower() not in (".vdb", ".npy"):
        raise InputError(f"-o {output}: end the name in .vdb or .npy.")
    if up != "z" and output.suffix.lower() == ".npy":
        raise InputError("--up is for .vdb outputs: a .npy is always [z, y, x] with z up.")
    pattern, clip = FramePattern.parse(output), scene.output.numbers
    numbers = parse_frames(frames) if frames is not None else list(clip if pattern else clip[:1])
    if beyond := [number for number in numbers if number not in clip]:
        raise InputError(f"--frames {frames}: the scene has {describe_frames(clip)}, not {describe_frames(beyond)}.")
    if not pattern and len(numbers) > 1:
        sequence = output.with_name(f"{output.stem}.####{output.suffix}")
        raise InputError(f"{output} holds one frame, but --frames names {len(numbers)}. Write -o {sequence}")
    return {number: pattern.path(number) if pattern else output for number in numbers}


def _check_free(scene: Scene, paths: list[Path], overwrite: bool) -> None:
    assets = set(map(atomic.real_path, asset_paths(scene)))
    for path in paths:
        if atomic.real_path(path) in assets:
            raise InputError(f"The scene reads {path}, so the output cannot go there.")
        atomic.check_writable_if_present(path)
        if path.exists() and not overwrite:
            with path.open("rb") as file:
                head = file.read(_HEAD_BYTES)
            if head and not (is_own_npy(head) or is_own_vdb(head)):
                raise InputError(f"{path} was not written by cloudrender export. Pass --overwrite to replace it.")
    atomic.check_writable(paths[0])
