"""`cloudrender simulate`."""

from importlib.util import find_spec
from pathlib import Path
from typing import Annotated, Literal

import typer

from cloudrender.cli.failures import EXPECTED, as_failure
from cloudrender.errors import MachineError


def simulate(
    recipe: Annotated[Path, typer.Argument(metavar="RECIPE", help="A YAML recipe.", show_default=False)],
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="DIR", help="By default under renders/, named after the recipe."),
    ] = None,
    overrides: Annotated[
        list[str] | None, typer.Option("--set", metavar="KEY=VALUE", help="Change a key of the recipe. Repeatable.")
    ] = None,
    restart: Annotated[bool, typer.Option("--restart", help="Replace the simulation that is in DIR.")] = False,
    progress: Annotated[
        Literal["auto", "bar", "plain", "json", "none"], typer.Option(help="json writes one object a line to stdout.")
    ] = "auto",
) -> None:
    """Simulate moist air, and write its clouds as a volume sequence.

    If a run stops, the same command goes on from there.
    """
    from cloudrender.batch.progress import choose_progress
    from cloudrender.cli.options import DEFAULT_FOLDER
    from cloudrender.simulation.recipe import load_recipe
    from cloudrender.simulation.sequence import Sequence

    shown = choose_progress(progress)
    try:
        sequence = Sequence(output or DEFAULT_FOLDER / recipe.stem, load_recipe(recipe, tuple(overrides or ())))
        if not (find_spec("numba") and find_spec("scipy")):
            raise MachineError("Simulating needs the `simulate` extra: in a clone, run `pip install '.[simulate]'`.")
        from cloudrender.simulation.run import run_simulation

        run_simulation(sequence, restart, shown, str(recipe))
    except EXPECTED as error:
        failure = as_failure(error)
        shown.close()
        shown.fail(str(failure), failure.exit_status)
        if shown.done and isinstance(error, KeyboardInterrupt):
            failure.add_note("The same command goes on from the last checkpoint.")
        raise failure from None
    finally:
        shown.close()
