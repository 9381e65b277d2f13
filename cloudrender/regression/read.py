"""Pictures out of image and video files."""

from collections.abc import Generator
from pathlib import Path

from cloudrender.decode import decode_video
from cloudrender.errors import InputError
from cloudrender.output.stills import read_stills
from cloudrender.regression.picture import Picture
from cloudrender.regression.read_exr import read_exr

IMAGE_SUFFIXES = (".png", ".apng", ".jpg", ".jpeg", ".tif", ".tiff", ".exr", ".webp", ".gif")
VIDEO_SUFFIXES = (".mp4", ".m4v", ".mov", ".webm", ".mkv", ".avi")
MAX_PIXELS = 8192 * 8192

_EXR_MAGIC = b"v/1\x01"
_LFS_MAGIC = b"version https://git-lfs"


def is_video(path: Path) -> bool:
    return path.suffix.lower() in VIDEO_SUFFIXES


def read_frames(path: Path) -> Generator[Picture, None, None]:
    """The one picture of a still, or each frame of a video or an animation."""
    try:
        with path.open("rb") as file:
            head = file.read(len(_LFS_MAGIC))
        if head.startswith(_LFS_MAGIC):
            raise InputError(f"{path}: is a Git LFS pointer, not the picture. Run `git lfs pull`.")
        if is_video(path):
            yield from map(Picture.from_pixels, decode_video(path))
        elif head.startswith(_EXR_MAGIC):
            yield read_exr(path, MAX_PIXELS)
        else:
            yield from map(Picture.from_pixels, read_stills(path, MAX_PIXELS))
    except (OSError, ValueError, RuntimeError, IndexError) as error:
        raise InputError(f"{path}: cannot be read ({getattr(error, 'strerror', None) or error})") from error


def read_picture(path: Path) -> Picture:
    return next(read_frames(path))
