"""Assembles a shader from its files, and maps the compiler's messages back to them.

`#include "folder/file.glsl"` reads a file below shaders/, once. `#include NAME` reads the file that the define NAME
names. Includes are resolved before the GLSL preprocessor runs, so none may stand inside an `#if`.
"""

import functools
import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from cloudrender.resources import SHADERS

Defines = Mapping[str, bool | int | float | str]

_INCLUDE = re.compile(r'\s*#include\s+(?:"([^"]+)"|(\w+))')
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


def _expand(name: str, defines: Defines, seen: set[str], lines: list[tuple[str, str]]) -> None:
    if name in seen:
        return
    seen.add(name)
    open_conditions = 0
    for number, text in enumerate(_read(name), 1):
        directive = text.lstrip()
        open_conditions += directive.startswith("#if") - directive.startswith("#endif")
        if found := _INCLUDE.match(text):
            if open_conditions:
                raise ValueError(f"{name}:{number}: #include inside #if; choose the file with `#include NAME`")
            _expand(found[1] or str(defines[found[2]]), defines, seen, lines)
        else:
            lines.append((text.partition("//")[0], f"{name}:{number}"))  # some drivers reject non-ASCII comments


@functools.cache
def _read(name: str) -> list[str]:
    return (SHADERS / name).read_text(encoding="utf-8").splitlines()


def _literal(value: bool | int | float | str) -> str:
    return str(int(value)) if isinstance(value, bool) else str(value)
