import struct
from pathlib import Path

import numpy as np
import OpenEXR
import pytest

from cloudrender.regression.read import read_picture

SIDE = 32
XYZ_FROM_REC709 = np.array([[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]])


def header(corner=0, side=SIDE, display=0, **more):
    def box(low, length):
        return np.array([low] * 2, "i4"), np.array([low + length - 1] * 2, "i4")

    return {"dataWindow": box(corner, side), "displayWindow": box(display, SIDE), **more}


def write(name, plane, channels="RGB", corner=0, **more):
    OpenEXR.File(header(corner, len(plane), **more), dict.fromkeys(channels, plane)).write(name)
    return name


def patched(back, patch, dtype="f4"):
    plane = np.full((SIDE, SIDE), back, dtype)
    plane[20:28, 20:28] = patch
    return plane


def test_a_picture_is_what_its_display_window_shows(run):
    square = np.ones((8, 8), "f4")
    whole = write("whole.exr", patched(0, 1))
    assert run("compare", whole, write("cropped.exr", square, corner=20), "--exact").status == 0
    assert run("compare", whole, write("shifted.exr", square, corner=15, display=-5), "--exact").status == 0
    assert run("compare", "cropped.exr", write("moved.exr", square)).status == 1
    assert not read_picture(Path(write("outside.exr", square, corner=-40))).colour.any()
    assert "aspect ratio differs" in run("compare", whole, write("wide.exr", patched(0, 1), pixelAspectRatio=2.0)).out


def test_overscan_counts_where_both_files_have_it(run):
    plain = write("plain.exr", patched(0.5, 1))
    for name, margin in ("a.exr", 0.5), ("b.exr", 2):
        write(name, np.pad(patched(0.5, 1), 4, constant_values=margin), corner=-4)
        assert run("compare", plain, name, "--exact").status == 0
    failed = run("compare", "a.exr", "b.exr")
    assert failed.status == 1
    assert "outside the display window" in failed.out


@pytest.mark.parametrize("channels", ["RGB", ["diffuse.R", "diffuse.G", "diffuse.B"], ["motion.u"], "A"])
@pytest.mark.parametrize(
    ("back", "before", "after", "status"), [(0.5, 0, -100, 1), (-1, -1, -2, 1), (0.5, -1e-6, -2e-6, 0)]
)
def test_negative_values_count_by_their_size(run, channels, back, before, after, status):
    pair = write("a.exr", patched(back, before), channels), write("b.exr", patched(back, after), channels)
    assert run("compare", *pair).status == status


@pytest.mark.parametrize("channels", [["View.Combined.R", "View.Combined.G", "View.Combined.B"], ["right.Y"], ["mist"]])
def test_a_named_layer_is_judged_as_rgb_is(run, channels):
    def metrics(names):
        pair = write("a.exr", patched(0.01, 0.01), names), write("b.exr", patched(0.01, 0.02), names)
        return run("compare", *pair, "--json=-").results[0]["metrics"]

    layered, plain = metrics(channels), metrics("RGB")
    assert plain["local_flip"] > 0.1
    assert all(1 <= layered[key] / plain[key] < 1.1 for key in ("local_flip", "mean_flip", "max_difference"))


def test_large_ids_are_told_apart(run):
    pair = (write(f"{step}.exr", patched(2**31, 2**31 + step, "u4"), ["id"]) for step in (0, 1))
    assert run("compare", *pair).status == 1


def test_parts_may_have_windows_of_their_own(run):
    for name, corner in ("a.exr", 20), ("b.exr", 20), ("c.exr", 4):
        depth = OpenEXR.Part(header(corner, 8), {"Z": np.ones((8, 8), "f4")}, "depth")
        OpenEXR.File([OpenEXR.Part(header(), {"Y": patched(0, 1)}, "grey"), depth]).write(name)
    assert np.array_equal(read_picture(Path("a.exr")).layers["depth.Z"], patched(0, 1))
    assert run("compare", "a.exr", "b.exr").status == 0
    assert "Layers that differ: depth.Z" in run("compare", "a.exr", "c.exr").out


def write_subsampled(name, channels):
    """Uncompressed, from (plane, sampling) by name. The library's bindings cannot write such a file."""
    listed = b"".join(key.encode() + struct.pack("<x4i", 2, 0, step, step) for key, (_, step) in channels.items())
    window = struct.pack("<4i", 0, 0, SIDE - 1, SIDE - 1)
    attributes = {
        b"channels\0chlist": listed + b"\0",
        b"compression\0compression": b"\0",
        b"dataWindow\0box2i": window,
        b"displayWindow\0box2i": window,
        b"lineOrder\0lineOrder": b"\0",
        b"pixelAspectRatio\0float": struct.pack("<f", 1),
        b"screenWindowCenter\0v2f": bytes(8),
        b"screenWindowWidth\0float": struct.pack("<f", 1),
    }
    head = b"".join(key + struct.pack("<xi", len(value)) + value for key, value in attributes.items())
    head, lines = b"v/1\1\2\0\0\0" + head + b"\0", []
    for y in range(SIDE):
        data = b"".join(plane[y, ::step].astype("<f4").tobytes() for plane, step in channels.values() if y % step == 0)
        lines.append(struct.pack("<2i", y, len(data)) + data)
    starts = np.cumsum([len(head) + 8 * SIDE, *map(len, lines[:-1])]).astype("<u8")
    Path(name).write_bytes(head + starts.tobytes() + b"".join(lines))


def test_luminance_and_chroma_and_other_primaries_become_rec709(run):
    rgb = np.stack(np.broadcast_arrays(np.linspace(0.2, 0.8, SIDE), np.linspace(0.6, 0.3, SIDE)[:, None], 0.1))
    xyz = np.tensordot(XYZ_FROM_REC709, rgb, 1).astype("f4")
    OpenEXR.File(
        header(chromaticities=(1.0, 0.0, 0.0, 1.0, 0.0, 0.0, 1 / 3, 1 / 3)), dict(zip("RGB", xyz, strict=True))
    ).write("xyz.exr")
    write_subsampled("chroma.exr", {"BY": (rgb[2] / xyz[1] - 1, 2), "RY": (rgb[0] / xyz[1] - 1, 2), "Y": (xyz[1], 1)})
    for name in "xyz.exr", "chroma.exr":
        found = np.moveaxis(read_picture(Path(name)).colour, 2, 0)
        np.testing.assert_allclose(found[:, :-1, :-1], rgb[:, :-1, :-1], atol=0.001)


def test_deep_and_huge_files_are_refused_by_name(run):
    samples = np.empty((SIDE, SIDE), object)
    samples.fill(np.ones(2, "f4"))
    write("deep.exr", samples, "AZ", type=OpenEXR.deepscanline, compression=OpenEXR.ZIPS_COMPRESSION)
    write("huge.exr", patched(0, 1), displayWindow=(np.zeros(2, "i4"), np.full(2, 50_000, "i4")))
    for name, message in ("deep.exr", "deep EXR is not supported"), ("huge.exr", "pixels, which is the limit"):
        refused = run("compare", name, name)
        assert refused.status == 2
        assert message in refused.err
