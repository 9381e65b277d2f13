"""Files that a scene names."""

from pathlib import Path

from pydantic import ValidationInfo


def find_asset(written: object, info: ValidationInfo) -> Path:
    path = (Path((info.context or {}).get("folder", ".")) / str(written)).resolve()
    if not path.is_file():
        raise ValueError(f"there is no file {path}")
    return path
