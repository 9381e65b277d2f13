import numpy as np
import pytest
from PIL import Image

from cloudrender.errors import InputError
from cloudrender.output.png import encode_png
from cloudrender.pipeline import tiles
from tests.support import render

WIDTH, HEIGHT = 96, 64
SKYLINE, HORIZON = 24, 32
SCROLL = {"type": "scroll", "height": 600, "size": 900, "lifetime": 1e9, "color": "white", "light_color": "white"}


def linear(srgb):
    return np.where(srgb <= 0.04045, srgb / 12.92, ((srgb + 0.055) / 1.055) ** 2.4)


def write_plate(folder, dtype=np.uint8):
    white = np.iinfo(dtype).max
    pixels = np.random.default_rng(1).integers(0, white + 1, (HEIGHT, WIDTH, 4)).astype(dtype)
    pixels[:SKYLINE, :, 3], pixels[SKYLINE:, :, 3] = 0, white
    (folder / "plate.png").write_bytes(encode_png(pixels))
    return pixels[..., :3]


def scene(plate=None, **sections):
    return {
        "output": {"size": [WIDTH, HEIGHT], "fps": 1, "frames": 4},
        "time": {"speed": 1},
        "plate": {"image": "plate.png", "horizon": HORIZON / HEIGHT, **(plate or {})},
        "sky": {"model": "uniform", "luminance": 0},
        "ground": "none",
        "clouds": [SCROLL],
        "render": {"samples": 1},
        "display": {"tone_curve": "linear"},
        **sections,
    }


def white_ground(folder):
    pixels = np.full((HEIGHT, WIDTH, 4), 255, np.uint8)
    pixels[:HORIZON, :, 3] = 0
    Image.fromarray(pixels).save(folder / "plate.png")


@pytest.mark.parametrize(("dtype", "encoding"), [(np.uint8, "srgb8"), (np.uint8, "srgb16"), (np.uint16, "srgb16")])
def test_outside_sky_and_shadow_a_plate_comes_through_bit_for_bit(tmp_path, dtype, encoding):
    plate = write_plate(tmp_path, dtype).astype(int) * (257 if (dtype, encoding) == (np.uint8, "srgb16") else 1)
    graded = {"tone_curve": "filmic", "contrast": 2, "bloom": 3}
    pixels = render(
        scene(display=graded, clouds=[{**SCROLL, "size": 3000, "coverage": 0.25}]), encoding=encoding, folder=tmp_path
    ).pixels
    same = (pixels == plate).all(-1)
    assert same[SKYLINE:HORIZON].all()
    assert 0.2 < same[HORIZON:].mean() < 0.8
    assert (pixels[HORIZON:] <= plate[HORIZON:]).all()


def test_an_exr_holds_the_plate_in_linear_light(tmp_path):
    plate = write_plate(tmp_path)
    pixels = render(scene({"shadow": "white"}), folder=tmp_path).pixels
    assert np.abs(pixels - linear(plate / 255))[SKYLINE:].max() < 1e-4


def test_the_sky_is_what_it_would_be_without_the_plate(tmp_path):
    write_plate(tmp_path)
    with_plate = render(scene(), encoding="srgb8", folder=tmp_path).pixels
    without = render({**scene(camera={"pitch": 0}), "plate": None}, encoding="srgb8").pixels
    assert without[:SKYLINE].std() > 30
    assert (with_plate[:SKYLINE] == without[:SKYLINE]).all()


def test_tiles_leave_no_trace(tmp_path, monkeypatch):
    write_plate(tmp_path)
    whole = render(scene(), encoding="srgb8", folder=tmp_path).pixels
    monkeypatch.setattr(tiles, "LARGEST_TILE_PX", (64, 32))
    assert (render(scene(), encoding="srgb8", folder=tmp_path).pixels == whole).all()


def test_a_mask_blends_the_plate_over_a_backdrop_in_linear_light(tmp_path):
    Image.new("RGB", (WIDTH, HEIGHT), "red").save(tmp_path / "plate.png")
    Image.new("RGB", (7, 5), (10, 20, 200)).save(tmp_path / "backdrop.png")
    mask = np.repeat(np.uint8([0, 128, 255]), WIDTH // 3)
    Image.fromarray(np.tile(mask, (HEIGHT, 1))).save(tmp_path / "mask.png")
    plate = {"mask": "mask.png", "backdrop": "backdrop.png"}
    row = render(scene(plate, clouds=[]), encoding="srgb8", folder=tmp_path).pixels[10].astype(int)
    assert np.abs(row[[0, WIDTH // 2, -1]] - [(10, 20, 200), (188, 12, 146), (255, 0, 0)]).max() <= 1


def test_a_shadow_mask_keeps_shadows_off(tmp_path):
    plate = write_plate(tmp_path)
    Image.fromarray(np.tile(np.repeat(np.uint8([0, 255]), WIDTH // 2), (HEIGHT, 1))).save(tmp_path / "mask.png")
    overcast = scene({"shadow_mask": "mask.png"}, clouds=[{**SCROLL, "coverage": 1}])
    same = (render(overcast, encoding="srgb8", folder=tmp_path).pixels == plate).all(-1)[HORIZON + 4 :]
    assert same[:, : WIDTH // 2].all()
    assert same[:, WIDTH // 2 :].mean() < 0.01


@pytest.mark.parametrize("frame", [1, 4])
def test_scrolling_shadows_mirror_their_clouds(tmp_path, frame):
    white_ground(tmp_path)
    clouds = [{**SCROLL, "horizon_fade": 0, "wind": {"speed": 300}}]
    pixels = render(scene({"shadow": "black"}, clouds=clouds), frame, folder=tmp_path).pixels[..., 0]
    cloud, shade = pixels[:HORIZON][::-1].reshape(-1, 2, WIDTH).mean(1), 1 - pixels[HORIZON : HORIZON + HORIZON // 2]
    assert np.corrcoef(cloud[4:].ravel(), shade[4:].ravel())[0, 1] > 0.9


def test_a_higher_scrolling_layer_moves_more_slowly(tmp_path):
    white_ground(tmp_path)

    def shift_px(height_m):
        clouds = [{**SCROLL, "height": height_m, "size": height_m, "wind": {"speed": 200, "from": 270}}]
        before, after = (render(scene(clouds=clouds), frame, folder=tmp_path).pixels[:16, :, 0] for frame in (1, 2))
        return np.argmin([np.abs(np.roll(before, shift, 1) - after)[:, 24:-24].mean() for shift in range(20)])

    assert shift_px(400) > 2 * shift_px(1200) > 0


def test_a_volumetric_cloud_shades_the_ground_of_a_plate_where_the_sun_puts_it(tmp_path):
    white_ground(tmp_path)
    np.save(tmp_path / "cloud.npy", np.ones((4, 4, 4), np.float32))
    cloud = {"type": "grid", "file": "cloud.npy", "origin": [0, 500, 1000], "size": [2000, 4000, 900]}
    sections = {"clouds": [cloud], "camera": {"position": [0, 0, 400]}, "sun": {"azimuth": 0, "elevation": 90}}
    pixels = render(scene({"shadow": 0.25}, **sections), folder=tmp_path).pixels[-16:, :, 0]
    assert np.abs(pixels[:, 60:] - 0.25).max() < 0.02
    assert pixels[:, :36].min() > 0.999


def test_a_plate_with_no_sky_is_refused(tmp_path):
    Image.new("RGB", (8, 8)).save(tmp_path / "plate.png")
    with pytest.raises(InputError, match=r"plate\.mask"):
        render(scene(), folder=tmp_path)
