"""Leaves each shader variant that runs in the folder that CLOUDRENDER_SHADER_LOG names, for .ci/check-shaders."""

import hashlib
import json
import os
import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path

from cloudrender.errors import CloudrenderError
from cloudrender.gl.source import Source
from cloudrender.output.atomic import write_bytes

_FORMAT = 1
_UNIFORM = re.compile(r"\buniform\b([^;{]*);")


class Audit:
    def __init__(self, folder: Path, name: str, source: Source) -> None:
        self._folder, self._name, self._source = folder, name, source
        self._declared = set(re.findall(r"\w+", " ".join(_UNIFORM.findall(source.text))))
        self._seen: set[frozenset[str]] = set()

    @classmethod
    def if_asked(cls, name: str, source: Source) -> "Audit | None":
        folder = os.environ.get("CLOUDRENDER_SHADER_LOG")
        return cls(Path(folder), name, source) if folder and not Path(name).is_absolute() else None  # ours only

    def note(self, inputs: Iterable[str]) -> None:
        """Record a draw, unless one has been recorded that was given the same uniforms."""
        given = frozenset(self._declared.intersection(re.split(r"\W", key)[0] for key in inputs))
        if given not in self._seen:
            self._seen.add(given)
            record = {"version": _FORMAT, "name": self._name, "given": sorted(given), **asdict(self._source)}
            data = json.dumps(record).encode()
            path = self._folder / f"{hashlib.sha256(data).hexdigest()[:16]}.json"
            with suppress(CloudrenderError):  # a render does not fail for its log
                if not path.exists():
                    write_bytes(path, data)
