import json

import numpy as np
import pytest

from cloudrender.errors import InputError
from cloudrender.regression.references import Origin, Reference
from cloudrender.tolerance import Tolerance

ORIGIN = Origin("llvmpipe 1", "aaaa", "1.0")


@pytest.fixture
def reference(tmp_path, sky):
    reference = Reference(tmp_path / "0001")
    assert reference.update("", sky, ORIGIN, Tolerance()).outcome.status == "updated"
    return reference


def check(reference, pixels, origin=ORIGIN):
    return reference.check("", pixels, origin, Tolerance(), "update").outcome


def test_the_record_is_versioned(reference, tmp_path):
    record = json.loads((tmp_path / "0001.json").read_text())
    assert record == {"version": 1, "renderer": "llvmpipe 1", "scene": "aaaa", "cloudrender": "1.0"}


@pytest.mark.parametrize(
    ("origin", "difference"),
    [
        (Origin("llvmpipe 2", "aaaa", "1.0"), "the renderer was llvmpipe 1, now llvmpipe 2"),
        (Origin("llvmpipe 1", "bbbb", "1.0"), "the scene's fingerprint was aaaa, now bbbb"),
        (Origin("llvmpipe 1", "aaaa", "1.1"), "cloudrender's version was 1.0, now 1.1"),
    ],
)
def test_another_origin_explains_a_failure_but_is_not_one(reference, sky, patched, origin, difference):
    assert check(reference, sky, origin).status == "passed"
    notes = check(reference, patched, origin).notes
    assert [note for note in notes if note.startswith("Differs")] == [f"Differs from the reference: {difference}."]


def test_update_leaves_a_passing_reference_alone(reference, tmp_path, sky):
    before = {file: file.read_bytes() for file in tmp_path.iterdir()}
    sky[0, 0, 0] += 1
    assert reference.update("", sky, Origin("other"), Tolerance()).outcome.status == "passed"
    assert {file: file.read_bytes() for file in tmp_path.iterdir()} == before


@pytest.mark.parametrize(("file", "status"), [("0001.png", "error"), ("0001.json", "passed")])
def test_update_mends_a_damaged_file(reference, tmp_path, sky, file, status):
    good = (tmp_path / file).read_bytes()
    (tmp_path / file).write_text("<<<<<<< HEAD")
    assert check(reference, sky).status == status
    reference.update("", sky, ORIGIN, Tolerance())
    assert (tmp_path / file).read_bytes() == good


def test_a_change_of_encoding_leaves_one_picture(reference, tmp_path, sky):
    reference.update("", np.float32(sky), ORIGIN, Tolerance())
    assert sorted(file.name for file in tmp_path.iterdir()) == ["0001.exr", "0001.json"]


def test_nan_is_never_stored(reference, sky):
    assert reference.update("", np.full((4, 4, 3), np.nan), ORIGIN, Tolerance()).outcome.status == "failed"
    assert check(reference, sky).status == "passed"


def test_a_newer_format_is_not_overwritten(reference, tmp_path, patched):
    (tmp_path / "0001.json").write_text('{"version": 2}')
    with pytest.raises(InputError, match="Upgrade cloudrender"):
        reference.update("", patched, ORIGIN, Tolerance())
