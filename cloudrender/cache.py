"""A disk cache of baked arrays. Entries are checksummed and replaced atomically, so runs can share it."""

import contextlib
import hashlib
import io
import os
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

_MAGIC = b"cloudrender cache 1\n"
_DIGEST_BYTES = hashlib.sha256().digest_size


def cache_folder() -> Path:
    if chosen := os.environ.get("CLOUDRENDER_CACHE"):
        return Path(chosen)
    return Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")) / "cloudrender"


def cached_array(name: str, recipe: str, bake: Callable[[], NDArray[Any]]) -> NDArray[Any]:
    """Return what `bake` makes. `recipe` must hold everything that decides the result."""
    path = cache_folder() / f"{name}-{hashlib.sha256(recipe.encode()).hexdigest()[:16]}.bin"
    array = _read(path)
    if array is None:
        array = bake()
        with contextlib.suppress(OSError):  # a full or read-only cache only costs time
            _write(path, array)
    return array


def _read(path: Path) -> NDArray[Any] | None:
    try:
        stored = path.read_bytes()
    except OSError:
        return None
    body = stored[len(_MAGIC) + _DIGEST_BYTES :]
    if not stored.startswith(_MAGIC + hashlib.sha256(body).digest()):
        return None
    return np.asarray(np.load(io.BytesIO(body), allow_pickle=False))


def _write(path: Path, array: NDArray[Any]) -> None:
    stream = io.BytesIO()
    np.save(stream, array, allow_pickle=False)
    body = stream.getvalue()
    path.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=path.parent) as folder:
        partial = Path(folder) / path.name
        partial.write_bytes(_MAGIC + hashlib.sha256(body).digest() + body)
        partial.replace(path)
