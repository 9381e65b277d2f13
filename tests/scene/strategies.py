"""Scenes drawn from the model itself, so that a new key is covered as soon as it exists."""

import math
from datetime import datetime, tzinfo
from functools import cache
from pathlib import Path
from typing import Literal, get_args, get_origin

import numpy as np
from hypothesis import reject
from hypothesis import strategies as st
from PIL import Image

from cloudrender.scene.load import scene_from_mapping
from cloudrender.scene.model import Scene
from cloudrender.scene.problems import SceneError
from cloudrender.scene.sequences import find_files
from cloudrender.scene.shape import Shape, keys_of
from cloudrender.scene.spelling.moments import Moment
from cloudrender.scene.track import EASES, Track

LAYER_TYPES = keys_of(Scene)["clouds"].shape.item(0).types


def write_assets(folder):
    random = np.random.default_rng(0)
    np.save(folder / "grid.npy", random.random((4, 5, 6)).round(1))
    Image.fromarray(random.integers(0, 256, (6, 8, 4), np.uint8)).save(folder / "picture.png")
    return folder


@st.composite
def valid_scenes(draw, folder, overrides=(), layer_types=()):
    """Mappings that load. Each key is within its bounds, often at one; keys that break a rule between keys are cut."""
    mapping = draw(_section(Scene))
    if layer_types:
        mapping["clouds"] = [draw(_section(LAYER_TYPES[name])) for name in layer_types]
    for _ in range(5):
        try:
            scene_from_mapping(mapping, folder, overrides)
        except SceneError as error:
            for problem in reversed(error.problems):
                _cut(mapping, problem.key.split("."))
        else:
            return mapping
    reject()


def _cut(data, path):
    step, *rest = path
    key = int(step) if isinstance(data, list) and step.isdigit() and int(step) < len(data) else step
    if not (isinstance(key, int) or (isinstance(data, dict) and key in data)):
        return False
    if not (rest and _cut(data[key], rest)):
        del data[key]
    return True


@cache
def _section(section):
    keys = [key for key in keys_of(section).values() if key.name != "encoding"]  # it must suit the file's values
    values = {key.name: _values(key.shape) for key in keys}
    always = {
        key.name: values.pop(key.name) for key in keys if key.field.is_required() or key.name in ("type", "clouds")
    }
    return st.fixed_dictionaries(always, optional=values)


def _values(shape):
    return st.one_of([_form(form) for form in shape.forms])


def _form(form):
    origin, arguments = get_origin(form.type), get_args(form.type)
    if form.is_section:
        return _section(form.type)
    if origin is Literal:
        return st.sampled_from(arguments)
    if origin is Track:
        value = _values(Shape(arguments[0]))
        return value | st.fixed_dictionaries({"0": value, "0.1": value, "ease": st.sampled_from(EASES)})
    if origin is tuple and ... in arguments:
        fewest = form.bounds.get("min_length", 0)
        return st.lists(_values(Shape(arguments[0])), min_size=fewest, max_size=max(fewest, 2))
    if origin is tuple:
        return st.tuples(*(_values(Shape(item)) for item in arguments)).map(list)
    if origin is dict:
        return st.dictionaries(*(_values(Shape(item)) for item in arguments), min_size=1, max_size=3)
    if form.type in (int, float):
        return _numbers(form)
    if form.type is Path:
        is_grid = getattr(form.notes[-1], "func", None) is find_files  # pictures are checked further
        return st.just("grid.npy" if is_grid else "picture.png")
    return {
        bool: st.booleans(),
        str: st.text(max_size=8),
        Moment: st.datetimes(datetime(1600, 1, 1), datetime(2999, 1, 1)).map(str) | st.sampled_from(["sunset", "dawn"]),
        tzinfo: st.sampled_from(["UTC", "Pacific/Chatham", "-11:00"]),
    }[form.type]


def _numbers(form):
    bounds = form.bounds
    low = max(bounds.get("ge", -math.inf), math.nextafter(bounds.get("gt", -math.inf), math.inf))
    high = min(bounds.get("le", math.inf), math.nextafter(bounds.get("lt", math.inf), -math.inf))
    if form.type is int:
        return st.integers(math.ceil(low), math.floor(high))
    everyday = [float(value) for value in (0, 0.01, 0.5, 1, 30, 1000, 3000) if low <= value <= high]
    return st.sampled_from([*everyday, float(low), float(high)]) | st.floats(low, high)
