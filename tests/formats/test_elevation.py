"""Elevation maps give true heights, extents and places. The land is judged by its table, without GL."""

import math
import shutil
import sys
from pathlib import Path

import numpy as np
import OpenEXR
import pytest
import rasterio
from PIL import Image
from rasterio.transform import Affine
from rasterio.warp import transform

from cloudrender.errors import InputError
from cloudrender.passes.ground import heightmap
from cloudrender.scene.identity import fingerprint, pack_scene, unpack_scene
from cloudrender.scene.load import scene_from_mapping

pytestmark = pytest.mark.filterwarnings("ignore::rasterio.errors.NotGeoreferencedWarning")

SIDE = 65
DEGREES = {"crs": "EPSG:4326", "transform": Affine(0.2 / SIDE, 0, 7.9, 0, -0.1 / SIDE, 60.05)}
DEGREES_WIDTH_M, DEGREES_DEPTH_M = 0.2 * 55_800, 0.1 * 111_412  # a degree's lengths at 60°, from the tables


@pytest.fixture(autouse=True)
def small_tables(monkeypatch):
    monkeypatch.setattr(heightmap, "_FEWEST_CELLS", 130)
    monkeypatch.setattr(heightmap, "described", lambda heights: np.stack([heights] * 4, -1))


def cone_m():
    """From 400 to 3000, with its top a quarter of the map east and north of the centre."""
    south, east = np.mgrid[:SIDE, :SIDE]
    return 400 + 2600 * np.clip(1 - np.hypot(east - 48, south - 16) / 16, 0, 1)


def tiff(values, name="a.tif", **profile):
    bands = values.reshape(-1, *values.shape[-2:])
    shape = {"count": len(bands), "height": values.shape[-2], "width": values.shape[-1], "dtype": values.dtype}
    with rasterio.open(name, "w", driver="GTiff", **shape, **profile) as file:
        file.write(bands)
    return name


def scene(file, location=None, **keys):
    return scene_from_mapping({"ground": {"type": "heightmap", "file": file, **keys}, "location": location or {}})


class Land:
    def __init__(self, file, location=None, **keys):
        self.scene = scene(file, location, **keys)
        self.relief = relief = heightmap.heightmap_relief(self.scene.ground)
        self.z_m = relief.floor_m + relief.height_m * relief.table[..., 0]
        row, column = np.unravel_index(self.z_m.argmax(), self.z_m.shape)
        shares = np.divide((column + 0.5, row + 0.5), self.z_m.shape[::-1])
        self.top_m = tuple((shares - relief.origin_uv) * relief.size_m)
        self.range_m = self.z_m.min(), self.z_m.max()


CONE = pytest.approx((400, 3000), abs=45)  # its tip falls between the table's cells


@pytest.mark.parametrize(
    ("dtype", "options"),
    [
        ("float32", {"compress": "deflate", "predictor": 3, "endianness": "big"}),
        ("float64", {"bigtiff": "yes", "tiled": True}),
        ("int16", {"compress": "lzw", "predictor": 2}),
        ("uint16", {}),
        ("int32", {"compress": "zstd"}),
    ],
)
def test_a_geotiff_gives_its_heights_extent_and_place(dtype, options, caplog):
    land = Land(tiff(cone_m().astype(dtype), **DEGREES, **options), base=0)
    assert land.range_m == CONE
    assert land.scene.ground.width == pytest.approx(DEGREES_WIDTH_M, rel=1e-4)
    assert land.top_m == pytest.approx((DEGREES_WIDTH_M * 16 / SIDE, DEGREES_DEPTH_M * 16 / SIDE), abs=90)
    assert (land.scene.location.latitude, land.scene.location.longitude) == pytest.approx((60, 8))
    assert not caplog.text


