"""`cloudrender new`."""

import difflib
import shlex
from pathlib import Path
from typing import Annotated

import typer

from cloudrender.errors import InputError
from cloudrender.resources import SCENES


def new(
    name: Annotated[str | None, typer.Argument(metavar="[NAME]", help="An example. Leave out to list them.")] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="OUT", help="A .yaml or a folder; by default NAME.yaml.")
    ] = None,
    overwrite: Annotated[bool, typer.Option("--overwrite", help="Replace files that are in the way.")] = False,
) -> None:
    """Start a scene from one of the examples."""
    examples = {path.stem: path for path in sorted(SCENES.glob("*.yaml"))}
    if name is None:
        for stem, path in examples.items():
            print(f"{stem:20} {_opening_comment(path)}")
        return
    example = examples.get(name.lower().removesuffix(".yaml"))
    if example is None:
        guess = "".join(f" Did you mean {close}?" for close in difflib.get_close_matches(name.lower(), examples, 1))
        raise InputError(
            f"There is no example {name!r}.{guess} Choose from {', '.join(examples)}; -o gives your copy its name."
        )
    target = output if output and output.suffix.lower() in (".yaml", ".yml") else (output or Path()) / example.name
    _copy_scene(example, target, overwrite)
    print(f"Wrote {target}. See it with: {shlex.join(['cloudrender', 'preview', str(target)])}")


def _opening_comment(path: Path) -> str:
    first_line = path.read_text("utf-8").partition("\n")[0]
    return first_line.lstrip("# ") if first_line.startswith("#") else ""


def _copy_scene(example: Path, target: Path, overwrite: bool) -> None:
    """Copy the scene and the files that it reads; if any is in the way, copy none."""
    from cloudrender.output import atomic
    from cloudrender.scene.identity import asset_paths
    from cloudrender.scene.load import load_scene

    assets = asset_paths(load_scene(example))
    contents = {target.parent / asset.relative_to(SCENES.resolve()): asset.read_bytes() for asset in assets}
    contents[target] = example.read_bytes()
    for path, data in contents.items():
        if not overwrite and path.is_file() and path.read_bytes() != data:
            raise InputError(f"{path} exists. Choose another place with -o, or pass --overwrite.")
        atomic.check_writable(path)
    for path, data in contents.items():
        atomic.write_bytes(path, data)
