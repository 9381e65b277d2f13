"""Runs a script in Blender's Python, which pins a numpy older than ours and so lives in an environment of its own."""

import argparse
import subprocess
from pathlib import Path

SETUP = "python3.11 -m venv blender && blender/bin/pip install bpy"


def add_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("python", type=Path, help=f"an interpreter that can import bpy, as after: {SETUP}")


def run(python: Path, script: str, *arguments: object) -> None:
    """`script` lies in in_blender/."""
    command = [str(python), str(Path(__file__).parent / "in_blender" / script), *map(str, arguments)]
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