@pytest.mark.parametrize(
    ("crs", "step", "rows_run"),
    [("EPSG:32632", 100, -1), ("EPSG:32632", 100, 1), ("EPSG:3857", 200, -1), ("EPSG:3413", 100, -1)],
)
def test_a_projected_map_is_true_to_scale_and_to_north(crs, step, rows_run):
    """Web Mercator's metres are half metres here, and the polar grid is turned by 53°."""
    (x,), (y,) = transform("EPSG:4326", crs, [8], [60])
    grid = Affine(step, 0, x - step * SIDE / 2, 0, rows_run * step, y - rows_run * step * SIDE / 2)
    name = tiff(cone_m().astype("f4"), crs=crs, transform=grid)
    (longitude,), (latitude,) = transform(crs, "EPSG:4326", [x + 16 * step], [y - rows_run * 16 * step])
    assert Land(name).top_m == pytest.approx(((longitude - 8) * 55_800, (latitude - 60) * 111_412), abs=70)
    on_top = Land(name, {"latitude": latitude, "longitude": longitude})
    assert on_top.top_m == pytest.approx((0, 0), abs=70)
    assert on_top.range_m == pytest.approx((-2600, 0), abs=90)


def test_center_moves_the_location_and_a_far_location_leaves_the_map():
    name = tiff(cone_m().astype("f4"), **DEGREES)
    assert scene(name, center=[-2790, 0]).location.longitude == pytest.approx(8.05, abs=1e-4)
    assert scene(name, {"latitude": -33, "longitude": 151}).ground.center == (0, 0)


def test_height_and_width_overrule_the_file():
    name = tiff(cone_m().astype("f4"), **DEGREES)
    land = Land(name, height=1500, width=1000, base=0)
    assert land.range_m == pytest.approx((0, 1500), abs=30)
    assert land.top_m[0] == pytest.approx(1000 * 16 / SIDE, abs=8)
    assert fingerprint(scene(name, height=1500)) != fingerprint(scene(name))


@pytest.mark.parametrize(
    ("dtype", "void", "declared"),
    [("f4", np.nan, False), ("f4", -3.4e38, False), ("i2", -32768, False), ("i2", -9999, False), ("u2", 7, True)],
)
def test_holes_are_spanned(dtype, void, declared):
    slope_m = np.tile(np.linspace(400, 3000, SIDE), (SIDE, 1)).astype(dtype)
    whole = Land(tiff(slope_m, **DEGREES), base=0)
    slope_m[20:29, 30:41] = void
    holed = Land(tiff(slope_m, **DEGREES, nodata=void if declared else None), base=0)
    assert np.abs(holed.z_m - whole.z_m).max() < 30


def test_scales_and_feet_are_applied(caplog):
    name = tiff(((cone_m() / 0.3048 - 1000) * 2).astype("i2"), **DEGREES)
    with rasterio.open(name, "r+") as file:
        file.scales, file.offsets, file.units = [0.5], [1000], ["ft"]
    assert Land(name, base=0).range_m == CONE
    state_plane = {"crs": "EPSG:2227", "transform": Affine(100, 0, 6e6, 0, -100, 2e6)}
    land = Land(tiff(cone_m() / 0.3048, **state_plane), base=0)
    assert (land.range_m, land.scene.ground.width) == (CONE, pytest.approx(SIDE * 30.48, rel=0.03))
    assert "US survey foot" in caplog.text


def test_files_beside_a_tiff_do_not_count():
    Path("a.tfw").write_text("0.001\n0\n0\n-0.001\n8\n60\n")
    assert scene(tiff(cone_m().astype("f4"))).ground.width == 20_000


def test_an_srtm_tile_keeps_its_place_on_a_journey(folder, refusal):
    heights = cone_m().astype(">i2")
    heights[40, 10] = -32768
    heights.tofile("S34W071.SRTMGL3.hgt")
    land = Land("S34W071.SRTMGL3.hgt", base=0)
    assert land.range_m == CONE
    assert (land.scene.location.latitude, land.scene.location.longitude) == pytest.approx((-33.5, -70.5))
    assert land.top_m == pytest.approx((92_922 / 4, 110_913 / 4), abs=700)
    before, (text, files) = fingerprint(land.scene), pack_scene(land.scene)
    for name, path in files.items():
        shutil.move(path, name)
    assert fingerprint(unpack_scene(text, folder)) == before
    assert unpack_scene(text, folder).location == land.scene.location
    assert "N46E008.hgt" in refusal(ground={"type": "heightmap", "file": name})


