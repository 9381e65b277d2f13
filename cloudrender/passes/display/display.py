"""Bloom, exposure, white balance, vignette, grain, tone curve and dither."""

import moderngl

from cloudrender.frame import Encoding
from cloudrender.gl.gpu import Gpu
from cloudrender.gl.program import Inputs
from cloudrender.gl.source import Defines
from cloudrender.passes.display.adaptation import Correction
from cloudrender.passes.display.balance import white_gains
from cloudrender.passes.display.bloom import Bloom
from cloudrender.scene.model import Scene
from cloudrender.timeline.state import FrameState

_DTYPES = {"srgb8": "f1", "srgb16": "nu2", "linear": "f4"}


class Display:
    """A frame comes in tiles, at `u_tile_origin_px`. All are gathered before the first is drawn.

    Tiles begin at multiples of 32 pixels, and may reach past the picture's edge.
    """

    def __init__(self, gpu: Gpu, scene: Scene, tile_size: tuple[int, int]) -> None:
        self._gpu, self._scene, self._tile_size = gpu, scene, tile_size
        settings = scene.display
        curve = settings.tone_curve or ("neutral" if scene.sky.model == "gradient" else "filmic")
        usual = scene.sky.model == "physical" and not scene.output.transparent
        blooms = max(settings.bloom.values) > 0 if settings.bloom else usual
        self._bloom = Bloom(gpu, scene) if blooms else None
        self._defines: Defines = {
            "TONE_CURVE": f"CURVE_{curve.upper()}",
            "GRADED": {*settings.contrast.values, *settings.saturation.values} != {1},
            "ADDS_CONTRAST": usual and curve == "filmic",
            "STRAIGHT_ALPHA": scene.output.transparent,
            "BLOOM": blooms,
            "VIGNETTE": any(settings.vignette.values),
            "GRAIN": any(settings.grain.values),
        }
        self._targets: dict[Encoding, moderngl.Texture] = {}

    def gather(self, light: moderngl.Texture, inputs: Inputs) -> None:
        """Take in one tile, for effects that need the whole picture."""
        if self._bloom:
            self._bloom.gather(light, inputs)

    def prepare(self, state: FrameState, correction: Correction) -> Inputs:
        """Called between the last `gather` and the first `draw`."""
        settings, at_s = self._scene.display, state.video_s
        return {
            **(self._bloom.spread(settings.bloom.at(at_s) if settings.bloom else 1) if self._bloom else {}),
            "u_white_gains": white_gains(self._scene, state, correction.cast),
            "u_added_contrast": (correction.added_contrast, correction.pivot),
            "u_shade_stops": correction.shade_stops,
            "u_blue_stops": correction.blue_stops,
            "u_vignette_stops": settings.vignette.at(at_s),
            "u_grain_deviation": settings.grain.at(at_s),
            "u_grain_seed": state.frame % 2**32,
            "u_contrast": settings.contrast.at(at_s),
            "u_saturation": settings.saturation.at(at_s),
        }

    def draw(self, light: moderngl.Texture, inputs: Inputs, encoding: Encoding) -> moderngl.Texture:
        if encoding not in self._targets:
            self._targets[encoding] = self._gpu.texture(self._tile_size, 4, _DTYPES[encoding])
        target = self._targets[encoding]
        inputs = {**inputs, "u_light": light, "u_code_step": 1 / 255 if encoding == "srgb8" else 1 / 65535}
        self._gpu.draw("display/display.frag", target, inputs, {**self._defines, "LINEAR": encoding == "linear"})
        return target
