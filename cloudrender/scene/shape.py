"""What the model expects at a key, read from its annotation. Errors, overrides and the schema all go by this."""

import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import BeforeValidator
from pydantic.fields import FieldInfo

from cloudrender.scene.base import DefaultType, Section
from cloudrender.scene.sequences import FileSequence
from cloudrender.scene.spelling.units import Quantity
from cloudrender.scene.track import Track

_TIGHTEST = {"ge": max, "gt": max, "le": min, "lt": min, "min_length": max, "max_length": min}


@dataclass(frozen=True)
class Form:
    """One of the types that a key accepts, with the annotations around it."""

    type: Any
    notes: tuple[Any, ...]

    @property
    def readers(self) -> list[Any]:
        """The functions that see the value as it was written."""
        return [note.func for note in self.notes if isinstance(note, BeforeValidator)]

    @property
    def quantity(self) -> Quantity | None:
        owners = (getattr(reader, "__self__", None) for reader in self.readers)
        return next((owner for owner in owners if isinstance(owner, Quantity)), None)

    @property
    def bounds(self) -> dict[str, float]:
        """The tightest of each kind, by pydantic's name for it."""
        found = {name: [getattr(note, name) for note in self.notes if hasattr(note, name)] for name in _TIGHTEST}
        return {name: _TIGHTEST[name](bounds) for name, bounds in found.items() if bounds}

    @property
    def is_section(self) -> bool:
        return isinstance(self.type, type) and issubclass(self.type, Section)


def _forms(annotation: Any, notes: tuple[Any, ...]) -> Iterator[Form]:
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        inner = [part for note in arguments[1:] for part in (note.metadata if isinstance(note, FieldInfo) else [note])]
        yield from _forms(arguments[0], (*inner, *notes))
    elif origin in (Union, UnionType):
        for member in arguments:
            yield from _forms(member, notes)
    else:
        yield Form(annotation, notes)


class Shape:
    def __init__(self, annotation: Any) -> None:
        forms = list(_forms(annotation, ()))
        self.optional = any(form.type is NoneType for form in forms)
        self.forms = [form for form in forms if form.type not in (NoneType, FileSequence)]  # written as a path
        self.sections: list[type[Section]] = [form.type for form in self.forms if form.is_section]
        self.words = [word for form in self.forms if get_origin(form.type) is Literal for word in get_args(form.type)]
        self.types = {
            word: section
            for section in self.sections
            if "type" in section.model_fields
            for word in Shape(section.model_fields["type"].annotation).words
        }
        """The members of a union on `type`."""
        defaults = (reader.name for form in self.forms for reader in form.readers if isinstance(reader, DefaultType))
        self.default_type = next(defaults, None)

    def has(self, kind: type) -> bool:
        return any((get_origin(form.type) or form.type) is kind for form in self.forms)

    @property
    def at_one_time(self) -> "Shape":
        """What one keyframe holds, or this shape if it cannot be keyframed."""
        return next((Shape(get_args(form.type)[0]) for form in self.forms if get_origin(form.type) is Track), self)

    @property
    def quantity(self) -> Quantity | None:
        return next((form.quantity for form in self.at_one_time.forms), None)

    def item(self, index: int) -> "Shape":
        """What is expected at a position in a list."""
        for form in self.at_one_time.forms:
            items = [item for item in get_args(form.type) if item is not ...]
            if get_origin(form.type) in (tuple, list) and items:
                return Shape(items[min(index, len(items) - 1)])
        return ANYTHING


ANYTHING = Shape(Any)


@dataclass(frozen=True)
class Key:
    name: str
    field: FieldInfo
    shape: Shape
    description: str


@cache
def keys_of(section: type[Section]) -> dict[str, Key]:
    """A section's keys, by their folded names."""
    keys = [
        Key(field.alias or name, field, Shape(field.rebuild_annotation()), _description(section, name))
        for name, field in section.model_fields.items()
    ]
    return {fold(key.name): key for key in keys}


def _description(section: type[Section], name: str) -> str:
    """A section that only changes a key's default keeps its parent's words."""
    fields = (parent.model_fields.get(name) for parent in section.__mro__ if issubclass(parent, Section))
    return " ".join(next((field.description for field in fields if field and field.description), "").split())


def sections_below(section: type[Section], path: str = "") -> Iterator[tuple[str, type[Section]]]:
    """A section and all that it can hold, each with its dotted path, parents first."""
    yield path, section
    for key in keys_of(section).values():
        for shape, suffix in ((key.shape, ""), (key.shape.item(0), "[]")):
            for child in shape.sections:
                yield from sections_below(child, f"{path}.{key.name}{suffix}".lstrip("."))


def fold(word: str) -> str:
    """What is left of a key or a word without letter case, separators and national spelling."""
    word = unicodedata.normalize("NFKC", word).strip().lower()
    if not word[:1].isalpha():
        return word
    for written, folded in (("_", ""), ("-", ""), (" ", ""), ("colour", "color"), ("centre", "center")):
        word = word.replace(written, folded)
    return word
