"""Assembles a shader from its files, and maps the compiler's messages back to them.

`#include "folder/file.glsl"` reads a file below shaders/, once. `#include NAME` reads the file that the define NAME
names. Includes are resolved before the GLSL preprocessor runs, so none may stand inside an `#if`.

`#each LINE` repeats the line for each of MEDIUM_COUNT media, with `medium_` renamed to `medium0_`, `medium1_` and so
on, and `MEDIUM_` alike. If the line is an include, every file below it that holds such a name is copied too.
"""

import functools
import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from cloudrender.resources import SHADERS

Defines = Mapping[str, bool | int | float | str]

_INCLUDE = re.compile(r'\s*#include\s+(?:"([^"]+)"|(\w+))')
_EACH = re.compile(r"\s*#each\s(.*)")
_MEDIUM_NAME = re.compile(r"(medium|MEDIUM)_")
_LINE_IN_LOG = re.compile(r"\b0[:(](\d+)(?:\)|\(\d+\))?")  # Mesa writes 0:12(3), NVIDIA 0(12)


@dataclass(frozen=True)
class Source:
    text: str
    origins: tuple[str, ...]
    """`file:line` for each line of `text`."""

    def locate(self, log: str) -> str:
        return _LINE_IN_LOG.sub(lambda found: self.origins[min(int(found[1]), len(self.origins)) - 1], log)


def assemble(name: str | Path, defines: Defines) -> Source:
    """`name` is below shaders/, or an absolute path."""
    lines: list[tuple[str, str]] = []
    _expand(str(name), defines, set(), lines)
    body = "\n".join(text for text, _ in lines)
    # Unused defines are left out, so that scenes share compiled programs.
    words = set(re.findall(r"\w+", body))
    head = ["#version 430 core"]
    head += [f"#define {key} {_literal(defines[key])}" for key in sorted(defines) if key in words]
    return Source("\n".join([*head, body, ""]), (*["<defines>"] * len(head), *(origin for _, origin in lines)))


def for_medium(text: str, index: int) -> str:
    """What `#each` makes of a name, or of any text."""
    return _MEDIUM_NAME.sub(rf"\g<1>{index}_", text)


def _expand(
    name: str, defines: Defines, seen: set[tuple[str, ...]], lines: list[tuple[str, str]], medium: int | None = None
) -> None:
    code = _read(name) if medium is None else tuple(for_medium(text, medium) for text in _read(name))
    if code in seen:
        return
    seen.add(code)
    open_conditions = 0
    for number, written in enumerate(code, 1):
        directive = written.lstrip()
        open_conditions += directive.startswith("#if") - directive.startswith("#endif")
        copies = [(written, medium)]
        if each := _EACH.match(written):
            copies = [(for_medium(each[1], index), index) for index in range(int(defines["MEDIUM_COUNT"]))]
        for text, index in copies:
            if found := _INCLUDE.match(text):
                if open_conditions:
                    raise ValueError(f"{name}:{number}: #include inside #if; choose the file with `#include NAME`")
                _expand(found[1] or str(defines[found[2]]), defines, seen, lines, index)
            else:
                lines.append((text, f"{name}:{number}"))


@functools.cache
def _read(name: str) -> tuple[str, ...]:
    """Without comments: some drivers reject non-ASCII ones."""
    return tuple(text.partition("//")[0] for text in (SHADERS / name).read_text(encoding="utf-8").splitlines())


def _literal(value: bool | int | float | str) -> str:
    return str(int(value)) if isinstance(value, bool) else str(value)
