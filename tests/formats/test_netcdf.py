import sys
from pathlib import Path

import netCDF4
import numpy as np
import pytest

WATER = np.random.default_rng(0).random((4, 5, 6))
AXES = {"z": ([525, 575, 625, 675], "m"), "y": (np.arange(5) * 0.1, "km"), "x": (np.arange(6) * 100 + 4e5, "m")}
# 1 g/m³ of droplets 10 µm in radius is 2.387e8 of them a cubic metre, each blocking twice 3.142e-10 m².
PER_G_M3 = 0.15
AIR_KG_M3 = 1.156  # at 600 m, from the tables of the standard atmosphere


def write(variables, axes=AXES, name="a.nc", form="NETCDF4", **attributes):
    """Each variable is its dimensions, its values and its units."""
    with netCDF4.Dataset(name, "w", format=form) as dataset:
        dataset.setncatts(attributes)
        for key, (dimensions, values, units) in {**{k: ([k], *axis) for k, axis in axes.items()}, **variables}.items():
            for dimension, length in zip(dimensions, np.shape(values), strict=True):
                if dimension not in dataset.dimensions:
                    dataset.createDimension(dimension, length)
            variable = dataset.createVariable(key, "f4", tuple(dimensions), fill_value=-999)
            variable[:], variable.units = values, units
    return name


@pytest.mark.parametrize(
    ("units", "per_unit"),
    [
        ("g m-3", PER_G_M3),
        ("kg/m^3", 1000 * PER_G_M3),
        ("kg kg**-1", 1000 * PER_G_M3 * AIR_KG_M3),
        ("gram/kilogram", PER_G_M3 * AIR_KG_M3),
        ("g kg⁻¹", PER_G_M3 * AIR_KG_M3),
        ("km-1", 0.001),
        ("1/m", 1),
    ],
)
def test_units_give_the_extinction(grid, units, per_unit):
    cloud = grid(write({"qc": ("zyx", WATER, units), "theta": ("zyx", WATER, "K")}))
    assert cloud.densities(0) * cloud.spec.extinction.at(0) == pytest.approx(WATER * per_unit, rel=0.01)
    assert (*cloud.spec.origin.at(0), *cloud.spec.size) == pytest.approx((-300, -250, 500, 600, 500, 200))


def test_units_and_radius_serve_for_any_file(grid):
    np.save("a.npy", WATER)
    assert grid("a.npy", units="g/m3", effective_radius=30).densities(0) == pytest.approx(WATER * PER_G_M3 / 3)
    assert grid("a.npy", units="g/m3", extinction=0.05).spec.extinction.at(0) == 0.05


def test_axes_are_known_by_name_whatever_their_order_and_direction(grid):
    axes = {"zt": ([675, 625, 575, 525], "m"), "lat": (np.linspace(60.02, 59.98, 5), "degrees_north")}
    axes["lon"] = ((np.arange(6) * 0.01 + 179.98 + 180) % 360 - 180, "degrees_east")
    stored = WATER[::-1, ::-1].transpose(2, 0, 1)[None, :, None]
    cloud = grid(write({"ext": (["time", "lon", "member", "zt", "lat"], stored, "m-1")}, axes, form="NETCDF3_CLASSIC"))
    assert cloud.densities(0) == pytest.approx(WATER)
    assert cloud.spec.size == pytest.approx((6 * 558, 5 * 1114, 200), rel=0.01)


def test_stretched_levels_keep_the_clouds_height_and_depth(grid):
    faces_m = 20 * np.arange(21) + 2 * np.arange(21) ** 2
    column = np.zeros((20, 5, 6))
    column[10:14] = 0.01
    cloud = grid(write({"ext": ("zyx", column, "1/m")}, {**AXES, "z": ((faces_m[1:] + faces_m[:-1]) / 2, "m")}))
    profile = cloud.densities(0)[:, 0, 0]
    cell_m = cloud.spec.size[2] / len(profile)
    middle_m = cloud.spec.origin.at(0)[2] + np.average(np.arange(len(profile)) + 0.5, weights=profile) * cell_m
    assert (profile.sum() * cell_m, middle_m) == pytest.approx((0.01 * (672 - 400), (672 + 400) / 2), rel=0.01)


