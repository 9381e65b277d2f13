"""Feeds PNG frames to ffmpeg, and believes the result only if ffmpeg ends well."""

import os
import struct
import subprocess
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

import imageio_ffmpeg

from cloudrender.errors import MachineError
from cloudrender.output import atomic
from cloudrender.output.codecs import Codec
from cloudrender.output.png import Shape
from cloudrender.output.stamp import Stamp, check_replaceable, holds_data

_OVER_BLACK = "format=gbrap16le,premultiply=inplace=1"
_LAST_WORDS_LINES = 3


@dataclass(frozen=True)
class Video:
    path: Path
    codec: Codec
    shape: Shape
    stamp: Stamp
    overwrite: bool

    def check(self) -> None:
        """Fail now on all that can be foreseen."""
        self.codec.check(self.shape.width, self.shape.height, self.stamp.fps)
        atomic.check_writable(self.path)
        check_replaceable(self.path, self.overwrite)

    def warning(self) -> str | None:
        if self.shape.alpha and self.codec.alpha_filter is None:
            return f"{self.path}: {self.codec.name} has no alpha, so the picture is laid over black. WebM keeps it."
        return None

    @contextmanager
    def encoding(self) -> Iterator[Callable[[bytes], None]]:
        """Give a function that takes each PNG file in turn. The video appears if the block succeeds."""
        atomic.sweep(atomic.real_path(self.path).parent, [atomic.real_path(self.path)])
        with atomic.replacing(self.path) as partial:
            with _ffmpeg(self._arguments(partial), self.path) as feed:
                yield feed
            if not holds_data(partial):
                raise MachineError(f"cannot write {self.path}: the encoder wrote nothing.")
            with atomic.writing(self.path):
                _append_stamp(partial, self.path.suffix.lower(), self.stamp.text().encode())
            check_replaceable(self.path, self.overwrite)

    def _arguments(self, partial: Path) -> list[str]:
        filters = self.codec.opaque_filter
        if self.shape.alpha:
            filters = self.codec.alpha_filter or f"{_OVER_BLACK},{filters}"
        container = self.path.suffix.lower().removeprefix(".")
        rate = Fraction(self.stamp.fps).limit_denominator(10_000)
        return [
            *f"-f image2pipe -c:v png -threads 1 -probesize 32 -framerate {rate} -i pipe:0".split(),
            *["-vf", filters, *self.codec.options.split()],
            *(["-movflags", "+faststart+write_colr"] if container in ("mp4", "mov") else []),
            # `file:` keeps a colon in the path from being read as a protocol.
            *["-fflags", "+bitexact", "-f", container, "-y", f"file:{partial}"],
        ]


@contextmanager
def _ffmpeg(arguments: list[str], output: Path) -> Iterator[Callable[[bytes], None]]:
    with tempfile.TemporaryFile() as log:
        try:
            command = [imageio_ffmpeg.get_ffmpeg_exe(), "-hide_banner", "-loglevel", "error", "-xerror", *arguments]
            # In a session of its own, Ctrl-C does not reach it and make it close a short video.
            process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=log, stderr=log, start_new_session=True)
        except (OSError, RuntimeError) as error:
            raise MachineError(f"cannot write {output}: the encoder, ffmpeg, does not start: {error}") from error
        pipe = process.stdin
        assert pipe is not None

        def failure() -> MachineError:
            status = process.wait()
            log.seek(0)
            last_words = log.read().decode(errors="replace").splitlines()[-_LAST_WORDS_LINES:]
            ending = f"was killed by signal {-status}" if status < 0 else f"stopped with status {status}"
            return MachineError("\n  ".join([f"cannot write {output}: the encoder, ffmpeg, {ending}.", *last_words]))

        def feed(png: bytes) -> None:
            try:
                pipe.write(png)
                pipe.flush()
            except OSError:
                raise failure() from None

        try:
            yield feed
            pipe.close()
            if process.wait():
                raise failure()
        finally:
            process.kill()
            process.wait()
            with suppress(OSError):
                pipe.close()


def _append_stamp(path: Path, suffix: str, text: bytes) -> None:
    """End the file with the stamp, in the kind of block that its format tells readers to skip."""
    with path.open("rb+") as file:
        size = file.seek(0, os.SEEK_END)
        if suffix == ".gif":  # a comment extension, before the trailer byte
            file.seek(size - 1)
            file.write(b"\x21\xfe" + bytes([len(text)]) + text + b"\0;")
        elif suffix == ".webm":  # a Void element, with a two-byte length
            file.write(b"\xec" + struct.pack(">H", 0x4000 | len(text)) + text)
        elif suffix == ".webp":  # an unknown RIFF chunk, padded to an even length and counted in the file's size
            size += file.write(b"CLDR" + struct.pack("<I", len(text)) + text + bytes(len(text) % 2))
            file.seek(4)
            file.write(struct.pack("<I", size - 8))
        else:  # a free box
            file.write(struct.pack(">I", 8 + len(text)) + b"free" + text)
