"""YAML text into nodes.

PyYAML only parses. Its constructors never run, so no tag can make an object, and its YAML 1.1 guesses
(`18:30` is 1110, `0100` is 64, `no` is false) are never made: a plain scalar is a decimal number, true, false,
null, or text for its key to read.
"""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import yaml

from cloudrender.scene import limits
from cloudrender.scene.problems import Problem, SceneError, shown
from cloudrender.scene.reading.nodes import Node, Source, check_extent
from cloudrender.scene.reading.text import as_meant
from cloudrender.scene.shape import fold

_PARSER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_HARMLESS_TAGS = {f"tag:yaml.org,2002:{name}" for name in ("str", "int", "float", "bool", "null", "map", "seq")}
_CONSTANTS = {"": None, "~": None, "null": None, "true": True, "false": False}
_WHOLE = re.compile(r"[-+]?[0-9]{1,18}")
_DECIMAL = re.compile(r"[-+]?([0-9]{1,30}\.?|[0-9]{0,30}\.[0-9]{1,30})([eE][-+]?[0-9]{1,2})?")
_TAB_WIDTHS = (2, 4, 8)
_LETTERS_PER_VALUE = 100  # so that aliases of one long text count for what they cost
_REMEDIES = {
    "mapping values are not allowed": "check the indentation here and the colon on the line above",
    "expected key": "line this up with the keys beside it",
    "expected <block end>": "line this up with the keys beside it",
    "expected '-'": "line this up with the list item that it belongs to",
    "expected ':'": "write 'key: value', with a space after the colon",
    "escape": "write paths with / or in single quotes",
    "cannot start any token": "put the value in quotes",
    "end of stream": "close the quote",
    "nesting depth": f"a scene may not be nested more than {limits.MAX_NESTING} deep",
    "or ']'": "close the [ with ]",
    "or '}'": "close the { with }",
}


def parse(text: str, source: Source, problems: list[Problem]) -> Node:
    """Adds to `problems` what leaves the rest readable, and raises SceneError for what does not."""
    text = as_meant(text)
    readings: list[_Reading] = []
    failures: list[SceneError] = []
    widths = _TAB_WIDTHS if re.search(r"(?m)^[ -]*\t", text) else _TAB_WIDTHS[:1]
    for spaced in (text.expandtabs(width) for width in widths):
        try:
            readings.append(_Reading(spaced, source))
        except yaml.YAMLError as error:
            failures.append(_explain(error, spaced, source))
    if not readings:
        raise failures[0]
    if any(reading.root != readings[0].root for reading in readings[1:]):
        line = text.count("\n", 0, text.index("\t")) + 1
        raise source.at(line).error("tabs and spaces are mixed, and the meaning depends on a tab's width; use spaces")
    problems.extend(readings[0].problems)
    return readings[0].root


def _explain(error: yaml.YAMLError, text: str, source: Source) -> SceneError:
    if not isinstance(error, yaml.MarkedYAMLError) or error.problem_mark is None:
        return source.error("holds a character that YAML does not allow; save it as UTF-8 text")
    # An unclosed bracket or quote is noticed far below the line that is at fault.
    opened = error.context_mark if "block" not in (error.context or "") else None
    line = (opened or error.problem_mark).line
    remedy = next((f"; {remedy}" for sign, remedy in _REMEDIES.items() if sign in str(error.problem)), "")
    written = "".join(text.split("\n")[line : line + 1]).strip()
    return source.at(line + 1).error(f"not valid YAML at {shown(written)}: {error.problem}{remedy}")


def _scalar(text: str) -> object:
    if _WHOLE.fullmatch(text):
        return int(text)
    return float(text) if _DECIMAL.fullmatch(text) else _CONSTANTS.get(text.lower(), text)


