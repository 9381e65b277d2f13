"""`cloudrender preview`."""

from contextlib import closing
from pathlib import Path
from typing import Annotated

import typer

from cloudrender.cli.options import DEFAULT_FOLDER, DeviceIndex, Overrides, Overwrite


def preview(
    file: Annotated[Path, typer.Argument(metavar="SCENE", help="A YAML scene file.")],
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="OUT", help="A .png; by default renders/NAME.preview.png.")
    ] = None,
    overrides: Overrides = None,
    count: Annotated[int, typer.Option(min=1, max=400, metavar="N", help="How many frames to show.")] = 12,
    device: DeviceIndex = None,
    overwrite: Overwrite = False,
) -> None:
    """Make a contact sheet of the whole clip, small and quickly."""
    from cloudrender.batch.preview import write_preview
    from cloudrender.batch.progress import choose_progress
    from cloudrender.scene.load import load_scene

    scene = load_scene(file, overrides or [])
    with closing(choose_progress("auto")) as shown:
        write_preview(scene, output or DEFAULT_FOLDER / f"{file.stem}.preview.png", count, device, overwrite, shown)
