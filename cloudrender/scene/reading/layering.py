"""Laying one scene over another, and overrides over both."""

import re
from dataclasses import replace

from cloudrender.scene.base import Section
from cloudrender.scene.problems import Problem, SceneError
from cloudrender.scene.reading.nodes import Node, Source, check_extent, node_from_data
from cloudrender.scene.reading.parser import parse
from cloudrender.scene.shape import ANYTHING, Shape, fold, keys_of
from cloudrender.scene.track import Track, holds_keyframes


def section_of(node: Node, shape: Shape) -> type[Section] | None:
    """The section that a mapping is read as; None if it is no section, or of an unknown type."""
    if not shape.types:
        return shape.sections[0] if len(shape.sections) == 1 and not _is_keyframed(node, shape) else None
    given = node.value.get("type")
    word = fold(given.text if given else shape.default_type or next(iter(shape.types)))
    return next((section for name, section in shape.types.items() if fold(name) == word), None)


def _is_keyframed(node: Node, shape: Shape) -> bool:
    return shape.has(Track) and isinstance(node.value, dict) and holds_keyframes(node.value)


def spelled_out(node: Node, shape: Shape) -> Node:
    """`{type: word}` for a bare word where a union on `type` is expected."""
    if shape.default_type and isinstance(node.value, str):
        return replace(node, value={"type": replace(node, key="type")})
    return node


def merge(below: Node, above: Node, shape: Shape) -> Node:
    """Sections merge key by key. Lists, keyframes and single values are replaced whole."""
    below, above = spelled_out(below, shape), spelled_out(above, shape)
    if not (shape.sections and isinstance(below.value, dict)):
        return above
    if above.value is None and not above.text and not shape.types:
        return below
    if not isinstance(above.value, dict) or _is_keyframed(above, shape) or _is_keyframed(below, shape):
        return above
    section, kept = _kept(below, above.value, shape)
    keys = keys_of(section) if section else {}
    for name, child in above.value.items():
        kept[name] = merge(kept[name], child, keys[name].shape) if name in kept and name in keys else child
    return replace(above, value=kept)


def _kept(below: Node, above: dict[str, Node], shape: Shape) -> tuple[type[Section] | None, dict[str, Node]]:
    """What stays of a section under new keys: not their rivals, nor keys that only its former type had."""
    former, section = section_of(below, shape), section_of(replace(below, value=below.value | above), shape)
    ousted = set(keys_of(former)) - set(keys_of(section)) if former and section else set()
    for pair in section.RIVALS if section else ():
        for new, old in (pair, pair[::-1]):
            if fold(new) in above and above[fold(new)].value is not None:
                ousted.add(fold(old))
    return section, {name: child for name, child in below.value.items() if name not in ousted}


def override(root: Node, shape: Shape, setting: str, source: Source, problems: list[Problem]) -> Node:
    """Apply one `KEY=VALUE`."""
    key, equals, text = setting.partition("=")
    path = re.sub(r"\[(\d+)\]", r".\1", key.strip()).split(".")
    try:
        if not equals or not all(path):
            raise source.error("expected KEY=VALUE, such as clouds.0.coverage=0.5")
        check_extent(len(path), 0, source)
        text = text.strip()
        value = Node(text, source, text) if text.startswith("#") else parse(text, source, problems)
        return _set(root, shape, path, value)
    except SceneError as error:
        problems.extend(replace(problem, key=problem.key or key[:200]) for problem in error.problems)
        return root


def _set(node: Node, shape: Shape, path: list[str], value: Node) -> Node:
    if not path:
        return value
    step, rest, node = path[0], path[1:], spelled_out(node, shape)
    if isinstance(node.value, list):
        items = list(node.value)
        if not re.fullmatch(r"[0-9]{1,6}", step) or int(step) > len(items):
            raise value.source.error(f"{step[:80]!r} is no place in this list; use 0 to {len(items)}, which adds one")
        index = int(step)
        item = items[index] if index < len(items) else Node({}, value.source)
        items[index : index + 1] = [_set(item, shape.item(index), rest, value)]
        return replace(node, value=items)
    if not isinstance(node.value, dict):
        if not shape.sections and node.value is not None:
            raise value.source.error(f"{node.key} is the single value {node.text[:80]}; set it as a whole")
        node = replace(node, value={})
    name = fold(step)
    section, kept = _kept(node, {name: value}, shape)
    key = keys_of(section).get(name) if section else None
    child = kept.get(name)
    if child is None:
        written = key.field.default if key else None
        child = node_from_data(written if isinstance(written, dict | list | tuple) else {}, value.source)
    kept[name] = replace(_set(child, key.shape if key else ANYTHING, rest, value), key=step)
    return replace(node, value=kept)
