"""The shipped clouds, and how they are packed."""

import shutil

import numpy as np
import pytest

from cloudrender import resources
from cloudrender.errors import MachineError
from cloudrender.library import archive
from cloudrender.library.codec import decode, encode
from cloudrender.library.distance import signed_distance_cells
from cloudrender.output import stamp


@pytest.fixture
def copy(tmp_path, monkeypatch):
    """The library, where a test may spoil it."""
    index = shutil.copytree(resources.LIBRARY_INDEX.parent, tmp_path / "clouds") / "index.json"
    for module in (archive, stamp):
        monkeypatch.setattr(module, "LIBRARY_INDEX", index)
    caches = (archive._index, archive._entry, stamp.code_digest)
    yield [cache.cache_clear() for cache in caches] and index
    for cache in caches:
        cache.cache_clear()


def test_a_packed_volume_comes_back_within_its_step():
    z, y, x = np.mgrid[:16, :24, :32]
    volume = (5 * np.sin(0.3 * x + 0.2 * y) * np.cos(0.4 * z) - 20).astype(np.float32)
    data = encode(volume, 0.1)
    assert np.abs(decode(data, volume.shape, 0.1) - volume).max() < 0.1
    assert len(data) < volume.size / 4


def test_the_distance_to_a_ball_is_true_across_the_box_s_side():
    z, y, x = np.mgrid[:24, :24, :24]
    radii = np.sqrt((z - 12) ** 2 + (y - 12) ** 2 + np.minimum(x, 24 - x) ** 2).astype(np.float32)
    found = signed_distance_cells(6.3**2 - radii**2, 8)
    near = np.abs(6.3 - radii) < 4
    assert found[near] == pytest.approx(6.3 - radii[near], abs=0.5)


def test_the_library_is_within_its_size():
    assert sum(path.stat().st_size for path in resources.LIBRARY_INDEX.parent.iterdir()) < 40e6


@pytest.mark.parametrize("name", ["cumulus", "congestus", "cells", "billows", "deck"])
def test_a_loop_comes_round_with_no_jump(name):
    run = archive.run(name)
    last, first, second = (run.form(snapshot) > 0 for snapshot in (run.snapshots - 1, 0, 1))
    assert np.mean(last != first) < 1.2 * np.mean(first != second)


@pytest.mark.parametrize("harm", ["a changed byte", "cut short", "gone", "a changed index", "no index"])
def test_a_damaged_library_is_named(copy, harm):
    entry = copy.with_name("cells.zip")
    data = entry.read_bytes()
    {
        "a changed byte": lambda: entry.write_bytes(data[:-9000] + bytes([data[-9000] ^ 1]) + data[-8999:]),
        "cut short": lambda: entry.write_bytes(data[:1000]),
        "gone": entry.unlink,
        "a changed index": lambda: copy.write_text(copy.read_text().replace('"slices": 16', '"slices": 32')),
        "no index": copy.unlink,
    }[harm]()
    with pytest.raises(MachineError, match=r"library is damaged: .*(cells\.zip|index\.json).*Install"):
        archive.run("cells").form(0)


def test_the_stamp_covers_the_library(copy):
    shipped = stamp.code_digest()
    copy.write_text(copy.read_text().replace('"sha256": "', '"sha256": "0', 1))
    stamp.code_digest.cache_clear()
    assert stamp.code_digest() != shipped
