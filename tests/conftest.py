import json
import sys
from dataclasses import dataclass

import pytest

from cloudrender.cli.main import main
from cloudrender.gl.gpu import Gpu


@pytest.fixture
def gpu():
    made = Gpu()
    yield made
    made.release()


@dataclass
class Run:
    status: int
    out: str
    err: str

    @property
    def results(self):
        return json.loads(self.out)["results"]


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """The command line, in this process and in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["cloudrender", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            main()
        return Run(stop.value.code or 0, *capsys.readouterr())

    return run
