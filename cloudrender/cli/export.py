"""`cloudrender export`."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from cloudrender.cli.options import DeviceIndex, Frames, Overrides, Overwrite, load_scenes

_OUTPUT_HELP = "a.vdb or a.npy, or a sequence such as dir/a.####.vdb."


def export(
    file: Annotated[Path, typer.Argument(metavar="SCENE", help="A YAML scene file.", show_default=False)],
    output: Annotated[str, typer.Option("--output", "-o", metavar="OUT", help=_OUTPUT_HELP)],
    origin: Annotated[str, typer.Option(metavar="X,Y,Z", help="The box's lowest corner: metres east, north and up.")],
    size: Annotated[str, typer.Option(metavar="X,Y,Z", help="The box's edges, in metres.")],
    cell: Annotated[str, typer.Option(metavar="METRES", help="The edge of a cell.")],
    frames: Frames = None,
    up: Annotated[
        Literal["y", "z"], typer.Option(case_sensitive=False, help="A VDB's upward axis: z for Blender, y for Houdini.")
    ] = "z",
    overrides: Overrides = None,
    overwrite: Overwrite = False,
    device: DeviceIndex = None,
) -> None:
    """Write a scene's clouds as a volume of extinction per metre."""
    from cloudrender.export import Box, export_volumes

    box = Box.parse(origin, size, cell)
    ((_, scene),) = load_scenes([file], overrides or [])
    for line in export_volumes(scene, box, output, frames, up, overwrite, device):
        print(line, flush=True)
