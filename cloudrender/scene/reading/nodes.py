"""Values that remember where they were written."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import count
from pathlib import Path
from typing import Any

from cloudrender.scene import limits
from cloudrender.scene.problems import Problem, SceneError
from cloudrender.scene.shape import fold


@dataclass(frozen=True)
class Source:
    name: str
    folders: tuple[Path, ...]
    """Where relative paths start, in the order to try."""
    line: int | None = None

    def at(self, line: int) -> "Source":
        """The same source at another line, if it is one that has lines."""
        return self if self.line is None else Source(self.name, self.folders, line)

    def problem(self, message: str, key: str = "") -> Problem:
        return Problem(self.name, self.line, key, message)

    def error(self, message: str) -> SceneError:
        return SceneError([self.problem(message)])


@dataclass(frozen=True)
class Node:
    value: Any
    """A scalar, a list of nodes, or a dict of nodes by folded key."""
    source: Source
    text: str = ""
    """A scalar as it was typed."""
    key: str = ""
    """The key that it stands under, as it was typed."""


def check_extent(depth: int, values: int, source: Source) -> None:
    if depth > limits.MAX_NESTING:
        raise source.error(f"nested more than {limits.MAX_NESTING} deep, which is the limit")
    if values > limits.MAX_VALUES:
        raise source.error(f"more than {limits.MAX_VALUES:,} values once aliases are expanded, which is the limit")


def node_from_data(data: object, source: Source) -> Node:
    """Python's mappings, sequences and scalars as nodes."""
    return _from_data(data, source, 0, count(1))


def _from_data(data: Any, source: Source, depth: int, counter: Iterator[int]) -> Node:
    check_extent(depth, next(counter), source)
    if hasattr(data, "tolist"):
        data = data.tolist()
    if isinstance(data, list | tuple):
        return Node([_from_data(item, source, depth + 1, counter) for item in data], source)
    if not isinstance(data, Mapping):
        return Node(data, source, str(data))
    children: dict[str, Node] = {}
    for key, item in data.items():
        if fold(str(key)) in children:
            raise source.error(f"the key {key!r} is given twice, in two spellings; keep one")
        children[fold(str(key))] = replace(_from_data(item, source, depth + 1, counter), key=str(key))
    return Node(children, source)
