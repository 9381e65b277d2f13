"""Remakes the library from its recipes. It needs the `simulate` extra, and goes on from where it stopped."""

import hashlib
import io
import json
import zipfile
from pathlib import Path
from typing import Annotated, Any

import typer

from cloudrender.batch.progress import choose_progress
from cloudrender.library.archive import FORMAT, Run, entries_digest, entry_path
from cloudrender.library.noise import pack_eddies, pack_grain
from cloudrender.library.packing import Cut, pack
from cloudrender.library.territories import pack_territories
from cloudrender.library.turrets import Carving
from cloudrender.output.atomic import write_bytes
from cloudrender.resources import LIBRARY_INDEX
from cloudrender.simulation.recipe import load_recipe
from cloudrender.simulation.run import run_simulation
from cloudrender.simulation.sequence import Sequence

RECIPES = Path(__file__).with_name("recipes")
_STORM = Cut(
    "storm", (7, 71), 64, 0.26, 4, drying_g_per_kg=0.2, carving=Carving(1.5, (0.2, 0.2), (4.2, 2.1), 6, (0.5, 0.72))
)
CUTS = {
    "cumulus": Cut("heaps", (20, 64), 48, 0.28, 1.1, carving=Carving(1.4, (0.6, 3.5), (5.5, 3.2, 1.7), 1.8)),
    "congestus": Cut(
        "heaps", (14, 80), 64, 0.3, 2, drying_g_per_kg=1.8, carving=Carving(1.8, (0, 7), (8, 4.2, 2.1), 3)
    ),
    "storm": _STORM,
    "anvil": _STORM,
    "cells": Cut("sheet", levels=(11, 20), slices=16, form_step=0.7, speed_step_m_per_s=0.4),
    "billows": Cut("sheet", levels=(11, 21), slices=16, form_step=0.7, speed_step_m_per_s=0.4),
    "deck": Cut("sheet", levels=(13, 30), slices=16, form_step=0.6, speed_step_m_per_s=0.7),
}
NOISES = {"eddies": pack_eddies, "grain": pack_grain}


def main(
    names: Annotated[list[str] | None, typer.Argument(help=f"By default all: {' '.join([*CUTS, *NOISES])}.")] = None,
    runs: Annotated[Path, typer.Option(help="Where the simulations are kept.")] = Path("renders/simulations"),
) -> None:
    for name in names or [*NOISES, *CUTS]:
        if name in NOISES:
            _store(name, *NOISES[name]())
        elif name in CUTS:
            sequence = Sequence(runs / name, load_recipe(RECIPES / f"{name}.yaml"))
            run_simulation(sequence, False, choose_progress("auto"), name)
            layout, members = pack(sequence, CUTS[name])
            _store(name, layout, members)
            if name == "congestus":
                _store("territories", *pack_territories(Run(name, **layout)))
        else:
            raise typer.BadParameter(f"{name} is not one of {', '.join([*CUTS, *NOISES])}")


def _store(name: str, layout: dict[str, Any], members: dict[str, bytes]) -> None:
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as entry:
        for member, data in members.items():
            entry.writestr(zipfile.ZipInfo(member), data)
    write_bytes(entry_path(name), stream.getvalue())
    entries = json.loads(LIBRARY_INDEX.read_bytes())["entries"] if LIBRARY_INDEX.exists() else {}
    entries[name] = {"layout": layout, "sha256": hashlib.sha256(stream.getvalue()).hexdigest()}
    index = {"cloudrender_library": FORMAT, "entries": entries, "sha256": entries_digest(entries)}
    write_bytes(LIBRARY_INDEX, json.dumps(index, indent=1, sort_keys=True).encode() + b"\n")
    print(f"{name}: {stream.tell() / 1e6:.1f} MB")


if __name__ == "__main__":
    typer.run(main)
