"""`cloudrender compare`."""

from pathlib import Path
from typing import Annotated

import typer

from cloudrender.cli.report_options import Html, Json, Junit, Overwrite
from cloudrender.errors import InputError
from cloudrender.tolerance import Tolerance


def compare(
    expected: Annotated[Path, typer.Argument(metavar="EXPECTED", help="An image, a folder or a video.")],
    actual: Annotated[Path, typer.Argument(metavar="ACTUAL", help="The one to judge.")],
    mean: Annotated[float, typer.Option(metavar="LIMIT", help="The most mean FLIP that passes.")] = Tolerance.mean,
    local: Annotated[float, typer.Option(metavar="LIMIT", help="The same for any 8x8 window.")] = Tolerance.local,
    exact: Annotated[bool, typer.Option("--exact", help="Every value must be equal.")] = False,
    error_map: Annotated[
        Path | None,
        typer.Option(metavar="PATH", help="A .png for the worst picture's FLIP map, or a folder for each failure's."),
    ] = None,
    html: Html = None,
    junit: Junit = None,
    json: Json = None,
    overwrite: Overwrite = False,
) -> None:
    """Compare two images, folders or videos. Exits with 1 if they differ."""
    from cloudrender.regression.pairing import compare_paths, left_out
    from cloudrender.regression.reporting import Reporter

    if error_map and any(error_map.resolve().is_relative_to(side.resolve()) for side in (expected, actual)):
        raise InputError(f"--error-map {error_map} is among the pictures to compare. Put it somewhere else.")
    comparisons = compare_paths(expected, actual, Tolerance(mean, local, exact))
    reporter = Reporter(f"cloudrender compare {expected} {actual}", html, junit, json, error_map, overwrite)
    raise typer.Exit(reporter.run(comparisons, print_passes=False, notes=left_out(expected, actual)))
