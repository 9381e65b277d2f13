from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from cloudrender.resources import SCENES
from cloudrender.scene.identity import fingerprint
from cloudrender.scene.load import load_scene


@pytest.mark.parametrize("example", sorted(SCENES.glob("*.yaml")), ids=lambda path: path.stem)
def test_new_copies_all_that_an_example_needs(cli, example):
    cli("new", example.stem, "-o", "work/mine.yaml")
    assert fingerprint(load_scene("work/mine.yaml")) == fingerprint(load_scene(example))


def test_new_lists_suggests_and_keeps_edits(cli):
    assert "cumulus-timelapse" in cli("new").out
    assert "Did you mean cumulus-timelapse?" in cli("new", "cumulus-timelaps", status=2).err
    cli("new", "cumulus-timelapse")
    Path("cumulus-timelapse.yaml").write_text("clouds: []")
    cli("new", "cumulus-timelapse", status=2)
    assert Path("cumulus-timelapse.yaml").read_text() == "clouds: []"


def test_preview_runs_from_the_first_frame_to_the_last(cli, render):
    cli("preview", "scene.yaml", "--count=4")
    sheet = np.asarray(Image.open("renders/scene.preview.png"))
    render("a.#.png", "--quality=draft")
    assert np.array_equal(sheet[6:42, 6:70], Image.open("a.1.png"))
    assert np.array_equal(sheet[66:102, 76:140], Image.open("a.6.png"))
