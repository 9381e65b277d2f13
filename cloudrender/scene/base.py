"""What every section of a scene is built from."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field


class Section(BaseModel):
    # A frozen group of keys. The docstring under each attribute is its entry in the reference.

    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        validate_default=True,
        use_attribute_docstrings=True,
        allow_inf_nan=False,
        defer_build=True,
    )

    RIVALS: ClassVar[tuple[tuple[str, str], ...]] = ()
    """Pairs of keys that say the same thing. One file may give only one; a later file or `--set` ousts the other."""


def default(as_written: object, **constraints: Any) -> Any:
    """A default in the form that a scene file would give it: `default(0.35)`, `default("#ff8800")`, `default({})`."""
    return Field(default=as_written, **constraints)


@dataclass(frozen=True)
class DefaultType:
    name: str

    def __call__(self, written: object) -> object:
        if isinstance(written, str):
            return {"type": written}
        return {"type": self.name, **written} if isinstance(written, Mapping) else written


def default_type(name: str) -> BeforeValidator:
    """Annotates a union on `type`: `type` may be left out, and a bare word stands for `{type: word}`."""
    return BeforeValidator(DefaultType(name))