def test_pressure_levels_stand_at_standard_heights(grid):
    levels = {"level": ([795.0, 845.6, 898.7, 954.6], "hPa"), "y": AXES["y"], "x": AXES["x"]}
    cloud = grid(write({"ext": (["level", "y", "x"], WATER[::-1], "1/m")}, levels))
    assert (cloud.spec.origin.at(0)[2], cloud.spec.size[2]) == pytest.approx((250, 2000), abs=3)
    assert cloud.densities(0) == pytest.approx(WATER)


def test_wrf_gives_spacing_heights_times_and_winds_in_its_own_way(grid):
    def along(z="bottom_top", y="south_north", x="west_east"):
        return ["Time", z, y, x]

    geopotential = np.broadcast_to(9.81 * (300 + 100 * np.arange(5))[:, None, None], (2, 5, 5, 6))
    variables = {
        "QCLOUD": (along(), [0 * WATER, WATER / 1000], "kg kg-1"),
        "PH": (along(z="bottom_top_stag"), 0.25 * geopotential, "m2 s-2"),
        "PHB": (along(z="bottom_top_stag"), 0.75 * geopotential, "m2 s-2"),
        "U": (along(x="west_east_stag"), np.full((2, 4, 5, 7), 12), "m s-1"),
        "V": (along(y="south_north_stag"), np.full((2, 4, 6, 6), -5), "m s-1"),
        "W": (along(z="bottom_top_stag"), np.full((2, 5, 5, 6), 2), "m s-1"),
        "XTIME": (["Time"], [60, 62], "minutes since 2026-01-01 00:00:00"),
    }
    cloud = grid(write(variables, {}, "wrfout_d01", DX=np.float32(200), DY=np.float32(100)))
    assert (*cloud.spec.origin.at(0), *cloud.spec.size) == pytest.approx((-600, -250, 0, 1200, 500, 400), abs=0.01)
    assert cloud.times_s == (0, 120)
    assert cloud.densities(1) == pytest.approx(WATER * PER_G_M3 * 1.2, rel=0.02)
    assert cloud.velocities(1)[2, 2, 2] == pytest.approx((12 / 1200, -5 / 500, 2 / 400))


def test_missing_values_and_undershoots_are_clear_air(grid):
    values = WATER.copy()
    values[0, 0, :3] = -999, np.nan, -1e-3
    assert not grid(write({"ext": ("zyx", values, "1/m")})).densities(0)[0, 0, :3].any()


def test_unfit_files_are_named(grid, grid_refusal, monkeypatch):
    write({"theta": ("zyx", WATER, "K"), "qv": ("zyx", WATER, "g/kg")}, form="NETCDF3_CLASSIC")
    assert "clouds.0.field" in (message := grid_refusal("a.nc")) and "theta, qv" in message
    assert "in 'K'" in grid_refusal("a.nc", field="theta")
    assert grid("a.nc", field="theta", units="1/m").densities(0) == pytest.approx(WATER)
    Path("cut.nc").write_bytes(Path("a.nc").read_bytes().rstrip(b"\0")[:-1])
    assert "cut short" in grid_refusal("cut.nc", field="qv")
    Path("cut.nc").write_bytes(Path(write({"qc": ("zyx", WATER, "g/kg")})).read_bytes()[:-600])
    assert "is damaged" in grid_refusal("cut.nc")
    assert "not x, y, z" in grid_refusal(write({"qc": (["time", "y", "x"], WATER, "g/kg")}, {}))
    assert "not x, y, z" in grid_refusal(write({"qc": (["x", "a", "b"], WATER, "g/kg")}, {}))
    with netCDF4.Dataset("huge.nc", "w") as dataset:
        dataset.createVariable("qc", "f4", [dataset.createDimension(name, 2000) for name in "zyx"])
    assert "ncks" in grid_refusal("huge.nc")
    monkeypatch.setitem(sys.modules, "netCDF4", None)
    assert "`netcdf` extra" in grid_refusal("a.nc")
