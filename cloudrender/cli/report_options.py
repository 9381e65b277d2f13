"""The options that `compare` and `test` share."""

from pathlib import Path
from typing import Annotated

import typer

Html = Annotated[Path | None, typer.Option("--html", metavar="FILE", help="Write a self-contained HTML report.")]
Junit = Annotated[Path | None, typer.Option("--junit", metavar="FILE", help="Write JUnit XML.")]
Json = Annotated[Path | None, typer.Option("--json", metavar="FILE", help="Write JSON; - is standard output.")]
Overwrite = Annotated[bool, typer.Option("--overwrite", help="Let a report replace a file that is not a report.")]
