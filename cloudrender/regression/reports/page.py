"""One HTML page that needs no other file and no network."""

import base64
from pathlib import Path

import jinja2

from cloudrender.regression.previews import ERROR_COLOURS
from cloudrender.regression.reports import GENERATOR
from cloudrender.regression.reports.text import decibels, printable
from cloudrender.regression.results import Results


def html_report(results: Results) -> str:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(data_url=_data_url, decibels=decibels)
    template = environment.get_template("page.html")
    return printable(template.render(results=results, generator=GENERATOR, error_colours=ERROR_COLOURS))


def _data_url(png: bytes) -> str:
    return f"data:image/png;base64,{base64.b64encode(png).decode()}"
