"""The page that lists every key of a scene."""

import inspect
import math
import re
from collections.abc import Iterator, Mapping
from datetime import tzinfo
from pathlib import Path
from typing import Literal, get_args, get_origin

from cloudrender.scene import limits
from cloudrender.scene.base import Section
from cloudrender.scene.model import Scene
from cloudrender.scene.shape import Form, Key, Shape, keys_of, sections_below
from cloudrender.scene.spelling.colours import read_colour, read_colour_with_alpha
from cloudrender.scene.spelling.moments import Moment
from cloudrender.scene.spelling.sizes import read_point
from cloudrender.scene.track import Track

_INTRODUCTION = """# Scene reference

Every key of a scene file; [Scenes](scenes.md) tells how to write one. ◆ marks a value that can be keyframed.
`python -m cloudrender.scene.schema docs` makes this page and [the JSON Schema](scene.schema.json) from the model.
"""
_NOUNS = {
    bool: "true or false",
    int: "whole number",
    float: "number",
    str: "text",
    Path: "file",
    Moment: "date, time",
    tzinfo: "time zone",
}
_NOUNS_BY_READER = {read_colour: "colour", read_colour_with_alpha: "colour with alpha", read_point: "[x, y, z] in m"}
_GENERAL_BOUNDS = (limits.MAX_NUMBER, limits.MAX_LENGTH_M, limits.MAX_DURATION_S, limits.MAX_ANGLE_DEG)
"""These stand once, under Limits."""


def reference_markdown() -> str:
    titles: dict[type[Section], str] = {}
    for path, section in sections_below(Scene):
        words = keys_of(section)["type"].shape.words if "type" in keys_of(section) else []
        titles.setdefault(section, f"{path}: {', '.join(words)}" if words else path or "Top level")
    listed: dict[tuple[str, ...], str] = {}
    pages = ["\n".join(_section(section, titles, listed)) + "\n" for section in titles]
    table = "".join(f"| {what} | {limit} |\n" for what, limit in limits.STATED.items())
    return "\n".join([_INTRODUCTION, *pages, f"## Limits\n\n| What | At most |\n|---|---|\n{table}"])


def _section(
    section: type[Section], titles: Mapping[type[Section], str], listed: dict[tuple[str, ...], str]
) -> Iterator[str]:
    """`listed` holds the rows of the union members above, which are named here and not repeated."""
    title = titles[section]
    path = title.partition(":")[0]
    yield f"## {title}"
    if section.__doc__:
        yield f"\n{inspect.cleandoc(section.__doc__)}"
    rows: list[str] = []
    shared: dict[str, list[str]] = {}
    for key in keys_of(section).values():
        if key.name == "type" and path != title:
            continue
        value, default, meaning = _shape(key.shape, titles), _default(key), key.description.replace("|", r"\|")
        if (first := listed.setdefault((path, key.name, value, meaning), title)) == title:
            rows.append(f"| `{key.name}` | {value} | {default} | {meaning} |")
        else:
            shared.setdefault(first, []).append(f"`{key.name}` ({default})".removesuffix(" ()"))
    if rows:
        yield from ("\n| Key | Value | Default | Meaning |", "|---|---|---|---|", *rows)
    for first, names in shared.items():
        yield f"\nAs for {_link(first)}, with these defaults: {', '.join(names)}."


def _link(title: str) -> str:
    anchor = re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-")
    return f"[{title.rpartition(': ')[2].replace('[]', '')}](#{anchor})"


def _shape(shape: Shape, titles: Mapping[type[Section], str]) -> str:
    return ", ".join(dict.fromkeys(_form(form, titles) for form in shape.forms))


def _form(form: Form, titles: Mapping[type[Section], str]) -> str:
    origin, arguments = get_origin(form.type), get_args(form.type)
    if form.is_section:
        return _link(titles[form.type])
    if origin is Literal:
        return ", ".join(f"`{word}`" for word in arguments)
    if origin is Track:
        return f"{_shape(Shape(arguments[0]), titles)} ◆"
    if noun := next((noun for reader, noun in _NOUNS_BY_READER.items() if reader in form.readers), None):
        return noun
    if origin is tuple and ... in arguments:
        return f"list of {_shape(Shape(arguments[0]), titles)}"
    if origin is tuple:
        items = [_shape(Shape(item), titles) for item in arguments]
        return f"{len(items)} × ({items[0]})" if len(set(items)) == 1 else f"[{'; '.join(items)}]"
    unit = form.quantity.unit if form.quantity else ""
    return ", ".join(filter(None, (unit or _NOUNS.get(form.type, "mapping"), _range(form.bounds))))


def _range(bounds: Mapping[str, float]) -> str:
    shown = {name: f"{bound:.10g}" for name, bound in bounds.items() if abs(bound) not in _GENERAL_BOUNDS}
    if bounds.get("gt", -math.inf) >= bounds.get("ge", math.inf):
        shown.pop("ge", None)
    if shown.keys() == {"ge", "le"}:
        return f"{shown['ge']} to {shown['le']}"
    signs = {"ge": "≥", "gt": ">", "le": "≤", "lt": "<"}
    return ", ".join(f"{sign} {shown[name]}" for name, sign in signs.items() if name in shown)


def _default(key: Key) -> str:
    if key.field.is_required():
        return "required"
    return "" if key.field.default in (None, {}) else f"`{_as_yaml(key.field.default)}`"


def _as_yaml(value: object) -> str:
    if isinstance(value, Section):
        value = {name: getattr(value, name) for name in sorted(value.model_fields_set)}
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{name}: {_as_yaml(item)}" for name, item in value.items()) + "}"
    if isinstance(value, tuple | list):
        return f"[{', '.join(map(_as_yaml, value))}]"
    if isinstance(value, str) and value.startswith("#"):
        return repr(value)
    return str(value).lower() if isinstance(value, bool) else str(value)
