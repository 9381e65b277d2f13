"""Files that appear whole or not at all."""

import errno
import hashlib
import os
import secrets
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from cloudrender.errors import InputError, MachineError

_BAD_PATH = {
    errno.EACCES,
    errno.EEXIST,
    errno.EISDIR,
    errno.ELOOP,
    errno.ENAMETOOLONG,
    errno.ENOENT,
    errno.ENOTDIR,
    errno.EPERM,
    errno.EROFS,
}
_PARTIAL = ".cloudrender-{tag}-{writer}.partial"


@contextmanager
def writing(path: Path) -> Iterator[None]:
    """Report an OSError as the user's mistake or the machine's failure, whichever it is."""
    try:
        yield
    except OSError as error:
        problem = f"cannot write {path}: {error.strerror or error}"
        if error.errno in _BAD_PATH:
            raise InputError(f"{problem}. Choose another place for the output.") from error
        raise MachineError(problem) from error


def name_tag(path: Path) -> str:
    """A short stand-in for a file's name, which may be too long to add to."""
    return hashlib.sha256(os.fsencode(path.name)).hexdigest()[:12]


def real_path(path: Path) -> Path:
    """Where writing to `path` lands. A rename would replace a symbolic link, not follow it."""
    return Path(os.path.realpath(path))


def _partial_path(path: Path) -> Path:
    """A fresh hidden name from which a rename can reach `path`."""
    path = real_path(path)
    return path.with_name(_PARTIAL.format(tag=name_tag(path), writer=secrets.token_hex(6)))


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Give a file to fill, which becomes `path` only if the block succeeds."""
    partial = _partial_path(path)
    try:
        with writing(path):
            partial.parent.mkdir(parents=True, exist_ok=True)
        yield partial
        with writing(path):
            with partial.open("rb+") as file:
                os.fsync(file.fileno())
            partial.replace(real_path(path))
    finally:
        with suppress(OSError):
            partial.unlink()


def write_bytes(path: Path, data: bytes) -> None:
    """Write a whole file, making its folders."""

    def attempt() -> None:
        with replacing(path) as partial, writing(path):
            partial.write_bytes(data)

    try:
        attempt()
    except InputError as error:
        if not isinstance(error.__cause__, FileNotFoundError):
            raise
        attempt()  # another run of the same frames has just finished, and swept up


def check_writable_if_present(path: Path) -> None:
    """A rename would replace a read-only file, a pipe or a device without a word."""
    with writing(path), suppress(FileNotFoundError):
        if not stat.S_ISREG(path.stat().st_mode):
            raise InputError(f"cannot write {path}: it is there already, and is not an ordinary file.")
        if not os.access(path, os.W_OK):
            raise PermissionError(errno.EACCES, "it is read-only")


def check_writable(path: Path) -> None:
    """Fail now as a write to `path` would later."""
    check_writable_if_present(path)
    with writing(path):
        probe = _partial_path(path)
        probe.parent.mkdir(parents=True, exist_ok=True)
        try:
            probe.write_bytes(b"\0")
        finally:
            probe.unlink(missing_ok=True)


def sweep(folder: Path, paths: Iterable[Path]) -> None:
    """Remove what killed writers of `paths` left in their folder."""
    leftovers = list(folder.glob(_PARTIAL.format(tag="*", writer="*")))
    tags = {name_tag(path) for path in paths} if leftovers else set()
    for leftover in leftovers:
        if leftover.name.split("-")[1] in tags:
            with suppress(OSError):
                leftover.unlink()
