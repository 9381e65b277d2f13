"""Finds the EGL devices and opens a headless context on one."""

import contextlib
import json
import logging
import os
import subprocess
import sys
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass
from typing import Any

import moderngl

from cloudrender.errors import InputError, MachineError

_INDEX_VARIABLE = "GLCONTEXT_DEVICE_INDEX"
_MOST_DEVICES = 32
_UNKNOWN = "unknown"
_SOFTWARE_NAMES = ("llvmpipe", "softpipe", "swrast", "swiftshader")
_REMEDY = (
    "Install Mesa: `apt-get install libegl1 libgl1 libegl-mesa0 libgl1-mesa-dri` on Debian or Ubuntu, "
    "`dnf install mesa-libEGL mesa-libGL mesa-dri-drivers` on Fedora. No GPU is needed."
    if sys.platform == "linux"
    else "cloudrender renders on Linux only: use a Linux container, or WSL on Windows."
)
_REMEDY_FOR_OLD_GL = (
    "Mesa's llvmpipe has it, and needs no GPU: run with LIBGL_ALWAYS_SOFTWARE=1. If that does not help, install or "
    "update Mesa (libgl1-mesa-dri on Debian or Ubuntu, mesa-dri-drivers on Fedora)."
)
_NEEDED_GL, _OLDEST_CORE_GL = 430, 320
_WSL_GPU = "/dev/dxg"
_DRIVER_SETTINGS = (
    "GALLIUM_DRIVER",
    "MESA_LOADER_DRIVER_OVERRIDE",
    "MESA_GL_VERSION_OVERRIDE",
    "MESA_GLSL_VERSION_OVERRIDE",
)
_LLVMPIPE_SETTINGS = {"LIBGL_ALWAYS_SOFTWARE": "1", "GALLIUM_DRIVER": "llvmpipe"}
_PROBE_TIMEOUT_S = 60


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


def list_devices(prefer_software: bool = False) -> list[Device]:
    """Try every EGL device. This happens once, before any context stays open: two live ones mix up their objects."""
    if not _devices:
        _fall_back_to_llvmpipe(prefer_software)
        _devices.extend(_probe())
    if not _devices:
        raise MachineError(f"EGL has no device. {_REMEDY}")
    return list(_devices)


def choose_device(devices: list[Device], index: int | None, prefer_software: bool = False) -> Device:
    """The device asked for, or else the first that works, hardware before software unless that is preferred."""
    if index is not None:
        if not 0 <= index < len(devices):
            raise InputError(f"There is no device {index}. `cloudrender info` lists the {len(devices)} found.")
        devices = [devices[index]]
    working = [device for device in devices if device.problem is None]
    if not working:
        remedy = _REMEDY if all(device.version == _UNKNOWN for device in devices) else _REMEDY_FOR_OLD_GL
        raise MachineError(f"No OpenGL 4.3 context could be made ({_problems(devices)}). {remedy}")
    return min(working, key=lambda device: device.is_software != prefer_software)


def shared_context(index: int | None, prefer_software: bool = False) -> tuple[Device, moderngl.Context]:
    """The process's one context, opened on first use."""
    global _open
    if _open is None:
        if index is None and os.environ.get(_INDEX_VARIABLE, "").isdecimal():
            index = int(os.environ[_INDEX_VARIABLE])
        device = choose_device(list_devices(prefer_software and index is None), index, prefer_software)
        _open = device, _create_context(device.index)
    if index not in (None, _open[0].index):
        raise InputError(f"This process already renders on device {_open[0].index}; start another for device {index}.")
    return _open


def _problems(devices: list[Device]) -> str:
    return "; ".join(f"device {device.index}: {device.problem}" for device in devices)


def _fall_back_to_llvmpipe(prefer_software: bool) -> None:
    """Under WSL, or by a setting, another driver may take llvmpipe's place. Put it back if it is needed.

    Mesa reads its settings once in a process, so others try them out first.
    """
    settings = {name: os.environ[name] for name in _DRIVER_SETTINGS if name in os.environ}
    llvmpipe = {name: value for name, value in os.environ.items() if name not in settings} | _LLVMPIPE_SETTINGS
    if not (settings or os.path.exists(_WSL_GPU)) or llvmpipe == dict(os.environ):
        return
    found = _probe_apart(os.environ)
    working = [device for device in found if device.problem is None]
    if any(device.is_software or not prefer_software for device in working):
        return
    if not any(device.problem is None and device.is_software for device in _probe_apart(llvmpipe)):
        return
    for name in settings:
        del os.environ[name]
    os.environ.update(_LLVMPIPE_SETTINGS)
    if not working:
        cause = "".join(f" {name}={value} is set aside." for name, value in settings.items())
        logging.getLogger("cloudrender").warning(
            f"OpenGL 4.3 is needed ({_problems(found) or 'the driver does not start'}), "
            f"so Mesa's llvmpipe renders on the CPU.{cause}"
        )


def _probe_apart(environment: Mapping[str, str]) -> list[Device]:
    """What another process finds; nothing, if its driver crashes or hangs."""
    command = [sys.executable, "-P", "-c", f"import {__name__} as device; device.print_devices()"]
    path = {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))}
    try:
        done = subprocess.run(command, env={**environment, **path}, capture_output=True, timeout=_PROBE_TIMEOUT_S)
    except (OSError, subprocess.TimeoutExpired):
        return []
    return [Device(**json.loads(line)) for line in done.stdout.splitlines() if line.startswith(b'{"index"')]


def print_devices() -> None:
    for device in _probe():
        print(json.dumps(asdict(device)), flush=True)


def _probe() -> Iterator[Device]:
    for index in range(_MOST_DEVICES):
        try:
            yield _describe(index, _NEEDED_GL)
        except Exception as error:  # glcontext raises nothing narrower
            if "requested device index" in str(error):
                return
            if "not found" in str(error) or "not loaded" in str(error) or isinstance(error, ImportError):
                raise MachineError(f"OpenGL is not available ({error}). {_REMEDY}") from None
            try:
                yield _describe(index, _OLDEST_CORE_GL)
            except Exception:
                yield Device(index, _UNKNOWN, _UNKNOWN, False, str(error))


def _describe(index: int, gl_version: int) -> Device:
    context = _create_context(index, gl_version)
    renderer, version = str(context.info["GL_RENDERER"]), str(context.info["GL_VERSION"])
    context.release()
    problem = None if gl_version == _NEEDED_GL else f"{renderer} offers only OpenGL {version.split()[0]}"
    return Device(index, renderer, version, any(name in renderer.lower() for name in _SOFTWARE_NAMES), problem)


def _create_context(index: int, gl_version: int = _NEEDED_GL) -> moderngl.Context:
    # The unversioned library names exist only where the -dev packages are installed.
    settings: dict[str, Any] = {"backend": "egl", "libgl": "libGL.so.1", "libegl": "libEGL.so.1", "device_index": index}
    with _hidden(_INDEX_VARIABLE):  # it would override `device_index`
        return moderngl.create_context(require=gl_version, standalone=True, **settings)


@contextlib.contextmanager
def _hidden(variable: str) -> Iterator[None]:
    value = os.environ.pop(variable, None)
    try:
        yield
    finally:
        if value is not None:
            os.environ[variable] = value
