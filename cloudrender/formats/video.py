"""Videos that stand in for a picture."""

import re
from dataclasses import dataclass
from pathlib import Path

from cloudrender.formats.failures import BadFile, reading
from cloudrender.scene import limits
from cloudrender.scene.headers import is_heif

_REMEDY = "convert it with ffmpeg -i IN -pix_fmt yuv420p OUT.mp4"
_SD_ROWS = 576


@dataclass(frozen=True)
class Video:
    path: Path
    has_alpha: bool
    lacks_matrix: bool
    """Whether it is HD and does not name its colour matrix. Players then take BT.709, but ffmpeg BT.601."""


def is_video(path: Path) -> bool:
    with reading(path, "picture", "copy it again"), path.open("rb") as file:
        head = file.read(12)
    is_quicktime = head[4:8] in (b"ftyp", b"moov", b"mdat", b"wide", b"free") and head[8:11] != b"avi"
    return (is_quicktime and not is_heif(head)) or head.startswith(b"\x1aE\xdf\xa3") or head[8:] == b"AVI "


def survey_video(path: Path) -> Video:
    from cloudrender.decode import describe_streams

    streams = describe_streams(path)
    stream = re.search(r"^ +Stream #0:\d+.*?: Video: (.*?), (\d+)x(\d+)", streams, re.MULTILINE)
    if not stream:
        raise BadFile.at(path, f"is damaged, or has no video that can be read; copy it again, or {_REMEDY}")
    coding, size_px = stream[1], (int(stream[2]), int(stream[3]))
    if max(size_px) > limits.MAX_VIDEO_SIDE_PX:
        problem = f"is {size_px[0]}x{size_px[1]}, and the limit is {limits.MAX_VIDEO_SIDE_PX} a side"
        raise BadFile.at(path, f"{problem}; scale it down with ffmpeg -i IN -vf scale=3840:-2 OUT.mp4")
    if re.search("smpte2084|arib-std-b67|bt2020", coding):
        raise BadFile.at(path, "is HDR or of a wide gamut, and would look washed out; export it as SDR Rec.709")
    names_matrix = re.search(r"[(, ](bt470bg|smpte170m|smpte240m|bt709|fcc)[/,)]", coding)
    has_alpha = re.search(r", (yuva|ya\d|gbrap|rgba|bgra|argb|abgr|pal8)", coding) or "alpha_mode" in streams.lower()
    return Video(path, bool(has_alpha), "yuv" in coding and not names_matrix and size_px[1] > _SD_ROWS)
