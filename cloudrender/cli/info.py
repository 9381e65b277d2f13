"""`cloudrender info`."""

import platform

import cloudrender

_LIBRARIES = ("moderngl", "glcontext", "numpy", "pydantic", "OpenEXR", "imageio", "imageio-ffmpeg", "blosc")
_EXTRAS = ("distributed", "rasterio", "netCDF4", "pillow-heif")


def info() -> None:
    """Show the GL devices and library versions."""
    from importlib import metadata

    import imageio_ffmpeg

    from cloudrender.gl.device import choose_device, list_devices
    from cloudrender.output.stamp import code_digest

    print(f"cloudrender {cloudrender.__version__} (build {code_digest()})")
    print(f"Python {platform.python_version()} on {platform.system()} {platform.machine()}")
    for library in (*_LIBRARIES, *_EXTRAS):
        try:
            print(library, metadata.version(library))
        except metadata.PackageNotFoundError:
            print(library, "is not installed")
    try:
        print("ffmpeg", imageio_ffmpeg.get_ffmpeg_version())
    except (OSError, RuntimeError) as error:
        print(f"ffmpeg does not start: {error}")

    devices = list_devices()
    for device in devices:
        kind = "software" if device.is_software else "GPU"
        about = f"unusable: {device.problem}" if device.problem else f"{device.renderer}, {kind}, GL {device.version}"
        print(f"device {device.index}: {about}")
    print(f"default device: {choose_device(devices, None).index}")
