"""What testing a scene means: which frames, how small, and against which tolerance."""

from collections.abc import Iterator, Sequence
from typing import Any

from numpy.typing import NDArray

from cloudrender.errors import InputError
from cloudrender.frame import Request
from cloudrender.regression.references import Origin
from cloudrender.scene.identity import fingerprint
from cloudrender.scene.model import Scene
from cloudrender.scene.reduced import reduced, size_within
from cloudrender.tolerance import Tolerance

LONGER_SIDE_PIXELS = 192
MAX_DEFAULT_SAMPLES = 16


def chosen_frames(scene: Scene) -> list[int]:
    first, last = scene.output.numbers[0], scene.output.numbers[-1]
    named = {"first": first, "middle": (first + last) // 2, "last": last}
    numbers = sorted({named[choice] if isinstance(choice, str) else choice for choice in scene.test.frames})
    if numbers[0] < first:
        raise InputError(f"test.frames asks for frame {numbers[0]}, but the clip starts at {first}. Use `first`.")
    if numbers[-1] > last:
        raise InputError(f"test.frames asks for frame {numbers[-1]}, but the clip ends at {last}. Use `last`, or less.")
    return numbers


def tolerance_of(scene: Scene) -> Tolerance:
    return Tolerance(**dict(scene.test.tolerance))


def shrunk(scene: Scene) -> Scene:
    """The scene at its test size and samples."""
    size = scene.test.size or size_within(scene, LONGER_SIDE_PIXELS)
    samples = scene.render.samples
    if samples or scene.render.integrator == "path":
        samples = min(samples or MAX_DEFAULT_SAMPLES, MAX_DEFAULT_SAMPLES)
    return reduced(scene, size, samples=scene.test.samples or samples)


def render_for_test(
    scene: Scene, numbers: Sequence[int], device: int | None = None, gpu_filtering: bool = False
) -> Iterator[tuple[int, NDArray[Any], Origin]]:
    """On the software device unless another is named, so that a workstation agrees with CI."""
    # Checking an array must not need GL.
    from cloudrender.gl.device import shared_context
    from cloudrender.gl.snapping import snapping
    from cloudrender.pipeline.renderer import Renderer

    scene = shrunk(scene)
    # Unexposed light would all clip to white in a PNG, and no change could fail.
    request = Request("linear" if scene.camera.exposure == "none" else "srgb8")
    shared_context(device, prefer_software=True)
    with snapping(gpu_filtering):
        renderer = Renderer(scene, device=device)
    with renderer:
        origin = Origin(f"{renderer.device.renderer}, OpenGL {renderer.device.version}", fingerprint(scene))
        for number in numbers:
            yield number, renderer.render(scene.output.place_of(number), request).pixels, origin
