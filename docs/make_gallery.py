"""Remakes the stills, the clip and its moving picture in renders/gallery/.

    python docs/make_gallery.py [NAME...]

NAME is a scene's, or `clip`; without one, everything is made.
"""

import subprocess
import sys
from pathlib import Path

import imageio_ffmpeg
from PIL import Image

import cloudrender

ROOT = Path(__file__).resolve().parent.parent
GALLERY = ROOT / "renders" / "gallery"
STILL_SAMPLES = 3
FRAMES = {"sunset": 128, "day-to-night": 436, "fly-through": 295, "all-sky": 60}
"""The frame shown, where it is not the first."""
CLIP = ["--frames=1-72", "--set=output.size=[640,360]", "--overwrite"]
AS_GIF = "fps=12,scale=480:-1:flags=lanczos,split[a][b];[a]palettegen[p];[b][p]paletteuse=dither=bayer:bayer_scale=4"


def make_still(name: str) -> None:
    scene = cloudrender.load_scene(ROOT / "scenes" / f"{name}.yaml", [f"render.samples={STILL_SAMPLES}"])
    picture = Image.fromarray(cloudrender.render_frame(scene, FRAMES.get(name, 1))).convert("RGBA")
    on_black = Image.alpha_composite(Image.new("RGBA", picture.size, "black"), picture)
    on_black.convert("RGB").save(GALLERY / f"{name}.jpg", quality=90, subsampling=0, optimize=True)


def make_clip() -> None:
    scene, clip = ROOT / "scenes" / "cumulus-timelapse.yaml", GALLERY / "cumulus-timelapse.mp4"
    subprocess.run([sys.executable, "-m", "cloudrender", "render", scene, "-o", clip, *CLIP], check=True)
    ffmpeg = [imageio_ffmpeg.get_ffmpeg_exe(), "-y", "-loglevel", "error"]
    subprocess.run([*ffmpeg, "-i", clip, "-filter_complex", AS_GIF, clip.with_suffix(".gif")], check=True)


if __name__ == "__main__":
    GALLERY.mkdir(parents=True, exist_ok=True)
    for name in sys.argv[1:] or [*sorted(path.stem for path in (ROOT / "scenes").glob("*.yaml")), "clip"]:
        print(name, flush=True)
        make_clip() if name == "clip" else make_still(name)
