"""What every section of a scene is built from."""

from collections.abc import Mapping
from typing import Any

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field


class Section(BaseModel):
    """A frozen group of keys. The docstring under each attribute is its entry in the reference."""

    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        validate_default=True,
        use_attribute_docstrings=True,
        allow_inf_nan=False,
        defer_build=True,
    )


def default(as_written: object, **constraints: Any) -> Any:
    """A default in the form that a scene file would give it: `default(0.35)`, `default("#ff8800")`, `default({})`."""
    return Field(default=as_written, **constraints)


def default_type(name: str) -> BeforeValidator:
    """Annotates a union on `type`: `type` may be left out, and a bare word stands for `{type: word}`."""

    def with_type(value: object) -> object:
        if isinstance(value, str):
            return {"type": value}
        return {"type": name, **value} if isinstance(value, Mapping) else value

    return BeforeValidator(with_type)
