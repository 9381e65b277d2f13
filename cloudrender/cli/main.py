"""The `cloudrender` command: its subcommands, and how failures become exit statuses."""

import atexit
import gc
import io
import signal
import sys
import traceback
from typing import Annotated

import typer

import cloudrender
from cloudrender.cli.check import check, schema
from cloudrender.cli.compare import compare
from cloudrender.cli.encode import encode
from cloudrender.cli.export import export
from cloudrender.cli.failures import EXPECTED, as_failure
from cloudrender.cli.info import info
from cloudrender.cli.new import new
from cloudrender.cli.preview import preview
from cloudrender.cli.render import render
from cloudrender.cli.simulate import simulate
from cloudrender.cli.test import test
from cloudrender.errors import CloudrenderError

_OBJECTS_BETWEEN_COLLECTIONS = 200_000

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,  # importing rich would double the time that `--help` takes
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 120},
)
for command in (render, check, preview, new, encode, export, compare, test, simulate, info, schema):
    app.command()(command)


def _show_version(asked: bool) -> None:
    if asked:
        print(f"cloudrender {cloudrender.__version__}")
        raise typer.Exit


@app.callback()
def _top(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version and exit.")
    ] = False,
) -> None:
    """Render clouds and skies from a YAML scene."""


def main() -> None:
    if sys.argv[1:2] == ["check"]:  # a quarter of its time would go on collecting what imports never free
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
        atexit.register(gc.freeze)
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # how farm managers stop a job
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # file names that the terminal's encoding lacks
    try:
        app(prog_name="cloudrender")
    except EXPECTED as error:
        failure = as_failure(error)
        print(failure, *getattr(failure, "__notes__", []), sep="\n", file=sys.stderr)
        sys.exit(failure.exit_status)
    except Exception:
        # Python's own status would be 1, which means that images differ.
        traceback.print_exc()
        print("This is a fault in cloudrender. Please report it, with the scene.", file=sys.stderr)
        sys.exit(CloudrenderError.exit_status)
