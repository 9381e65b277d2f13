import os
from pathlib import Path

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes

from cloudrender.errors import InputError
from cloudrender.formats.vdb.volume import read_vdb_densities, survey_vdb
from cloudrender.formats.vdb.write import write_vdb
from tests.formats.vdb_files import BLOSC, MASK, NONE, ZIP, Grid, text, write

LEAF = (np.random.default_rng(0).integers(-8, 9, (8, 8, 8)) / 8).clip(0)  # exact in 16 bits
FUZZ = {"derandomize": True, "deadline": None, "suppress_health_check": list(HealthCheck)}
MORE = int(os.environ.get("SCENE_FUZZ", 1))


def cloud(**keys):
    return Grid({(8, 0, 16): LEAF}, {(24, 8, 16): 0.5}, **keys)


def cloud_voxels():
    """[x, y, z]"""
    voxels = np.zeros((24, 16, 8))
    voxels[:8, :8], voxels[16:, 8:] = LEAF, 0.5
    return voxels


@pytest.mark.parametrize(
    "keys",
    [
        *({"compression": way, "half": half} for way in (NONE, MASK, ZIP, ZIP | MASK, BLOSC | MASK) for half in (0, 1)),
        *({"inactive_form": form, "half": True, "kind": "double"} for form in range(1, 7)),
        {"kind": "double", "node": (-128, 4096, -8192)},
    ],
    ids=str,
)
def test_every_way_of_storing_gives_the_same_voxels(grid, keys):
    assert np.array_equal(grid(write("a.vdb", cloud(**keys))).densities(0), cloud_voxels().T)


def test_the_file_places_its_box_unless_the_scene_does(grid):
    matrix = np.array([[2.0, 0, 0, 100], [0, 3, 0, 0], [0, 0, -4, 1000], [0, 0, 0, 1]])
    own = grid(write("a.vdb", cloud(matrix=matrix)))
    assert (own.spec.origin.at(0), own.spec.size) == ((115, -1.5, 906), (48, 48, 32))
    assert np.array_equal(own.densities(0), cloud_voxels().T[::-1])
    moved = grid("a.vdb", origin=[-500, -500, 1000])
    assert (moved.spec.origin.at(0), moved.spec.size) == ((-500, -500, 1000), (48, 48, 32))


def test_houdinis_y_is_up_and_its_z_is_south(grid):
    upright = cloud_voxels().transpose(1, 2, 0)[:, ::-1]
    from_houdini = grid(write("a.vdb", cloud(), creator="Houdini 20.5/GEO_VDBTranslator"))
    assert np.array_equal(from_houdini.densities(0), upright)
    assert from_houdini.spec.origin.at(0) == (7.5, -23.5, -0.5)
    assert np.array_equal(grid("a.vdb", up="z").densities(0), cloud_voxels().T)
    assert np.array_equal(grid(write("b.vdb", cloud()), up="y").densities(0), upright)


def test_a_turned_grid_keeps_its_mass_and_its_centre(grid):
    matrix = np.array([[8.0, -6, 0, 0], [6, 8, 0, 0], [0, 0, 10, 0], [0, 0, 0, 1]])
    turned = grid(write("a.vdb", cloud(matrix=matrix)))

    def centre(values):
        return (np.indices(values.shape) * values).sum((1, 2, 3)) / values.sum()

    densities = turned.densities(0).T
    cell_m = np.divide(turned.spec.size, densities.shape)
    assert densities.sum() * cell_m.prod() == pytest.approx(cloud_voxels().sum() * 1000, rel=0.01)
    expected_m = matrix[:3, :3] @ (centre(cloud_voxels()) + np.array([8, 0, 16]))
    assert turned.spec.origin.at(0) + (centre(densities) + 0.5) * cell_m == pytest.approx(expected_m, abs=0.5)


@pytest.mark.parametrize("has_offsets", [True, False])
def test_field_picks_a_grid(grid, grid_refusal, has_offsets):
    wind = Grid({}, {(0, 0, 0): (1, 2, 3)}, name="vel", kind="vec3s")
    write("a.vdb", wind, Grid({(0, 0, 0): LEAF}, name="heat"), cloud(), has_offsets=has_offsets)
    assert np.array_equal(grid("a.vdb").densities(0), cloud_voxels().T)
    assert np.array_equal(grid("a.vdb", field="heat").densities(0), LEAF.T)
    assert "clouds.0.field" in (message := grid_refusal("a.vdb", field="smoke"))
    assert "'vel', 'heat', 'density'" in message
    assert "pick a grid of floats" in grid_refusal("a.vdb", field="vel")


