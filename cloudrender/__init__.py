"""An offline renderer of clouds and skies."""

from importlib import import_module
from typing import TYPE_CHECKING

from cloudrender.errors import CloudrenderError, InputError, MachineError

if TYPE_CHECKING:
    from cloudrender.api import render_frame, render_frames
    from cloudrender.scene.load import load_scene, scene_from_mapping
    from cloudrender.scene.model import Scene

__version__ = "0.2.0"
__all__ = [
    "CloudrenderError",
    "InputError",
    "MachineError",
    "Scene",
    "__version__",
    "load_scene",
    "render_frame",
    "render_frames",
    "scene_from_mapping",
]

# Imported on first use, because `--help` and the pytest plugin import this package too.
_HOMES = {
    "Scene": "scene.model",
    "load_scene": "scene.load",
    "render_frame": "api",
    "render_frames": "api",
    "scene_from_mapping": "scene.load",
}

if not TYPE_CHECKING:  # or type checkers would accept any name

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return list(__all__)
