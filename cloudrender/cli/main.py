"""The `cloudrender` command: its subcommands, and how failures become exit statuses."""

import sys

import typer

from cloudrender.cli.check import check
from cloudrender.cli.render import render
from cloudrender.errors import CloudrenderError

app = typer.Typer(
    help="Render clouds and skies from a YAML scene.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for command in (render, check):
    app.command()(command)


def main() -> None:
    try:
        app(prog_name="cloudrender")
    except CloudrenderError as error:
        print(error, file=sys.stderr)
        sys.exit(error.exit_status)
