"""How a reader refuses a file."""

from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path
from typing import Any

from cloudrender.errors import InputError


class BadFile(InputError, ValueError):
    """As a ValueError it gets a line and a key while a scene loads; later it ends the command like any bad input."""

    @classmethod
    def at(cls, path: Path, problem: str) -> "BadFile":
        return cls(f"{path} {problem}")


@contextmanager
def reading(path: Path, kind: str, remedy: str, *errors: type[Exception]) -> Iterator[None]:
    """Reports what a library raises over a damaged file."""
    errors = (OSError, ValueError, *errors)
    try:
        yield
    except BadFile:
        raise
    except errors as error:
        cause = getattr(error, "strerror", None) or error.__cause__ or error
        raise BadFile.at(path, f"is damaged, or is no {kind} ({str(cause)[:200]}); {remedy}") from None


def optional_library(module: str, extra: str, path: Path) -> Any:
    try:
        return import_module(module)
    except ImportError:
        problem = f"needs {module}: install cloudrender with its `{extra}` extra, as in pip install '.[{extra}]'"
        raise BadFile.at(path, problem) from None
