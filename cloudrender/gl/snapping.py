"""A test mode in which every filtered fetch lands on 1/256 of a texel, as it does in a GPU's texture units."""

import contextlib
import re
from collections.abc import Iterator
from contextvars import ContextVar

from cloudrender.gl.source import Source, assemble

_FILTERED_FETCH = re.compile(r"\b(texture(?!Size|Query|Gather|Samples)(?:[A-Z]\w*)?)(?=\s*\()")

is_snapping: ContextVar[bool] = ContextVar("is_snapping", default=False)


@contextlib.contextmanager
def snapping(wanted: bool = True) -> Iterator[None]:
    """Applies to each `Gpu` that is made in the block."""
    token = is_snapping.set(wanted)
    try:
        yield
    finally:
        is_snapping.reset(token)


def snapped(source: Source) -> Source:
    """A kind of fetch that common/snapped.glsl lacks fails to compile, so none can slip through."""
    wrappers = assemble("common/snapped.glsl", {})
    body = _FILTERED_FETCH.sub(r"snapped_\1", source.text).splitlines()
    # An #extension must come before any function.
    head = max(number for number, line in enumerate(body, 1) if line.lstrip().startswith(("#version", "#extension")))
    lines = [*body[:head], *wrappers.text.splitlines()[1:], *body[head:]]
    origins = (*source.origins[:head], *wrappers.origins[1 : wrappers.text.count("\n")], *source.origins[head:])
    return Source("\n".join([*lines, ""]), origins)
