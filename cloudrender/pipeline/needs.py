"""Which files of a scene's sequences a frame reads, so that a cluster need not be sent them all."""

from collections.abc import Iterable
from pathlib import Path

from cloudrender.passes.media.snapshots import Snapshots
from cloudrender.scene.model import Scene
from cloudrender.scene.sections.volumes import Grid
from cloudrender.scene.sequences import FileSequence
from cloudrender.timeline.clock import frame_state


def sequence_files(scene: Scene, numbers: Iterable[int]) -> set[Path]:
    grids = [
        Snapshots(scene, layer)
        for layer in scene.clouds
        if isinstance(layer, Grid) and isinstance(layer.file, FileSequence)
    ]
    plates = [source for _, source in scene.plate or () if isinstance(source, FileSequence)]
    if not grids and not plates:
        return set()
    # A frame that blends a history needs those since the history's restart.
    history = max(1, scene.render.reprojection)
    drawn = {number - age for number in numbers for age in range((number - 1) % history + 1)}
    files = set()
    for state in (frame_state(scene, number) for number in drawn):
        files |= {path for grid in grids for path in grid.files_at(state)}
        files |= {plate.paths[min(round(state.video_s * scene.output.fps), len(plate.paths) - 1)] for plate in plates}
    return files
