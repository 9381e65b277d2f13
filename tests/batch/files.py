"""Looks at what a run left on disk."""

from pathlib import Path

LONG = "--set=output.frames=64"


def contents(folder):
    """Every file below `folder`, hidden ones too."""
    return {str(path.relative_to(folder)): path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}


def names(folder="."):
    return sorted(path.name for path in Path(folder).iterdir())
