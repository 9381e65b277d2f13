"""`cloudrender check` and `cloudrender schema`."""

import json

from cloudrender.cli.options import Overrides, SceneFiles, load_scenes


def check(files: SceneFiles, overrides: Overrides = None) -> None:
    """Validate scenes, without rendering or a GL context."""
    for file, scene in load_scenes(files, overrides or []):
        width, height = scene.output.size
        length = "1 frame" if scene.frame_count == 1 else f"{scene.frame_count} frames at {scene.output.fps:g} fps"
        print(f"{file}: ok, {width}x{height}, {length}")


def schema() -> None:
    """Print the JSON Schema of scene files, for editors."""
    from cloudrender.scene.schema import json_schema

    print(json.dumps(json_schema(), indent=2))
