"""From a file or a mapping to a validated scene."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import yaml
from pydantic import ValidationError

from cloudrender.errors import InputError
from cloudrender.scene.model import Scene


def load_scene(path: str | Path, overrides: Sequence[str] = ()) -> Scene:
    """Read a scene file, then apply `KEY=VALUE` overrides. Raises an InputError that lists every problem."""
    try:
        mapping = yaml.safe_load(Path(path).read_text()) or {}
    except (OSError, yaml.YAMLError) as error:
        raise InputError(f"{path}: {error}") from None
    return scene_from_mapping(mapping, Path(path).parent, overrides)


def scene_from_mapping(
    mapping: Mapping[str, Any], folder: str | Path | None = None, overrides: Sequence[str] = ()
) -> Scene:
    """Validate what a scene file would hold. Paths are relative to `folder`, or to the working directory."""
    data: Any = {"clouds": [{}], **mapping}
    for override in overrides:
        key, _, value = override.partition("=")
        *parents, last = key.split(".")
        node = data
        for part in parents:
            node = node[int(part)] if isinstance(node, list) else node.setdefault(part, {})
        node[int(last) if isinstance(node, list) else last] = yaml.safe_load(value)
    try:
        return Scene.model_validate(data, context={"folder": folder or "."})
    except ValidationError as error:
        raise InputError(str(error)) from None
