"""`cloudrender check`."""

from pathlib import Path
from typing import Annotated

import typer


def check(scenes: Annotated[list[Path], typer.Argument(metavar="SCENE...")]) -> None:
    """Validate scenes without rendering them."""
    from cloudrender.scene.load import load_scene

    for path in scenes:
        load_scene(path, [])
        print(f"{path}: ok")
