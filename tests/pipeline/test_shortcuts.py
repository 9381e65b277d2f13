"""What spares the march work must leave its picture as it was."""

import numpy as np
import pytest

from cloudrender.gl.gpu import Gpu
from cloudrender.passes import march
from cloudrender.pipeline import renderer
from cloudrender.pipeline.sampling import reflection_texel_px
from cloudrender.scene.load import scene_from_mapping
from tests.support import render

NO_HIT_M = 1e9


@pytest.mark.parametrize("camera", [{"fov": 40}, {"fov": 14, "pitch": 5}], ids=["wide", "far scraps"])
def test_scouts_lose_no_cloud(monkeypatch, camera):
    scene = {"output": {"size": [320, 96], "transparent": True}, "ground": "flat", "render": {"samples": 5}}
    scouted = render({**scene, "camera": camera}).pixels[..., 3]
    monkeypatch.setattr(march, "_SCOUT_STEPS", 1)  # a scout that stops at once rules nothing out
    lost = render({**scene, "camera": camera}).pixels[..., 3] - scouted
    assert abs(lost.mean()) < 0.003
    assert (lost > 0.3).mean() < 0.001


def agreed_m(gpu, corners_m):
    """For the clear stretches of four scouts."""
    count = march.CLEARING_TEXTURES
    spans_m = np.array([[(0, 0)] * (2 * count - len(own)) + own for own in corners_m]).reshape(2, 2, count, 4)
    corners = [gpu.texture((2, 2), 4, "f4", spans_m[:, :, pair]) for pair in range(count)]
    found = [gpu.texture((2, 2), 4, "f4") for _ in range(count)]
    gpu.draw("march/agree.frag", found, {"u_corners": corners}, {"CLEARING_TEXTURES": count})
    pairs_m = np.reshape([gpu.read(texture)[0, 0] for texture in found], (-1, 2)).tolist()
    return [tuple(span_m) for span_m in pairs_m if span_m[1] > span_m[0]]


def test_a_block_is_clear_only_where_all_its_scouts_are(gpu):
    clear = [(0, NO_HIT_M)]
    corners_m = [[(0, 100), (150, 400), (500, NO_HIT_M)], clear, [(0, 120), (130, 300), (350, 900)], clear]
    assert agreed_m(gpu, corners_m) == [(0, 100), (150, 300), (350, 400), (500, 900)]
    assert agreed_m(gpu, [clear] * 4) == clear
    assert agreed_m(gpu, [clear, clear, clear, []]) == []


def test_of_too_many_clear_stretches_the_shortest_are_dropped(gpu):
    scraps_m = [1000, 1100, 2000, 2030, 3000, 4000, 5000, 6000, 7000]

    def between(own_m):
        return list(zip([0, *(at_m + 10 for at_m in own_m)], [*own_m, NO_HIT_M], strict=True))

    found_m = agreed_m(gpu, [between(scraps_m[corner::4]) for corner in range(4)])
    assert found_m == [span_m for span_m in between(scraps_m) if span_m[1] not in (1100, 2030)]


def test_a_layer_is_not_marched_where_a_nearer_one_hides_it(monkeypatch):
    clouds = [{"type": "altocumulus", "coverage": 0.9}, {"type": "cumulus", "coverage": 0.9, "density": 2}]
    scene = {"output": {"size": [160, 96]}, "camera": {"pitch": 25, "fov": 50}, "ground": "flat", "clouds": clouds}
    draw, kept = Gpu.draw, []

    def noting_draw(gpu, shader, targets, *arguments, **options):
        draw(gpu, shader, targets, *arguments, **options)
        if shader == "march/march.frag":
            kept.append(np.mean(gpu.read(targets[0])[..., 3] < 1))

    monkeypatch.setattr(Gpu, "draw", noting_draw)
    spared, spared_share = render(scene, encoding="srgb8").pixels, kept[-1]
    monkeypatch.setattr(march.March, "_hidden", lambda self, size: self._buffers(size).hidden)
    whole = render(scene, encoding="srgb8").pixels
    assert spared_share < 0.8 * kept[-1]
    assert np.abs(spared.astype(int) - whole).max() <= 3


def test_rough_water_mirrors_fewer_rays_and_looks_the_same(monkeypatch):
    scene = {"output": {"size": [192, 96]}, "camera": {"position": [0, 0, 30], "pitch": -2, "fov": 12}}
    scene |= {"wind": {"speed": 8}, "ground": "water"}
    chosen = []

    def noting(*arguments):
        chosen.append(reflection_texel_px(*arguments))
        return chosen[-1]

    monkeypatch.setattr(renderer, "reflection_texel_px", noting)
    coarse = render(scene, encoding="srgb8").pixels
    monkeypatch.setattr(renderer, "reflection_texel_px", lambda *_: 2)
    assert chosen[0] > 4
    assert np.abs(coarse.astype(int) - render(scene, encoding="srgb8").pixels).mean() < 1


def test_a_lens_that_zooms_out_keeps_a_fine_mirror_image():
    def texel_px(fov):
        return reflection_texel_px(scene_from_mapping({"output": {"duration": 2}, "camera": {"fov": fov}}), 0.003)

    assert texel_px(10) > texel_px({0: 10, 2: 90}) == 2