class _Reading:
    """One pass over the parser's events, which stops as soon as a limit is passed."""

    def __init__(self, text: str, source: Source) -> None:
        self.problems: list[Problem] = []
        self.root = Node(None, source)
        self._source = source
        self._events: Iterator[Any] = yaml.parse(text.encode(errors="replace"), _PARSER)
        self._anchors: dict[str, tuple[Node, int, int]] = {}
        self._values = self._deepest = 0
        for event in self._events:
            if isinstance(event, yaml.NodeEvent):
                document = self._node(event, ())
                if self.root.value is None:
                    self.root = document
                elif document.value is not None:
                    raise document.source.error("a second YAML document starts here; a scene file holds one")

    def _node(self, event: Any, path: tuple[str, ...]) -> Node:
        source = self._source.at(event.start_mark.line + 1)
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self._anchors:
                raise source.error(f"the alias {shown(event.anchor)} has no finished anchor above it")
            node, values, height = self._anchors[event.anchor]
            self._count(values, len(path) + height, source)
            return node
        if event.tag not in (None, "!", *_HARMLESS_TAGS):
            raise source.error(f"the YAML tag {shown(event.tag)} is not allowed; a scene holds plain values only")
        values_before, deepest_before, self._deepest = self._values, self._deepest, 0
        self._count(1 + len(getattr(event, "value", "")) // _LETTERS_PER_VALUE, len(path), source)
        if isinstance(event, yaml.ScalarEvent):
            is_text = event.style or (event.tag or "").endswith(":str")
            node = Node(event.value.strip() if is_text else _scalar(event.value), source, event.value)
        elif isinstance(event, yaml.SequenceStartEvent):
            items = enumerate(self._until(yaml.SequenceEndEvent))
            node = Node([self._node(item, (*path, str(index))) for index, item in items], source)
        else:
            node = Node(self._mapping(path, event.flow_style), source)
        if event.anchor:
            self._anchors[event.anchor] = (node, self._values - values_before, self._deepest - len(path))
        self._deepest = max(self._deepest, deepest_before)
        return node

    def _count(self, values: int, depth: int, source: Source) -> None:
        self._values += values
        self._deepest = max(self._deepest, depth)
        check_extent(depth, self._values, source)

    def _until(self, end: type) -> Iterator[Any]:
        while not isinstance(event := next(self._events), end):
            yield event

    def _mapping(self, path: tuple[str, ...], in_braces: bool) -> dict[str, Node]:
        own: dict[str, Node] = {}
        merged: dict[str, Node] = {}
        for key, value in self._pairs(path, in_braces):
            dotted = ".".join((*path, key.text[:80]))
            if isinstance(key.value, list | dict):
                self.problems.append(key.source.problem("a key must be a word, not a list or mapping", ".".join(path)))
            elif key.text == "<<":
                for parent in value.value if isinstance(value.value, list) else [value]:
                    if isinstance(parent.value, dict):
                        merged.update({name: node for name, node in parent.value.items() if name not in merged})
                    else:
                        self.problems.append(key.source.problem("only a mapping can be merged", dotted))
            elif first := own.get(fold(key.text)):
                where = f", first on line {first.source.line}" if first.source.line else ""
                self.problems.append(key.source.problem(f"given twice{where}; keep one", dotted))
            else:
                own[fold(key.text)] = Node(value.value, key.source, value.text, key.text)
        return merged | own

    def _pairs(self, path: tuple[str, ...], in_braces: bool) -> list[tuple[Node, Node]]:
        pairs: list[tuple[Node, Node]] = []
        for event in self._until(yaml.MappingEndEvent):
            key = self._node(event, (*path, "?"))
            value_event = next(self._events)
            value = self._node(value_event, (*path, key.text[:80]))
            # In braces YAML reads `a: 0,35` as `a: 0` and a key `35` without a value.
            is_tail = in_braces and key.text[:1].isdigit() and value.value is None and not value.text
            if is_tail and pairs and pairs[-1][1].text[-1:].isdigit():
                text = f"{pairs[-1][1].text},{key.text}"
                pairs[-1] = (pairs[-1][0], replace(pairs[-1][1], value=text, text=text))
            else:
                pairs.append((key, value))
        return pairs
