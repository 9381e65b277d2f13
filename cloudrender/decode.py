"""Frames out of ffmpeg, at the depth and with the alpha that the file has."""

import subprocess
import tempfile
from collections.abc import Generator
from pathlib import Path
from typing import IO, Any

import imageio_ffmpeg
import numpy as np
from numpy.typing import NDArray

from cloudrender.errors import InputError, MachineError

# Named, so that a playlist under a video's name cannot make ffmpeg open other files.
_CONTAINERS = "mov,matroska,avi,png_pipe,apng,tiff_pipe"
# ffmpeg's own VP8 and VP9 decoders drop alpha.
_ALPHA_DECODERS = {"Video: vp8": "libvpx", "Video: vp9": "libvpx-vp9"}
_PNG_DEPTH_OFFSET = 24
_FORMATS = "format=rgb24|rgba|rgb48be|rgba64be|gray16be|ya16be"
_OUTPUT = [
    *("-map", "0:v:0", "-fps_mode", "passthrough"),
    *("-sws_flags", "accurate_rnd+full_chroma_int+bitexact"),
    *("-c:v", "pam", "-f", "image2pipe", "-"),
]


def describe_streams(path: Path) -> str:
    """What ffmpeg prints about a file."""
    with _start(_source(path), subprocess.PIPE) as probe:
        return probe.communicate()[1].decode(errors="replace")


def decode_video(path: Path, filters: str = "") -> Generator[NDArray[Any], None, None]:
    """Every stored frame once, with only one in memory at a time. Each of ffmpeg's `filters` ends in a comma."""
    streams = describe_streams(path)
    decoder = [word for mark, name in _ALPHA_DECODERS.items() if mark in streams for word in ("-c:v", name)]
    yield from _decode(path, decoder, filters)


def is_deep_png(path: Path) -> bool:
    with path.open("rb") as file:
        head = file.read(_PNG_DEPTH_OFFSET + 1)
    return head.startswith(b"\x89PNG") and head[_PNG_DEPTH_OFFSET:] == b"\x10"


def decode_deep_png(path: Path) -> NDArray[Any]:
    """A 16-bit PNG, which Pillow would silently cut to 8 bits. It is not turned by its EXIF."""
    first, *_ = _decode(path, ["-noautorotate", "-f", "png_pipe"])
    return first


def decode_animated_png(path: Path) -> Generator[NDArray[Any], None, None]:
    return _decode(path, ["-noautorotate", "-f", "apng"])


def decode_raw(path: Path, container: str, pixel_format: str) -> bytes:
    """A still's samples as they are stored. The `+` makes ffmpeg fail where it would have to convert them."""
    source = ["-v", "error", "-xerror", "-noautorotate", "-f", container, *_source(path)]
    with _start([*source, "-pix_fmt", f"+{pixel_format}", "-f", "rawvideo", "-"], subprocess.PIPE) as process:
        data, log = process.communicate()
    if process.returncode or log:
        reason = log.decode(errors="replace").partition("\n")[0].split("] ", 1)[-1]
        raise InputError(f"{path}: cannot be decoded ({reason}). Is the file whole?")
    return data


def _source(path: Path) -> list[str]:
    return ["-protocol_whitelist", "file", "-format_whitelist", _CONTAINERS, "-i", f"file:{path.resolve()}"]


def _start(arguments: list[str], log: int | IO[bytes]) -> "subprocess.Popen[bytes]":
    try:
        command = [imageio_ffmpeg.get_ffmpeg_exe(), "-nostdin", "-hide_banner", *arguments]
        return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=log)
    except (OSError, RuntimeError) as error:
        raise MachineError(f"ffmpeg does not start ({error}). Reinstall imageio-ffmpeg.") from error


def _decode(path: Path, options: list[str], filters: str = "") -> Generator[NDArray[Any], None, None]:
    with (
        tempfile.TemporaryFile() as log,
        _start(
            ["-v", "error", "-xerror", *options, *_source(path), "-vf", filters + _FORMATS, *_OUTPUT], log
        ) as process,
    ):
        assert process.stdout is not None
        count = 0
        try:
            while (pixels := _read_pam(process.stdout)) is not None:
                count += 1
                yield pixels
            process.wait()
        finally:
            process.kill()
        log.seek(0)
        complaints = log.read().decode(errors="replace").strip().splitlines()
        # ffmpeg exits with 0 on some truncated files, so a complaint alone counts.
        if process.returncode or complaints or not count:
            reason = complaints[0].split("] ", 1)[-1] if complaints else "no frames"
            raise InputError(f"{path}: cannot be decoded ({reason}). Is the file whole?")


def _read_pam(stream: IO[bytes]) -> NDArray[Any] | None:
    """One Netpbm PAM picture, whose header gives its size and depth; None at the stream's end."""
    header = {}
    while (line := stream.readline()) != b"ENDHDR\n":
        if not line:
            return None
        key, _, value = line.partition(b" ")
        header[key] = value
    shape = int(header[b"HEIGHT"]), int(header[b"WIDTH"]), int(header[b"DEPTH"])
    dtype = np.dtype(">u2" if int(header[b"MAXVAL"]) > 255 else "u1")
    length = shape[0] * shape[1] * shape[2] * dtype.itemsize
    data = stream.read(length)
    return np.frombuffer(data, dtype).reshape(shape) if len(data) == length else None
