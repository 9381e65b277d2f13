"""The JSON Schema and the reference page, both made from the model.

`python -m cloudrender.scene.schema docs` rewrites them.
"""

import inspect
import json
import sys
from pathlib import Path
from typing import Any, Literal, get_args, get_origin

from cloudrender.scene.base import DefaultType, Section
from cloudrender.scene.model import Scene
from cloudrender.scene.reference import reference_markdown
from cloudrender.scene.shape import Form, Shape, keys_of, sections_below
from cloudrender.scene.spelling.colours import read_colour, read_colour_with_alpha
from cloudrender.scene.track import EASES, Track

__all__ = ["json_schema", "reference_markdown", "write_docs"]

Schema = dict[str, Any]

_JSON_TYPES = {bool: "boolean", int: "integer", float: "number"}
_JSON_BOUNDS = {
    "ge": "minimum",
    "gt": "exclusiveMinimum",
    "le": "maximum",
    "lt": "exclusiveMaximum",
    "min_length": "minItems",
    "max_length": "maxItems",
}
_EXTENDS = {
    "description": "Scene files that this one starts from.",
    "type": ["string", "array"],
    "items": {"type": "string"},
}


def json_schema() -> Schema:
    """For editors. It knows keys, words and bounds; what text such as `2 km` means is left to `cloudrender check`."""
    sections = {section.__name__: _section(section) for _, section in sections_below(Scene)}
    scene = sections.pop(Scene.__name__)
    scene["properties"] |= {"extends": _EXTENDS, "$schema": {"type": "string"}}
    definitions = {**sections, "ease": {"enum": list(EASES)}}
    header = {"$schema": "http://json-schema.org/draft-07/schema#", "title": "cloudrender scene, version 1"}
    return {**header, **scene, "definitions": definitions}


def write_docs(folder: Path) -> None:
    (folder / "scene.schema.json").write_text(_laid_out(json_schema()) + "\n", encoding="utf-8")
    (folder / "reference.md").write_text(reference_markdown(), encoding="utf-8")


def _section(section: type[Section]) -> Schema:
    properties = {}
    for key in keys_of(section).values():
        properties[key.name] = {"description": key.description} if key.description else {}
        if isinstance(key.field.default, int | float | str | tuple):
            properties[key.name]["default"] = json.loads(json.dumps(key.field.default, default=str))
        properties[key.name] |= _shape(key.shape)
    # Nothing is marked as required: a scene that extends another may leave out any key.
    described = {"description": inspect.cleandoc(section.__doc__)} if section.__doc__ else {}
    return {**described, "type": "object", "properties": properties, "additionalProperties": False}


def _shape(shape: Shape) -> Schema:
    choices = [choice for form in shape.forms if not (shape.default_type and form.is_section) for choice in _form(form)]
    if shape.default_type:
        choices += [{"enum": list(shape.types)}, _union_on_type(shape)]
    if shape.optional:
        choices.append({"type": "null"})
    return choices[0] if len(choices) == 1 and "$ref" not in choices[0] else {"anyOf": choices}


def _union_on_type(shape: Shape) -> Schema:
    """One condition for each member, so that an editor complains of the chosen type's keys alone."""
    conditions = [
        {
            "if": {"properties": {"type": {"const": word}}, "required": [] if word == shape.default_type else ["type"]},
            "then": _reference(section),
        }
        for word, section in shape.types.items()
    ]
    return {"type": "object", "properties": {"type": {"enum": list(shape.types)}}, "allOf": conditions}


def _form(form: Form) -> list[Schema]:
    origin, arguments = get_origin(form.type), get_args(form.type)
    bounds = {_JSON_BOUNDS[name]: bound for name, bound in form.bounds.items()}
    if origin is Literal:
        return [{"enum": list(arguments)}]
    if origin is Track:
        return _keyframed(_shape(Shape(arguments[0])))
    if form.quantity or form.type is bool:  # `2 km`, and `off`, which is text in YAML 1.2
        return [{"type": [_JSON_TYPES[form.type], "string"], **bounds}]
    if form.is_section:
        exact = _reference(form.type)
    elif origin is tuple and ... in arguments:
        exact = {"type": "array", "items": _shape(Shape(arguments[0])), **bounds}
    elif origin is tuple:
        items = [_shape(Shape(item)) for item in arguments]
        fewest = 3 if read_colour_with_alpha in form.readers else len(items)
        same = all(item == items[0] for item in items)
        exact = {"type": "array", "items": items[0] if same else items, "minItems": fewest, "maxItems": len(items)}
    else:
        exact = {"type": _JSON_TYPES.get(form.type, "object" if origin is dict else "string"), **bounds}
    readers = [reader for reader in form.readers if not isinstance(reader, DefaultType)]
    if not readers or exact.get("type") == "string":
        return [exact]
    is_colour = read_colour in readers or read_colour_with_alpha in readers
    return [exact, {"type": ["string", "number"] if is_colour else ["string", "number", "boolean"]}]


def _keyframed(value: Schema) -> list[Schema]:
    ease = {"$ref": "#/definitions/ease"}
    eased = {"type": "object", "properties": {"value": {}, "ease": ease}, "additionalProperties": False}
    keys = {
        "type": "object",
        "properties": {"ease": ease},
        "patternProperties": {r"^[-+]?\.?\d": {"anyOf": [value, eased]}},
        "additionalProperties": False,
    }
    return [*value.get("anyOf", [value]), keys]


def _reference(section: type[Section]) -> Schema:
    return {"$ref": f"#/definitions/{section.__name__}"}


def _laid_out(value: Any, parent: str = "", indent: str = "") -> str:
    """JSON with one line for each scene key, so that a change to one key is a change to one line."""
    if not isinstance(value, dict) or parent == "key":
        return json.dumps(value, ensure_ascii=False)
    lines = [
        f"{indent}  {json.dumps(name)}: {_laid_out(child, 'key' if parent == 'properties' else name, indent + '  ')}"
        for name, child in value.items()
    ]
    return "{\n" + ",\n".join(lines) + f"\n{indent}}}"


if __name__ == "__main__":
    write_docs(Path(sys.argv[1]))
