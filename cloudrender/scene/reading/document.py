"""Nodes into plain data for the model, and the model's complaints back to lines."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from pydantic_core import ErrorDetails

from cloudrender.scene.assets import WrittenText
from cloudrender.scene.base import Section
from cloudrender.scene.problems import KeyProblem, Problem
from cloudrender.scene.reading.layering import section_of, spelled_out
from cloudrender.scene.reading.messages import explain, unknown_key
from cloudrender.scene.reading.nodes import Node
from cloudrender.scene.shape import ANYTHING, Shape, fold, keys_of
from cloudrender.scene.spelling.units import HEIGHT
from cloudrender.scene.track import Track

_MOST_PROBLEMS = 200  # advice is slow to find, and a file with more than this is no scene at all


@dataclass
class _Place:
    node: Node
    shape: Shape
    key: str
    children: dict[str, "_Place"] = field(default_factory=dict)
    tag: str | None = None
    """The member of a union on `type`, which pydantic counts as a step of its own."""

    def add(self, name: str, node: Node, shape: Shape) -> "_Place":
        self.children[name] = _Place(spelled_out(node, shape), shape, self.dotted(name))
        return self.children[name]

    def dotted(self, name: str) -> str:
        return f"{self.key}.{name[:80]}".lstrip(".")


class Document:
    """`data` has keys and words in the model's own spelling. What the model cannot be given is in `problems`."""

    def __init__(self, root: Node, model: type[Section]) -> None:
        self.problems: list[Problem] = []
        self._model = model
        self._root = _Place(root, Shape(model), "")
        self.data = self._plain(self._root)

    def locate(self, error: ErrorDetails) -> Problem:
        cause = error.get("ctx", {}).get("error")
        blamed = cause.key.split(".") if isinstance(cause, KeyProblem) else []
        steps = [str(step) for step in error["loc"]]
        if error["type"] == "missing" and isinstance(error["loc"][-1], str):
            blamed = [steps.pop()]
        if error["type"] == "union_tag_invalid" and error["ctx"]["tag"]:
            blamed = ["type"]
        place, tag = self._root, None
        for step in steps:
            if step == tag:
                tag = None
            elif step in place.children:
                place = place.children[step]
                tag = place.tag
        if isinstance(cause, KeyProblem) and cause.key in place.children:  # a keyframe's time may hold a dot
            blamed = [cause.key]
        while blamed and blamed[0] in place.children:
            place = place.children[blamed.pop(0)]
        key = place.dotted(".".join(blamed)) if blamed else place.key
        return place.node.source.problem(explain(error, place.node, place.shape), key)

    def _plain(self, place: _Place) -> Any:
        node, shape = place.node, place.shape
        if isinstance(node.value, list):
            return self._list(place)
        if not isinstance(node.value, dict):
            self._check_for_thousands(place)
            return _scalar(node, shape)
        if section := section_of(node, shape):
            place.tag = next((word for word, member in shape.types.items() if member is section), None)
            return self._section(place, section)
        names = {name: name if name in ("type", "ease", "value") else child.key for name, child in node.value.items()}
        keyframe = shape.at_one_time if shape.has(Track) else ANYTHING
        shapes = {name: keyframe if name[:1].isdigit() else ANYTHING for name in names}
        return {names[name]: self._plain(place.add(names[name], node.value[name], shapes[name])) for name in names}

    def _check_for_thousands(self, place: _Place) -> None:
        """Half the world writes 1500 as 1.500, and nobody gives a count or a cloud's height to three decimals."""
        digits = re.fullmatch(r"([1-9]\d?)\.(\d\d0)(?: ?m)?", place.node.text)
        if digits and (place.shape.has(int) or place.shape.quantity is HEIGHT):
            whole, decimal = digits[1] + digits[2], float(f"{digits[1]}.{digits[2]}")
            message = f"{place.node.text!r} could mean {whole} or {decimal:g}; write one of those"
            self.problems.append(place.node.source.problem(message, place.key))

    def _list(self, place: _Place) -> list[Any]:
        items = place.node.value
        most = min((form.bounds.get("max_length", len(items)) for form in place.shape.forms), default=len(items))
        if len(items) > most:  # pydantic would validate them all before it counted them
            self.problems.append(
                place.node.source.problem(f"has {len(items)} items, and the limit is {most}", place.key)
            )
        kept = enumerate(items[: int(most)])
        return [self._plain(place.add(str(index), item, place.shape.item(index))) for index, item in kept]

    def _section(self, place: _Place, section: type[Section]) -> dict[str, Any]:
        data, keys = {}, keys_of(section)
        for name, child in place.node.value.items():
            if name in keys:
                data[keys[name].name] = self._plain(place.add(keys[name].name, child, keys[name].shape))
            elif len(self.problems) < _MOST_PROBLEMS:
                message = unknown_key(child.key, section, place.shape, self._model)
                self.problems.append(child.source.problem(message, place.dotted(child.key)))
        for first, second in section.RIVALS:
            if data.get(first) is not None and data.get(second) is not None:
                message = f"stands in place of {first!r}, which is also given; keep one"
                self.problems.append(place.children[second].node.source.problem(message, place.dotted(second)))
                del data[second]
        return data


def _scalar(node: Node, shape: Shape) -> Any:
    value = node.value
    for word in shape.words:
        if fold(str(word)) == fold(node.text) or (isinstance(value, float) and value == word):
            return word
    if value is None and not node.text:  # a section whose keys are all commented out, or a forgotten value
        return {} if shape.sections and not shape.types else ""
    is_number = isinstance(value, int | float)
    wants_text = (shape.has(str) or shape.has(Path)) and len(shape.forms) == 1
    is_false_number = isinstance(value, bool) and (shape.has(int) or shape.has(float)) and not shape.has(bool)
    if isinstance(value, str | Path) or (is_number and wants_text) or is_false_number:
        return WrittenText(value if isinstance(value, str) else node.text, node.source.folders)
    return value
