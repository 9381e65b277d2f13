"""Remakes the stills and the clip in renders/gallery/.

    python docs/make_gallery.py [NAME...]

NAME is a scene's, or `clip`; without one, everything is made.
"""

import subprocess
import sys
from pathlib import Path

from PIL import Image

import cloudrender

ROOT = Path(__file__).resolve().parent.parent
GALLERY = ROOT / "renders" / "gallery"
STILL_SAMPLES = 6
FRAMES = {"sunset": 128, "day-to-night": 436, "fly-through": 295, "all-sky": 60}
"""The frame shown, where it is not the first."""
CLIP = ["--frames=1-96", "--set=output.size=[768,432]"]


def make_still(name: str) -> None:
    scene = cloudrender.load_scene(ROOT / "scenes" / f"{name}.yaml", [f"render.samples={STILL_SAMPLES}"])
    picture = Image.fromarray(cloudrender.render_frame(scene, FRAMES.get(name, 1))).convert("RGBA")
    on_black = Image.alpha_composite(Image.new("RGBA", picture.size, "black"), picture)
    on_black.convert("RGB").save(GALLERY / f"{name}.jpg", quality=90, subsampling=0, optimize=True)


def make_clip() -> None:
    scene, clip = ROOT / "scenes" / "cumulus-timelapse.yaml", GALLERY / "cumulus-timelapse.mp4"
    subprocess.run([sys.executable, "-m", "cloudrender", "render", scene, "-o", clip, *CLIP], check=True)


if __name__ == "__main__":
    GALLERY.mkdir(parents=True, exist_ok=True)
    for name in sys.argv[1:] or [*sorted(path.stem for path in (ROOT / "scenes").glob("*.yaml")), "clip"]:
        print(name, flush=True)
        make_clip() if name == "clip" else make_still(name)
