"""What makes a scene the scene that it is: its assets, its fingerprint, and a form that travels."""

import hashlib
import json
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from pydantic import BaseModel, create_model

from cloudrender.errors import InputError
from cloudrender.scene.base import Section
from cloudrender.scene.instants import clip_instants
from cloudrender.scene.limits import MAX_SEQUENCE_LENGTH
from cloudrender.scene.load import scene_from_mapping
from cloudrender.scene.model import Scene
from cloudrender.scene.sequences import FileSequence
from cloudrender.scene.track import Track, holds_keyframes

Asset = Path | FileSequence


def asset_paths(scene: Scene) -> tuple[Path, ...]:
    """Every file that the scene reads, each once."""
    groups = (asset.all_paths if isinstance(asset, FileSequence) else (asset,) for asset in _assets(scene))
    return tuple(dict.fromkeys(path for group in groups for path in group))


def fingerprint(scene: Scene) -> str:
    """A SHA-256, in hex, of all that the scene decides about the pixels. Assets count by content, not by name or place.

    It outlasts releases: a new key, or a new default for a key that the scene leaves out, does not change it.
    """
    settings = _lasting(scene, "scene")
    settings["time"] = _with_instants(scene, _lasting(scene.time, "time"), _content_hash)
    settings.pop("test", None)
    return hashlib.sha256(json.dumps(settings, sort_keys=True).encode()).hexdigest()


def pack_scene(scene: Scene) -> tuple[str, dict[str, Path]]:
    """The scene as JSON, and the files that must travel with it, by the name that each has in that JSON.

    Sequences stay behind: the JSON says where their files are, and `with_sequences_in` changes that.
    """
    names = {asset: travelling_name(asset) for asset in _assets(scene) if isinstance(asset, Path)}

    def packed(asset: Asset) -> object:
        return names[asset] if isinstance(asset, Path) else asset.packed(_digests(asset))

    settings = _plain(scene, packed, with_defaults=False)
    text = json.dumps({**settings, "time": _with_instants(scene, settings.get("time", {}), packed)})
    return text, {name: path for path, name in names.items()}


def unpack_scene(text: str, folder: Path) -> Scene:
    """The scene that `pack_scene` packed, once its files stand in `folder` under their names."""
    return scene_from_mapping(json.loads(text, object_hook=lambda data: FileSequence.unpacked(data) or data), folder)


def with_sequences_in(folder: Path, text: str) -> str:
    """A packed scene that looks for the files of its sequences in `folder`, each under its `travelling_name`."""

    def moved(data: dict[str, Any]) -> object:
        if (sequence := FileSequence.unpacked(data)) is None:
            return data
        paths = tuple(folder / _name(*each) for each in zip(sequence.digests, sequence.all_paths, strict=True))
        count = len(sequence.paths)
        return replace(sequence, paths=paths[:count], velocity_paths=paths[count:]).packed(sequence.digests)

    return json.dumps(json.loads(text, object_hook=moved))


def as_written(part: object) -> Any:
    """The keys that a part of a scene was given, as data for a scene file."""

    def brief(data: Any) -> Any:
        if isinstance(data, list):
            return [brief(item) for item in data]
        if not isinstance(data, dict):
            return int(data) if isinstance(data, float) and data.is_integer() else data
        if holds_keyframes(data):
            keys = {time: key["value"] if key["ease"] == "linear" else key for time, key in data.items()}
            return {brief(float(time)): brief(key) for time, key in keys.items()}
        return {name: brief(data[name]) for name in sorted(data, key=lambda name: name != "type")}

    return brief(_plain(part, str, with_defaults=False))


def travelling_name(path: Path) -> str:
    return _name(_content_hash(path), path)


def _name(digest: str, path: Path) -> str:
    return digest + path.suffix.lower()


def _assets(scene: Scene) -> list[Asset]:
    found: list[Asset] = []
    _plain(scene, found.append, with_defaults=True)
    return found


def _with_instants(scene: Scene, time: dict[str, Any], name_asset: Callable[[Asset], object]) -> dict[str, Any]:
    """The `time` section with its times as instants, which mean the same whatever time-zone data a machine has."""
    start, end = clip_instants(scene.time, scene.location)
    pace = {"end": end.isoformat()} if end else {"speed": _plain(scene.time.speed, name_asset, with_defaults=False)}
    others = {key: value for key, value in time.items() if key not in ("start", "end", "speed", "zone")}
    return {**others, "start": start.isoformat(), **pace}


def _lasting(value: object, key: str) -> Any:
    """The value at `key` as the first release spelt it out, with the keys added since only where they are in use."""
    if isinstance(value, tuple | list):
        return [_lasting(item, key) for item in value]
    if not isinstance(value, BaseModel):
        return _plain(value, _content_hash, with_defaults=False)
    kind = {"type": word} if (word := getattr(value, "type", None)) else {}
    first = _first_defaults().get(f"{key}.{word}" if word else key, {})
    settings = {**first, **kind}
    for name in value.model_fields_set - kind.keys():
        inner = type(value).model_fields[name].alias or name
        given = _lasting(getattr(value, name), inner)
        if inner in first and given != first[inner]:
            settings[inner] = given
        elif not _is_default(type(value), name, inner, given):
            # A default of the first release that is no longer one must not pass for a key that is left out.
            settings[inner] = {"given": given} if inner in first else given
    return settings


def _is_default(section: type[BaseModel], name: str, key: str, given: object) -> bool:
    field = section.model_fields[name]
    if field.is_required() or field.default_factory:
        return False
    return bool(given == field.default or given == _lasting(_read_default(section, name), key))


@cache
def _read_default(section: type[BaseModel], name: str) -> object:
    """Defaults are stored as a scene file would write them."""
    field = section.model_fields[name]
    fields: dict[str, Any] = {name: (field.annotation, field)}
    return getattr(create_model("Default", __base__=Section, **fields)(), name)


@cache
def _first_defaults() -> dict[str, dict[str, Any]]:
    """Each section's keys and defaults in 0.1.0. Stored fingerprints rest on this file, so it never changes."""
    defaults: dict[str, dict[str, Any]] = json.loads(Path(__file__).with_name("first_defaults.json").read_bytes())
    return defaults


def _plain(value: object, name_asset: Callable[[Asset], object], with_defaults: bool) -> Any:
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
    if isinstance(value, Asset):
        return name_asset(value)
    return value if value is None or isinstance(value, int | float | str) else str(value)


def _digests(sequence: FileSequence) -> tuple[str, ...]:
    return sequence.digests or tuple(map(_content_hash, sequence.all_paths))


def _content_hash(path: Asset) -> str:
    if isinstance(path, FileSequence):
        return hashlib.sha256(f"{len(path.paths)} {' '.join(_digests(path))}".encode()).hexdigest()
    try:
        status = path.stat()
        return _hash_file(path, status.st_size, status.st_mtime_ns, status.st_ctime_ns)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None


@lru_cache(maxsize=8 * MAX_SEQUENCE_LENGTH)
def _hash_file(path: Path, *_version: int) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
