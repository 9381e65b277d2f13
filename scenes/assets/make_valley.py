"""Renders the picture and the mask that scenes/plate.yaml brings to life: `python scenes/assets/make_valley.py`."""

from pathlib import Path

import imageio.v3 as iio

from cloudrender import render_frame, scene_from_mapping

SCENE = {
    "camera": {"position": [0, 0, 150], "heading": 352, "pitch": 3.7, "fov": 60, "exposure_compensation": 0.5},
    "sun": {"azimuth": 270, "elevation": 19},
    "sky": {"aerosol_depth": 0.1},
    "ground": {"type": "hills", "forest": 0.17},
    "clouds": [],
    "render": {"samples": 8},
    "display": {"white_balance": 7600, "saturation": 1.1},
}

if __name__ == "__main__":
    folder = Path(__file__).parent
    iio.imwrite(folder / "valley.jpg", render_frame(scene_from_mapping(SCENE)), quality=90, subsampling=0)
    cut_out = render_frame(scene_from_mapping({**SCENE, "output": {"transparent": True}}))
    iio.imwrite(folder / "valley-mask.png", cut_out[..., 3], optimize=True)
