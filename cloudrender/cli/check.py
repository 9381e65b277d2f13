"""`cloudrender check` and `cloudrender schema`."""

import json
from typing import Annotated

import typer
import yaml

from cloudrender.cli.options import Overrides, SceneFiles, load_scenes
from cloudrender.scene.identity import as_written


def check(
    files: SceneFiles,
    overrides: Overrides = None,
    weather: Annotated[
        bool, typer.Option("--weather", help="Print the clouds, wind and haze as YAML, to copy and change.")
    ] = False,
) -> None:
    """Validate scenes, without rendering or a GL context."""
    for file, scene in load_scenes(files, overrides or []):
        width, height = scene.output.size
        length = "1 frame" if scene.frame_count == 1 else f"{scene.frame_count} frames at {scene.output.fps:g} fps"
        print(f"{'# ' * weather}{file}: ok, {width}x{height}, {length}")
        if weather:
            keys = {name: as_written(getattr(scene, name)) for name in ("wind", "sky", "clouds")}
            print(yaml.safe_dump(keys, sort_keys=False, default_flow_style=None, width=120))


def schema() -> None:
    """Print the JSON Schema of scene files, for editors."""
    from cloudrender.scene.schema import json_schema

    print(json.dumps(json_schema(), indent=2))
