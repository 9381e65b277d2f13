"""Arguments and options that several commands share."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from cloudrender.errors import InputError

if TYPE_CHECKING:
    from cloudrender.scene.model import Scene

DEFAULT_FOLDER = Path("renders")

SceneFiles = Annotated[list[Path], typer.Argument(metavar="SCENE...", help="YAML scene files.", show_default=False)]
Overrides = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="Change a scene key, as in clouds.0.coverage=0.5. Repeatable."),
]
Frames = Annotated[str | None, typer.Option(metavar="RANGES", help="Only these frames: 7, or 1-10,20-30x2.")]
CodecName = Annotated[
    Literal["h264", "h265", "prores", "vp9"] | None,
    typer.Option(case_sensitive=False, help="By default h264 in .mp4, prores (4444) in .mov and vp9 in .webm."),
]
Overwrite = Annotated[bool, typer.Option("--overwrite", help="Replace files that cloudrender did not write.")]
DeviceIndex = Annotated[
    int | None,
    typer.Option(min=0, metavar="INDEX", envvar="CLOUDRENDER_DEVICE", help="A GL device from `cloudrender info`."),
]


def load_scenes(files: Sequence[Path], overrides: Sequence[str]) -> list[tuple[Path, "Scene"]]:
    """Every scene, or one error with the problems of them all."""
    from cloudrender.scene.load import load_scene

    scenes, problems = [], []
    for file in files:
        try:
            scenes.append((file, load_scene(file, overrides)))
        except InputError as error:
            problems.append(str(error))
    if problems:
        raise InputError("\n".join(problems))
    return scenes
