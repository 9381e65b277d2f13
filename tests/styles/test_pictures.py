import struct

import numpy as np
import pytest
from PIL import Image, ImageCms, ImageOps

from cloudrender.errors import InputError
from cloudrender.output.png import encode_png
from cloudrender.passes.pictures import cover, read_picture

SRGB = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
SWAPPED = SRGB.replace(b"rXYZ", b"temp").replace(b"bXYZ", b"rXYZ").replace(b"temp", b"bXYZ")  # red for blue
NOISE = np.random.default_rng(2).integers(0, 256, (6, 10, 3), np.uint8)


def profile(device, space, connection, tag, data):
    """An ICC profile with a single tag."""
    header = struct.pack(">I4xI4s4s4s12x4s", 144 + len(data), 0x02100000, device, space, connection, b"acsp")
    return header.ljust(128, b"\0") + struct.pack(">I4sII", 1, tag, 144, len(data)) + data


def cmyk_profile():
    """A press on which only black ink shows."""
    identity = struct.pack(">9i", *(65536 * np.eye(3, dtype=int).ravel()))
    corners = bytes([255, 128, 128, 0, 128, 128]) * 8
    table = b"mft1\0\0\0\0\4\3\2\0" + identity + bytes(range(256)) * 4 + corners + bytes(range(256)) * 3
    return profile(b"prtr", b"CMYK", b"Lab ", b"A2B0", table)


def saved(folder, image, name="picture.png", **options):
    image.save(folder / name, **options)
    return read_picture(folder / name)


@pytest.mark.parametrize(
    ("mode", "colour", "name", "expected"),
    [
        ("L", 90, "grey.jpg", (90, 90, 90, 255)),
        ("LA", (90, 40), "grey.png", (90, 90, 90, 40)),
        ("1", 1, "bits.png", (255, 255, 255, 255)),
        ("CMYK", (0, 255, 255, 0), "print.jpg", (255, 0, 0, 255)),
        ("I;16", 40_000, "deep.png", (40_000, 40_000, 40_000, 65_535)),
        ("I;16", 40_000, "deep.tif", (40_000, 40_000, 40_000, 65_535)),
    ],
)
def test_each_mode_becomes_rgba(tmp_path, mode, colour, name, expected):
    assert np.abs(saved(tmp_path, Image.new(mode, (8, 8), colour), name).astype(int) - expected).max() <= 1


def test_a_palette_keeps_its_transparency(tmp_path):
    image = Image.fromarray(np.uint8([[0, 1]]))
    image.putpalette([9, 8, 7, 200, 100, 50])
    assert saved(tmp_path, image, transparency=0).tolist() == [[[9, 8, 7, 0], [200, 100, 50, 255]]]


def test_sixteen_bit_colour_keeps_every_bit(tmp_path):
    pixels = np.random.default_rng(3).integers(0, 65536, (5, 7, 4), np.uint16)
    (tmp_path / "deep.png").write_bytes(encode_png(pixels))
    assert (read_picture(tmp_path / "deep.png") == pixels).all()


@pytest.mark.parametrize("name", ["turned.jpg", "turned.png", "turned.tif"])
@pytest.mark.parametrize("orientation", range(1, 9))
def test_exif_orientation_is_applied(tmp_path, name, orientation):
    exif = Image.Exif()
    exif[0x0112] = orientation
    pixels = saved(tmp_path, Image.fromarray(NOISE), name, exif=exif)
    with Image.open(tmp_path / name) as image:
        assert np.array_equal(pixels[..., :3], ImageOps.exif_transpose(image))


def test_an_srgb_profile_changes_no_bit(tmp_path):
    assert (saved(tmp_path, Image.fromarray(NOISE), icc_profile=SRGB)[..., :3] == NOISE).all()


def test_another_profile_is_converted_but_not_for_a_mask(tmp_path):
    pixels = saved(tmp_path, Image.fromarray(NOISE), icc_profile=SWAPPED)
    assert np.abs(pixels[..., :3].astype(int) - NOISE[..., ::-1]).max() <= 1
    assert (read_picture(tmp_path / "picture.png", as_colour=False)[..., :3] == NOISE).all()


def test_a_grey_profile_is_converted(tmp_path):
    linear = profile(b"mntr", b"GRAY", b"XYZ ", b"kTRC", b"curv" + bytes(8))
    assert np.abs(saved(tmp_path, Image.new("L", (2, 2), 128), icc_profile=linear)[..., :3] - 188.0).max() <= 1


def test_a_cmyk_profile_is_converted(tmp_path):
    pixels = saved(tmp_path, Image.new("CMYK", (8, 8), (255, 0, 0, 0)), "print.jpg", icc_profile=cmyk_profile())
    assert pixels.min() >= 253


def test_a_damaged_profile_or_picture_is_refused_by_name(tmp_path):
    with pytest.raises(InputError, match=r"picture\.png"):
        saved(tmp_path, Image.fromarray(NOISE), icc_profile=b"not a profile")
    (tmp_path / "cut.png").write_bytes(encode_png(NOISE)[:-60])
    with pytest.raises(InputError, match=r"cut\.png"):
        read_picture(tmp_path / "cut.png")


def test_cover_crops_about_the_centre_and_hidden_colours_do_not_bleed():
    pixels = np.zeros((40, 120, 4), np.uint8)
    pixels[:, :60], pixels[:, 60:], pixels[:, :30] = (200, 0, 0, 255), (0, 255, 0, 0), (0, 0, 255, 255)
    covered = cover(pixels, (15, 15))
    assert (covered[:, :8, :3] == (200, 0, 0)).all()
    assert covered[0, :, 3].tolist()[::7] == pytest.approx([255, 128, 0], abs=1)
