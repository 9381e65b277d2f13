"""What makes a scene the scene that it is: its assets, its fingerprint, and a form that travels."""

import hashlib
import json
from collections.abc import Callable, Mapping
from functools import lru_cache
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from cloudrender.errors import InputError
from cloudrender.scene.instants import clip_instants
from cloudrender.scene.load import scene_from_mapping
from cloudrender.scene.model import Scene
from cloudrender.scene.track import Track


def asset_paths(scene: Scene) -> tuple[Path, ...]:
    """Every file that the scene reads, each once."""
    found: list[Path] = []
    _plain(scene, found.append, with_defaults=True)
    return tuple(dict.fromkeys(found))


def fingerprint(scene: Scene) -> str:
    """A SHA-256, in hex, of all that decides the pixels. Assets count by content, not by name or place."""
    settings = _settings(scene, _content_hash, with_defaults=True)
    del settings["test"]
    return hashlib.sha256(json.dumps(settings, sort_keys=True).encode()).hexdigest()


def pack_scene(scene: Scene) -> tuple[str, dict[str, Path]]:
    """The scene as JSON, and the files that must travel with it, by the name that each has in that JSON."""
    names = {path: _content_hash(path) + path.suffix.lower() for path in asset_paths(scene)}
    text = json.dumps(_settings(scene, names.__getitem__, with_defaults=False))
    return text, {name: path for path, name in names.items()}


def unpack_scene(text: str, folder: Path) -> Scene:
    """The scene that `pack_scene` packed, once its files stand in `folder` under their names."""
    return scene_from_mapping(json.loads(text), folder)


def _settings(scene: Scene, name_asset: Callable[[Path], object], with_defaults: bool) -> dict[str, Any]:
    """Times stand as instants, which mean the same whatever time-zone data a machine has."""
    start, end = clip_instants(scene.time, scene.location)
    pace = {"end": end.isoformat()} if end else {"speed": _plain(scene.time.speed, name_asset, with_defaults)}
    return {**_plain(scene, name_asset, with_defaults), "time": {"start": start.isoformat(), **pace}}


def _plain(value: object, name_asset: Callable[[Path], object], with_defaults: bool) -> Any:
    """A part of the model as JSON-ready data that reads back to the same."""

    def plain(part: object) -> Any:
        return _plain(part, name_asset, with_defaults)

    if isinstance(value, BaseModel):
        fields = type(value).model_fields
        names = [name for name in fields if with_defaults or name in value.model_fields_set or name == "type"]
        return {fields[name].alias or name: plain(getattr(value, name)) for name in names}
    if isinstance(value, Track):
        if value.is_constant:
            return plain(value.values[0])
        keys = zip(value.times_s, value.values, value.eases, strict=True)
        return {repr(time): {"value": plain(key), "ease": ease or value.default_ease} for time, key, ease in keys}
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, tuple | list):
        return [plain(item) for item in value]
    if isinstance(value, Path):
        return name_asset(value)
    return value if value is None or isinstance(value, int | float | str) else str(value)


def _content_hash(path: Path) -> str:
    try:
        status = path.stat()
        return _hash_file(path, status.st_size, status.st_mtime_ns, status.st_ctime_ns)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None


@lru_cache(maxsize=64)
def _hash_file(path: Path, *_version: int) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
