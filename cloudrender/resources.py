"""Where the shipped shaders, scenes and clouds are, in a wheel or in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent


def _folder(name: str) -> Path:
    installed = _PACKAGE / f"_{name}"
    return installed if installed.is_dir() else _PACKAGE.parent / name


SHADERS = _folder("shaders")
SCENES = _folder("scenes")
LIBRARY_INDEX = _PACKAGE / "library" / "clouds" / "index.json"
