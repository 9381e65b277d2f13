"""What to tell the writer of a scene about a wrong key or value."""

import re
from typing import get_args, get_origin

from pydantic_core import ErrorDetails

from cloudrender.scene.base import Section
from cloudrender.scene.problems import advice, closest, shown
from cloudrender.scene.reading.nodes import Node
from cloudrender.scene.shape import Shape, fold, keys_of, sections_below
from cloudrender.scene.spelling.units import FRACTION, Quantity

_OTHER_NAMES = {
    "resolution": "size",
    "width": "size",
    "height": "size",
    "framerate": "fps",
    "length": "duration",
    "lng": "longitude",
    "date": "start",
    "timezone": "zone",
    "tz": "zone",
    "yaw": "heading",
    "azimuth": "heading",
    "tilt": "pitch",
    "target": "look_at",
    "fieldofview": "fov",
    "direction": "from",
    "altitude": "elevation",
    "bottom": "base",
    "spp": "samples",
    "kind": "type",
}
_BOUNDS = {
    "greater_than": ("gt", "more than"),
    "greater_than_equal": ("ge", "at least"),
    "less_than": ("lt", "less than"),
    "less_than_equal": ("le", "at most"),
}
_EXPECTED = {
    "int": "a whole number",
    "float": "a number",
    "finite": "a finite number",
    "bool": "true or false",
    "string": "text",
    "tuple": "a list, in [brackets] or with '- ' before each item",
    "dict": "keys, indented below it or in {braces}",
}


def unknown_key(written: str, section: type[Section], shape: Shape, model: type[Section]) -> str:
    name, names = fold(written), [key.name for key in keys_of(section).values()]
    if re.search(r"[:=]", written):
        return "unknown key; write 'key: value', with a space after the colon"
    if "." in written and fold(written.partition(".")[0]) in keys_of(section):
        return "unknown key; dotted keys are for --set, so in a file indent each part below the last"
    if _OTHER_NAMES.get(name) in names:
        return f"unknown key; did you mean {_OTHER_NAMES[name]!r}?"
    if siblings := [word for word, member in shape.types.items() if name in keys_of(member)]:
        return f"not a key of this type; it needs type: {' or '.join(siblings)}"
    homes = dict.fromkeys(path or "the top level" for path, other in sections_below(model) if name in keys_of(other))
    elsewhere = f"it belongs under {' or '.join(homes)}".replace("under the top", "at the top")
    if homes and not closest(written, names):
        return f"unknown key here; {elsewhere}"
    return f"unknown key; {advice(written, names)}" + (f" Otherwise {elsewhere}" if homes else "")


def explain(error: ErrorDetails, node: Node, shape: Shape) -> str:
    """One of pydantic's errors, in the words of a scene file."""
    kind, context, given = error["type"], error.get("ctx", {}), error["input"]
    if kind == "missing" and not isinstance(node.value, list):
        return "is required"
    if node.value is None and not node.text:
        remedy = "write [] for none, or remove the key" if _is_open_list(shape) else "give one, or remove the key"
        return f"has no value (a # starts a comment); {remedy}"
    if kind in ("value_error", "assertion_error"):
        return str(context["error"])
    if kind == "union_tag_invalid":
        tags = re.findall(r"'([^']*)'", context["expected_tags"])
        return f"unknown type {shown(context['tag'])}; {advice(context['tag'], tags)}"
    if kind == "literal_error":
        words = [str(word) for word in shape.words] or re.findall(r"'([^']*)'", context["expected"])
        return f"cannot be {shown(given)}; {advice(str(given), words)}"
    if kind in _BOUNDS:
        return _out_of_bounds(kind, context, node, given, shape.quantity)
    if kind in ("missing", "too_long", "too_short") and isinstance(node.value, list):
        return _wrong_length(kind, context, len(node.value), shape)
    if kind.startswith("model") and shape.sections:
        names = ["type"] if shape.types else [key.name for key in keys_of(shape.sections[0]).values()]
        return f"expected keys such as {', '.join(names[:4])}, indented below it or in {{braces}}, not {shown(given)}"
    expected = _EXPECTED.get(kind.partition("_")[0])
    return f"expected {expected}, not {shown(given)}" if expected else f"{error['msg']}, not {shown(given)}"


def _out_of_bounds(kind: str, context: dict[str, float], node: Node, given: object, quantity: Quantity | None) -> str:
    name, words = _BOUNDS[kind]
    bound = f"{context[name]:.10g} {quantity.unit if quantity else ''}".strip()
    message = f"must be {words} {bound}, not {node.text[:80] or shown(given)}"
    if quantity is FRACTION and isinstance(node.value, int | float) and 1 < node.value <= 100:
        return f"{message}; did you mean {node.text}%?"
    return message


def _wrong_length(kind: str, context: dict[str, int], length: int, shape: Shape) -> str:
    if kind == "too_long":
        return f"expected {context['max_length']} values, not {length}; inside [brackets] write decimals with a point"
    wanted = [len(get_args(form.type)) for form in shape.at_one_time.forms if get_origin(form.type) is tuple]
    return f"expected {context.get('min_length') or max(wanted, default='more')} values, not {length}"


def _is_open_list(shape: Shape) -> bool:
    return any(... in get_args(form.type) for form in shape.forms)
