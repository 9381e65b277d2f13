"""`cloudrender test`."""

import shlex
from pathlib import Path
from typing import Annotated

import typer

from cloudrender.cli.options import DEFAULT_FOLDER, DeviceIndex, Overrides
from cloudrender.cli.report_options import Html, Json, Junit, Overwrite


def test(
    paths: Annotated[list[Path], typer.Argument(metavar="PATH...", help="Scenes, or folders to search for them.")],
    update: Annotated[bool, typer.Option("--update", help="Write the references that are missing or fail.")] = False,
    references: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Keep references here, not in references/ beside each scene.")
    ] = None,
    overrides: Overrides = None,
    device: DeviceIndex = None,
    gpu_filtering: Annotated[
        bool, typer.Option("--gpu-filtering", help="Round texture filtering to 8 bits, as a GPU does.")
    ] = False,
    html: Html = DEFAULT_FOLDER / "test-report.html",
    junit: Junit = None,
    json: Json = None,
    overwrite: Overwrite = False,
) -> None:
    """Render scenes small and compare with stored references. Exits with 1 if they differ."""
    from cloudrender.regression.reporting import Reporter
    from cloudrender.regression.suite import Suite, find_scenes

    settings = [("--references", references), ("--device", device), *(("--set", item) for item in overrides or [])]
    options = [f"{flag}={value}" for flag, value in settings if value is not None]
    command = shlex.join(["cloudrender", "test", *map(str, paths), *options])
    suite = Suite(find_scenes(paths), update, f"{command} --update", references, overrides or [], device, gpu_filtering)
    reporter = Reporter(command, html, junit, json, overwrite=overwrite)
    raise typer.Exit(reporter.run(suite.run(), print_passes=True, await_headline=suite.has_other_releases()))