def exr(values, channel):
    OpenEXR.File({}, {channel: values.astype("f4")}).write("a.exr")
    return "a.exr"


def raw(values, name):
    values.tofile(name)
    return name


@pytest.mark.parametrize(
    "write",
    [
        lambda: tiff(cone_m().astype("f4")),
        lambda: tiff(cone_m().astype("i2")),
        lambda: tiff((cone_m() - 400) / 2600),
        lambda: exr(cone_m() - 5000, "Y"),
        lambda: exr(cone_m(), "height"),
        lambda: raw(cone_m().astype("<f4"), "a.r32"),
        lambda: raw(((cone_m() - 400) / 2600 * 65535).astype("<u2"), "a.r16"),
    ],
)
def test_plain_numbers_fill_the_height(write):
    land = Land(write(), width=6500, height=2600, base=400)
    assert (land.range_m, land.top_m) == (CONE, pytest.approx((1600, 1600), abs=50))


@pytest.mark.parametrize(
    ("encoding", "code"), [("mapbox", lambda m: (m + 1e4) * 10), ("terrarium", lambda m: (m + 32768) * 256)]
)
def test_web_tiles_are_unpacked_or_get_a_note(encoding, code, caplog):
    packed = code(cone_m()).astype(int)
    Image.fromarray(np.dstack([packed >> 16, packed >> 8 & 255, packed & 255]).astype("u1")).save("a.png")
    land = Land("a.png", encoding=encoding, bounds=[7.9, 59.95, 8.1, 60.05], base=0)
    assert (land.range_m, land.scene.ground.width) == (CONE, pytest.approx(DEGREES_WIDTH_M, rel=1e-4))
    assert not caplog.text
    Land("a.png")
    assert "ground.encoding: mapbox or terrarium" in caplog.text
    with pytest.raises(InputError, match="cannot be metres"):
        Land("a.png", encoding={"mapbox": "terrarium", "terrarium": "mapbox"}[encoding])


def test_level_land_gets_a_note(caplog):
    Image.fromarray(cone_m().astype("u2")).save("a.png")
    assert Land("a.png", encoding="metres", base=0).range_m == CONE
    assert not caplog.text
    Land("a.png")
    assert "runs only from 400 to 3000" in caplog.text
    Land(tiff(cone_m() / 3000, **DEGREES))
    assert "rises 0.8" in caplog.text


def test_bad_maps_are_named(refusal, monkeypatch):
    def refused(file, **keys):
        return refusal(ground={"type": "heightmap", "file": file, **keys})

    whole = Path(tiff(cone_m(), **DEGREES)).read_bytes()
    Path("header.tif").write_bytes(whole[:30])
    Path("cut.tif").write_bytes(whole[:-4000])
    with rasterio.open("huge.tif", "w", "GTiff", 60_000, 60_000, 1, dtype="float32", tiled=True, sparse_ok=True):
        pass
    assert "ground.file" in refused("header.tif") and "is damaged" in refused("header.tif")
    assert "gdal_translate -outsize" in refused("huge.tif")
    assert "complex" in refused(tiff(cone_m().astype("c8"), "c.tif"))
    assert "no square" in refused(raw(np.zeros(1000, "u2"), "a.r16"))
    assert "south below north" in refused("a.tif", bounds=[0, 5, 1, 4])
    assert "crop it" in refused("a.tif", bounds=[0, 0, 90, 4])
    with pytest.raises(InputError, match=r"cut\.tif is damaged"):
        Land("cut.tif")
    with pytest.raises(InputError, match="every pixel"):
        Land(tiff(np.full((4, 4), math.nan), "void.tif"))
    monkeypatch.setitem(sys.modules, "rasterio", None)
    assert "`geo` extra" in refused("a.tif")
    Image.fromarray(cone_m().astype("u2")).save("picture.tif")
    assert scene("picture.tif").ground.height == 1500


@pytest.mark.parametrize("dtype", ["f4", "i2"])
def test_measurements_do_not_pass_for_a_picture(refusal, dtype):
    assert "have no white" in refusal(plate={"image": tiff(cone_m().astype(dtype))})
