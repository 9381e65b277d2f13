"""What a pass needs of the GPU: textures, draws and dispatches."""

import contextlib
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path
from time import perf_counter
from typing import Any, TypeVar, cast

import moderngl
import numpy as np
from numpy.typing import NDArray

from cloudrender.errors import MachineError
from cloudrender.gl.device import shared_context
from cloudrender.gl.program import Inputs, Program, Texture
from cloudrender.gl.snapping import is_snapping, snapped
from cloudrender.gl.source import Defines, assemble

_T = TypeVar("_T", moderngl.Texture, moderngl.Texture3D)

_NUMPY_TYPES = {"f1": "u1", "nu1": "u1", "nu2": "u2"}  # moderngl's names for normalised integers
_PIXELS_A_HARDWARE_DRAW = 1 << 18  # a GPU's watchdog resets the driver when one draw takes about 2 s
_FINE_FILTER_ERROR = 1e-5

_programs: dict[str, Program] = {}  # by source text; they live as long as the process's context


class Gpu:
    """Owns the textures and buffers that it makes, until `release`."""

    def __init__(self, device: int | None = None) -> None:
        self.device, self.context = shared_context(device)
        self._snaps = is_snapping.get()
        if self._snaps:  # the name keeps what is baked now apart in the cache
            self.device = replace(self.device, renderer=f"{self.device.renderer} with 8-bit filter weights")
        self.seconds: defaultdict[str, float] | None = None
        """While set, each draw is waited for and its time added under its shader's name."""
        self.written: dict[str, Texture] | None = None
        """While set, what each shader last wrote."""
        self._owned: list[Any] = []
        self._shared: dict[str, Texture] = {}
        self._framebuffers: dict[tuple[int, ...], moderngl.Framebuffer] = {}
        self._programs: dict[tuple[Any, ...], Program] = {}
        self._filters_coarsely = False
        self._filters_coarsely = self._filter_error() > _FINE_FILTER_ERROR

    def texture(
        self,
        size: tuple[int, int],
        channels: int = 4,
        dtype: str = "f2",
        data: NDArray[Any] | None = None,
        wrap: bool = False,
    ) -> moderngl.Texture:
        """A linearly filtered texture of (width, height); `data` is [row, column, channel]."""
        return self._set_up(self.context.texture(size, channels, _pack(data, dtype), dtype=dtype), wrap)

    def volume(
        self,
        size: tuple[int, int, int],
        channels: int = 4,
        dtype: str = "f2",
        data: NDArray[Any] | None = None,
        wrap: bool = False,
    ) -> moderngl.Texture3D:
        """A linearly filtered volume of (x, y, z); `data` is [z, y, x, channel]."""
        volume = self._set_up(self.context.texture3d(size, channels, _pack(data, dtype), dtype=dtype), wrap)
        volume.repeat_z = wrap
        return volume

    def shared(self, name: str, make: Callable[[], _T]) -> _T:
        """A texture that several passes read, made on first use."""
        if name not in self._shared:
            self._shared[name] = make()
            if self.written is not None:
                self.written[name] = self._shared[name]
        return cast(_T, self._shared[name])

    def buffer(self, data: NDArray[Any]) -> moderngl.Buffer:
        """A storage buffer, bound under its block's name."""
        buffer = self.context.buffer(data.tobytes())
        self._owned.append(buffer)
        self._check("making a buffer")
        return buffer

    def draw(
        self,
        shader: str | Path,
        targets: moderngl.Texture | Sequence[moderngl.Texture],
        inputs: Inputs,
        defines: Defines | None = None,
        viewport: tuple[int, int, int, int] | None = None,
        mask: moderngl.Texture | None = None,
    ) -> None:
        """Run a fragment shader over its targets, or over `viewport` (x, y, width, height) of them.

        A `mask` from `Gpu.mask` limits it to the pixels that `draw_mask` kept; the others cost nothing.
        """
        targets = [targets] if isinstance(targets, moderngl.Texture) else list(targets)
        framebuffer = self._framebuffer(targets, mask)
        x, y, width, height = framebuffer.viewport = viewport or (0, 0, *framebuffer.size)
        framebuffer.depth_mask = not targets
        framebuffer.use()
        self.context.enable_only(moderngl.NOTHING if mask is None else moderngl.DEPTH_TEST)
        self.context.depth_func = "==" if targets else "1"
        program = self._program(shader, inputs, defines)
        with self._recorded(program, list(targets)):
            program.bind(inputs)
            rows = height if self.device.is_software else max(1, _PIXELS_A_HARDWARE_DRAW // width)
            for row in range(0, height, rows):
                framebuffer.scissor = (x, y + row, width, min(rows, height - row))
                program.draw()
                if rows < height:
                    self.context.finish()

    def clear(self, texture: moderngl.Texture) -> None:
        self._framebuffer([texture], None).clear(viewport=texture.size)
        self._check("clearing a texture")

    def mask(self, size: tuple[int, int]) -> moderngl.Texture:
        """It keeps every pixel at first."""
        mask = self.context.depth_texture(size, bytes(4 * size[0] * size[1]))
        mask.compare_func = ""  # so that shaders can read it as plain numbers
        self._owned.append(mask)
        self._check("making a mask")
        return mask

    def draw_mask(self, shader: str, mask: moderngl.Texture, inputs: Inputs, defines: Defines | None = None) -> None:
        """Keep the pixels for which the shader sets gl_FragDepth to 0, and drop those with 1."""
        self.draw(shader, [], inputs, defines, mask=mask)

    def dispatch(
        self, shader: str | Path, groups: tuple[int, ...], inputs: Inputs, defines: Defines | None = None
    ) -> None:
        """Run a compute shader; what it wrote is visible to whatever follows."""
        program = self._program(shader, inputs, defines)
        with self._recorded(program, program.bind(inputs)):
            program.dispatch(groups)
            self.context.memory_barrier()

    def read(self, texture: Texture) -> NDArray[Any]:
        """[row, column, channel], or [z, y, x, channel]."""
        array = np.empty((*texture.size[::-1], texture.components), _NUMPY_TYPES.get(texture.dtype, texture.dtype))
        texture.read_into(array)
        self._check("reading a texture")
        return array

    def release(self) -> None:
        _spare_framebuffer(self.context).use()  # or moderngl would later bind the deleted one again, which is an error
        for resource in [*self._framebuffers.values(), *self._owned]:
            resource.release()
        self._framebuffers.clear()
        self._owned.clear()
        self._shared.clear()

    def _filter_error(self) -> float:
        """How far this device's blend of two texels, 0 and 1, is from the truth."""
        share = 77.5 / 256
        ramp, found = self.texture((2, 1), 1, "f4", np.array([0, 1])), self.texture((1, 1), 1, "f4")
        self.draw("common/filter_probe.frag", found, {"u_ramp": ramp, "u_share": share})
        return abs(float(self.read(found).item()) - share)

    def _check(self, doing: str) -> None:
        """A driver keeps only the first error, so one that is left unread hides all that follow."""
        error = self.context.error
        if error == "GL_OUT_OF_MEMORY":
            raise MachineError("The GL device ran out of memory. Use fewer layers, a lower quality or another device.")
        if error != "GL_NO_ERROR":
            raise MachineError(
                f"{self.device.renderer} reported {error} while {doing}, or just before. "
                "The scene may be too large for it: try a smaller one, or another device from `cloudrender info`."
            )

    def _set_up(self, texture: _T, wrap: bool) -> _T:
        texture.repeat_x = texture.repeat_y = wrap
        if texture.dtype[0] in "fn":  # integer textures cannot be filtered
            texture.filter = moderngl.LINEAR, moderngl.LINEAR
        self._owned.append(texture)
        self._check(f"making a texture of {'x'.join(map(str, texture.size))}")
        return texture

    def _framebuffer(self, targets: list[moderngl.Texture], mask: moderngl.Texture | None) -> moderngl.Framebuffer:
        key = (*(target.glo for target in targets), 0 if mask is None else mask.glo)
        if key not in self._framebuffers:
            try:
                self._framebuffers[key] = self.context.framebuffer(targets, mask)
            except moderngl.Error as error:
                self._check("making a framebuffer")
                raise MachineError(f"{self.device.renderer} cannot draw into a texture: {error}") from None
        return self._framebuffers[key]

    def _program(self, shader: str | Path, inputs: Inputs, defines: Defines | None) -> Program:
        """`inputs` may bring scene-wide `defines`, which the shader's own override."""
        merged = {"COARSE_FILTERING": self._filters_coarsely, **inputs.get("defines", {}), **(defines or {})}
        key = (shader, *merged.items())
        if key not in self._programs:
            source = assemble(shader, merged)
            source = snapped(source) if self._snaps else source
            if source.text not in _programs:
                _programs[source.text] = Program(self.context, str(shader), source)
            self._programs[key] = _programs[source.text]
        return self._programs[key]

    @contextlib.contextmanager
    def _recorded(self, program: Program, outputs: list[Texture]) -> Iterator[None]:
        name = program.name.rpartition(".")[0]
        start = perf_counter()
        yield
        self._check(f"running {program.name}")
        if self.seconds is not None:
            self.context.finish()
            self.seconds[name] += perf_counter() - start
        if self.written is not None and outputs:
            self.written[name] = outputs[0]


@cache
def _spare_framebuffer(context: moderngl.Context) -> moderngl.Framebuffer:
    return context.simple_framebuffer((1, 1))


def _pack(data: NDArray[Any] | None, dtype: str) -> bytes | None:
    return None if data is None else data.astype(_NUMPY_TYPES.get(dtype, dtype), copy=False).tobytes()
