import fcntl
import json
import os
import signal
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
from PIL import Image

import cloudrender
from cloudrender.cli.main import main

# Every frame has another brightness, and takes milliseconds.
SCENE = """
output: {size: [64, 36], fps: 24, frames: 6}
camera: {exposure: 10}
sky: {model: uniform, luminance: {0: 30, 3: 3000}}
ground: {type: none}
clouds: []
render: {samples: 1}
"""
PIPE_BYTES = 4096


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """An empty working folder but for scene.yaml."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(Path(cloudrender.__file__).parents[1]))
    (tmp_path / "scene.yaml").write_text(SCENE)
    return tmp_path


@pytest.fixture
def cli(monkeypatch, capsys):
    """Run a command in this process, and check its exit status."""

    def run(*arguments, status=0):
        monkeypatch.setattr(sys, "argv", ["cloudrender", *map(str, arguments)])
        handler = signal.getsignal(signal.SIGTERM)
        with pytest.raises(SystemExit) as ended:
            main()
        signal.signal(signal.SIGTERM, handler)
        out, err = capsys.readouterr()
        assert ended.value.code == status, err
        assert "Traceback" not in err
        return SimpleNamespace(out=out, err=err)

    return run


@pytest.fixture
def render(cli):
    """Render scene.yaml. The result lists the frames that were rendered, and the notes."""

    def run(output, *options, status=0):
        result = cli("render", "scene.yaml", "-o", output, "--progress=json", *options, status=status)
        result.events = [json.loads(line) for line in result.out.splitlines()]
        result.frames = [event["frame"] for event in result.events if event["event"] == "frame"]
        result.notes = "\n".join(event["message"] for event in result.events if event["event"] == "note")
        return result

    return run


@pytest.fixture
def under_way():
    """Start a render in another process, and return once it has stored three frames.

    Its progress goes to a small pipe, which stalls it before frame 55 until `finish` reads on. So a test's blow always
    lands in the middle of a longer clip, however fast or busy the machine.
    """
    processes = []

    def start(output, *options):
        reader, writer = os.pipe()
        fcntl.fcntl(writer, fcntl.F_SETPIPE_SZ, PIPE_BYTES)
        process = subprocess.Popen(
            [sys.executable, "-m", "cloudrender", "render", "scene.yaml", "-o", output, "--progress=json", *options],
            stdout=writer,
            stderr=subprocess.PIPE,
            text=True,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a background shell ignores it
        )
        processes.append(process)
        os.close(writer)
        events = os.fdopen(reader, "rb", buffering=0)
        frames = 0
        while frames < 3:
            line = events.readline()
            assert line, process.stderr.read()
            frames += json.loads(line)["event"] == "frame"

        def finish():
            with events:
                events.read()
            err = process.communicate(timeout=120)[1]
            assert "Traceback" not in err, err
            return SimpleNamespace(status=process.returncode, err=err)

        process.finish = finish
        return process

    yield start
    for process in processes:
        process.kill()
        process.wait()


@pytest.fixture
def with_asset(folder):
    """Make scene.yaml read a file. The result changes that file."""
    (folder / "scene.yaml").write_text(SCENE + "plate: {image: plate.png}")

    def paint(colour):
        plate = Image.new("RGBA", (64, 36))
        plate.paste(colour, (0, 20, 64, 36))
        plate.save(folder / "plate.png")

    paint("green")
    return paint
