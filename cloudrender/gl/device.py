"""Finds the EGL devices and opens a headless context on one."""

import contextlib
import os
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import moderngl

from cloudrender.errors import InputError, MachineError

_INDEX_VARIABLE = "GLCONTEXT_DEVICE_INDEX"
_MOST_DEVICES = 32
_SOFTWARE_NAMES = ("llvmpipe", "softpipe", "swrast", "swiftshader")
_REMEDY = (
    "Install Mesa: `apt-get install libegl1 libgl1 libegl-mesa0 libgl1-mesa-dri` on Debian or Ubuntu, "
    "`dnf install mesa-libEGL mesa-libGL mesa-dri-drivers` on Fedora. No GPU is needed."
    if sys.platform == "linux"
    else "cloudrender renders on Linux only: use a Linux container, or WSL on Windows."
)


@dataclass(frozen=True)
class Device:
    index: int
    renderer: str
    version: str
    is_software: bool
    problem: str | None = None
    """Why the device cannot be used."""


_devices: list[Device] = []
_open: tuple[Device, moderngl.Context] | None = None


def list_devices() -> list[Device]:
    """Try every EGL device. This happens once, before any context stays open: two live ones mix up their objects."""
    if not _devices:
        for index in range(_MOST_DEVICES):
            try:
                context = _create_context(index)
            except Exception as error:  # glcontext raises nothing narrower
                if "requested device index" in str(error):
                    break
                if "not found" in str(error) or "not loaded" in str(error) or isinstance(error, ImportError):
                    raise MachineError(f"OpenGL is not available ({error}). {_REMEDY}") from None
                _devices.append(Device(index, "unknown", "unknown", False, str(error)))
                continue
            renderer, version = str(context.info["GL_RENDERER"]), str(context.info["GL_VERSION"])
            _devices.append(Device(index, renderer, version, any(n in renderer.lower() for n in _SOFTWARE_NAMES)))
            context.release()
    if not _devices:
        raise MachineError(f"EGL has no device. {_REMEDY}")
    return list(_devices)


def choose_device(devices: list[Device], index: int | None) -> Device:
    """The device asked for, or else the first that works, hardware before software."""
    if index is not None:
        if not 0 <= index < len(devices):
            raise InputError(f"There is no device {index}. `cloudrender info` lists the {len(devices)} found.")
        devices = [devices[index]]
    working = [device for device in devices if device.problem is None]
    if not working:
        problems = "; ".join(f"device {device.index}: {device.problem}" for device in devices)
        raise MachineError(f"No OpenGL 4.3 context could be made ({problems}). {_REMEDY}")
    return min(working, key=lambda device: device.is_software)


def shared_context(index: int | None) -> tuple[Device, moderngl.Context]:
    """The process's one context, opened on first use."""
    global _open
    if _open is None:
        if index is None and os.environ.get(_INDEX_VARIABLE, "").isdecimal():
            index = int(os.environ[_INDEX_VARIABLE])
        device = choose_device(list_devices(), index)
        _open = device, _create_context(device.index)
    if index not in (None, _open[0].index):
        raise InputError(f"This process already renders on device {_open[0].index}; start another for device {index}.")
    return _open


def _create_context(index: int) -> moderngl.Context:
    # The unversioned library names exist only where the -dev packages are installed.
    settings: dict[str, Any] = {"backend": "egl", "libgl": "libGL.so.1", "libegl": "libEGL.so.1", "device_index": index}
    with _hidden(_INDEX_VARIABLE):  # it would override `device_index`
        return moderngl.create_context(require=430, standalone=True, **settings)


@contextlib.contextmanager
def _hidden(variable: str) -> Iterator[None]:
    value = os.environ.pop(variable, None)
    try:
        yield
    finally:
        if value is not None:
            os.environ[variable] = value