def test_a_sequence_shares_one_box_and_turns_its_velocities(grid):
    wind = Grid({}, {(x, 0, 0): (16, 8, 4) for x in (0, 8)}, name="vel", kind="vec3s", half=True)
    moved = np.eye(4) + 8 * np.eye(4, k=3)
    for number, grid_ in enumerate([Grid({}), Grid({(0, 0, 0): LEAF}), Grid({(0, 0, 0): LEAF}, matrix=moved)]):
        write(f"a.{number}.vdb", grid_, wind, creator="Houdini")
    sequence = grid("a.#.vdb", interval=1, size=[1600, 800, 800])
    upright, empty = LEAF.transpose(1, 2, 0)[:, ::-1], np.zeros((8, 8, 8))
    for index, halves in enumerate([(empty, empty), (upright, empty), (empty, upright)]):
        assert np.array_equal(sequence.densities(index), np.concatenate(halves, 2))
    assert sequence.velocities(1)[4, 4, 4] == pytest.approx((1, -0.5, 1))


def test_unfit_files_are_named(grid, grid_refusal):
    whole = Path(write("a.vdb", cloud())).read_bytes()
    Path("cut.vdb").write_bytes(whole[:-1])
    Path("frustum.vdb").write_bytes(
        Path(write("frustum.vdb", cloud(), has_offsets=False))
        .read_bytes()
        .replace(text("AffineMap"), text("NonlinearFrustumMap") + bytes(64) + text("AffineMap"))
    )
    huge = {"file_bbox_min": (0, 0, 0), "file_bbox_max": (2000, 2000, 2000)}
    assert "cut short" in grid_refusal("cut.vdb")
    assert "frustum" in grid_refusal("frustum.vdb")
    assert "fog volume" in grid_refusal(write("a.vdb", cloud(about={"class": "level set"})))
    assert "version 300" in grid_refusal(write("a.vdb", cloud(), version=300))
    assert "VDB Resample" in grid_refusal(write("a.vdb", cloud(about=huge)))
    assert "no size" in grid_refusal(write("a.vdb", cloud(matrix=np.diag([1.0, 0, 1, 1]))))
    with pytest.raises(InputError, match="outside the box"):
        grid(write("a.vdb", cloud(about={**huge, "file_bbox_max": (9, 9, 9)}))).densities(0)


def read(path):
    layout = survey_vdb([path], None, None)
    return layout, read_vdb_densities(path, layout)


@settings(max_examples=15 * MORE, **FUZZ)
@given(array_shapes(min_dims=3, max_dims=3, max_side=12), st.integers(0, 2), st.floats(0, 1), st.sampled_from("yz"))
def test_what_is_written_reads_back(shape, long_axis, clear_share, up):
    shape = tuple(side * (13 if axis == long_axis else 1) for axis, side in enumerate(shape))
    values = (np.random.default_rng(0).random(shape, np.float32) - np.float32(clear_share)).clip(0)
    with open("a.vdb", "wb") as file:
        write_vdb(file, values, (-10, 20, 900), (300, 400, 500), up)
    layout, found = read(Path("a.vdb"))
    assert np.array_equal(found, values)
    assert (*layout.origin_m, *layout.size_m) == pytest.approx((-10, 20, 900, 300, 400, 500))
    assert layout.units == "1/m"


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("compression", "has_offsets"), [(ZIP | MASK, True), (BLOSC | MASK, False)])
def test_any_damage_gives_a_volume_or_a_clear_error(compression, has_offsets):
    path = Path(write("a.vdb", cloud(compression=compression), has_offsets=has_offsets))
    whole, random = np.frombuffer(path.read_bytes(), np.uint8), np.random.default_rng(0)
    # Most of a small file is empty masks, where every change is like another.
    telling = np.flatnonzero(np.convolve(whole > 0, np.ones(5), "same"))
    refused = 0
    for _ in range(150 * MORE):
        damaged = whole.copy()
        places = random.choice(telling, random.integers(1, 4))
        damaged[places] = random.choice([0, 1, 127, 128, 255, random.integers(256)], len(places))
        path.write_bytes(damaged[: random.integers(len(whole)) if random.random() < 0.1 else None])
        try:
            layout, found = read(path)
        except InputError as error:
            assert str(error).startswith("a.vdb ") and len(str(error)) < 1000
            refused += 1
        else:
            assert found.shape == layout.shape
    assert refused > 50 * MORE
