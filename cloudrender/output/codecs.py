"""The video formats, as data."""

from dataclasses import dataclass
from pathlib import Path

from cloudrender.errors import InputError

CODECS_BY_SUFFIX = {
    ".mp4": ("h264", "h265"),
    ".mov": ("prores", "h264", "h265"),
    ".webm": ("vp9",),
    ".gif": ("gif",),
    ".webp": ("webp",),
}
"""The first is the default."""

_SLOWEST_FPS = 0.01

# ffmpeg's default is the BT.601 matrix, untagged, which players then read as BT.709.
# The values are sRGB's, and so is the transfer tag: under BT.709's, a player that honours it shows them darker.
_TO_BT709 = (
    "scale=out_color_matrix=bt709:out_range=tv:flags=bicubic+accurate_rnd+full_chroma_inp,format={},"
    "setparams=colorspace=bt709:color_primaries=bt709:color_trc=iec61966-2-1:range=tv"
)
# A palette for each frame, since one for the whole clip would hold every frame in memory.
_TO_PALETTE = (
    "split[a][b];[a]palettegen=stats_mode=single:reserve_transparent=0[p];"
    "[b][p]paletteuse=new=1:dither=bayer:bayer_scale=4"
)


@dataclass(frozen=True)
class Codec:
    name: str
    options: str
    opaque_filter: str
    alpha_filter: str | None = None
    """None if the codec has no alpha."""
    deep: bool = False
    """It keeps more than 8 bits, so frames are rendered at 16."""
    even_sides: bool = False
    sides_px: range = range(1, 16385)
    fastest_fps: float = 1000

    def check(self, width: int, height: int, fps: float) -> None:
        """Refuse what the encoder would refuse, or quietly change, once frames have been rendered."""
        if self.even_sides and (width % 2 or height % 2):
            raise InputError(
                f"{self.name} needs an even width and height, not {width}x{height}. "
                f"Use {width + width % 2}x{height + height % 2}, or write .webm or ProRes .mov, which take odd sizes."
            )
        if width not in self.sides_px or height not in self.sides_px:
            raise InputError(
                f"{self.name} takes sides of {self.sides_px[0]} to {self.sides_px[-1]} pixels, not {width}x{height}. "
                "Change the size, or write a PNG sequence."
            )
        if not _SLOWEST_FPS <= fps <= self.fastest_fps:
            raise InputError(f"{self.name} takes {_SLOWEST_FPS} to {self.fastest_fps} frames a second, not {fps:g}.")


# A short look-ahead bounds the encoder's memory; aq-mode 3 spends bits on smooth, dark skies, which band first.
_CODECS = (
    Codec(
        "h264",
        "-c:v libx264 -preset fast -crf 17 -x264-params rc-lookahead=8:aq-mode=3",
        _TO_BT709.format("yuv420p"),
        even_sides=True,
    ),
    Codec(
        "h265",
        "-c:v libx265 -preset fast -crf 19 -tag:v hvc1 -x265-params rc-lookahead=8:aq-mode=3:log-level=error",
        _TO_BT709.format("yuv420p10le"),
        deep=True,
        even_sides=True,
        sides_px=range(16, 8193),
    ),
    Codec(
        "prores",
        "-c:v prores_ks -profile:v 4444 -vendor apl0",
        _TO_BT709.format("yuv444p10le"),
        _TO_BT709.format("yuva444p10le"),
        deep=True,
        sides_px=range(1, 8193),
    ),
    Codec(
        "vp9",
        "-c:v libvpx-vp9 -crf 20 -b:v 0 -cpu-used 4 -row-mt 1 -lag-in-frames 8",
        _TO_BT709.format("yuv420p"),
        _TO_BT709.format("yuva420p"),
    ),
    Codec("gif", "-loop 0", _TO_PALETTE, fastest_fps=50),  # browsers slow down anything faster
    Codec("webp", "-c:v libwebp_anim -quality 90 -loop 0", "format=bgra", "format=bgra", sides_px=range(1, 16384)),
)


def choose_codec(path: Path, name: str | None) -> Codec:
    names = CODECS_BY_SUFFIX.get(path.suffix.lower())
    if names is None:
        raise InputError(f"{path}: a video's name ends in one of {', '.join(CODECS_BY_SUFFIX)}.")
    if name is not None and name not in names:
        raise InputError(f"{path}: a {path.suffix} file holds {' or '.join(names)}, not --codec {name}.")
    return next(codec for codec in _CODECS if codec.name == (name or names[0]))
