"""The media of the procedural cloud types."""

import math
from dataclasses import replace

import numpy as np

from cloudrender.gl.gpu import Gpu
from cloudrender.gl.program import Inputs
from cloudrender.gl.source import Defines
from cloudrender.passes.cascades import Cascades
from cloudrender.passes.media.coverage import amount_table
from cloudrender.passes.media.envelope import Envelope
from cloudrender.passes.media.genera import GENERA, Genus
from cloudrender.passes.media.medium import REACH_M, Medium, MediumFrame
from cloudrender.passes.media.shape import Shape
from cloudrender.passes.noise import noise_volume
from cloudrender.passes.quality import PRESETS
from cloudrender.scene.model import Scene
from cloudrender.scene.sections.weather import Weather
from cloudrender.timeline.clock import world_speed
from cloudrender.timeline.state import FrameState
from cloudrender.timeline.wind import drift_m

_EARTH_RADIUS_M = 6_371_000


def procedural_media(gpu: Gpu, scene: Scene, cloud_index: int) -> list[Medium]:
    """The media of an entry of `scene.clouds`; none if it is of another kind."""
    spec = scene.clouds[cloud_index]
    if not isinstance(spec, Weather):
        return []
    seed = (scene.render.seed * 7919 + (cloud_index if spec.seed is None else spec.seed) * 104_729) % 2**32
    return [ProceduralMedium(gpu, scene, spec, GENERA[spec.type], seed)]


class ProceduralMedium:
    def __init__(self, gpu: Gpu, scene: Scene, spec: Weather, genus: Genus, seed: int) -> None:
        self._scene, self.spec, self._genus, self._seed = scene, spec, genus, seed
        shape = Shape.of(genus, spec, 0)
        self.feature_m = shape.size_m
        cells = PRESETS[scene.render.quality].envelope_cells
        self._reach_m = min(REACH_M, 250 * shape.size_m)
        self._envelope = Envelope(gpu, genus, Cascades.reaching(self._reach_m, genus.cell * shape.size_m, cells, 0.2))
        self.defines: Defines = {**self._envelope.read_defines, "MEDIUM_SHADER": genus.medium_shader}
        self._inputs = {"u_medium_noise": noise_volume(gpu), "u_map": gpu.texture((1, 1), 1, "f4", np.ones(1))}
        amounts = amount_table(gpu, shape, self._inputs)
        self._inputs["u_amounts"] = gpu.texture((len(amounts), 1), 1, "f4", amounts)

    def prepare(self, state: FrameState) -> MediumFrame:
        spec, video_s = self.spec, state.video_s
        wind = spec.wind or self._scene.wind
        downwind_rad = math.radians(wind.from_.at(video_s) + 180)
        drift = drift_m(self._scene, spec.wind, video_s)
        place_m = (state.camera.position_m[0] - drift[0], state.camera.position_m[1] - drift[1])
        frame = Shape.of(self._genus, spec, video_s).frame(
            place_m, state.world_s / spec.lifetime, downwind_rad, self._seed
        )
        inputs = {
            **self._inputs,
            **frame.own_inputs,
            **self._envelope.cascades.inputs("u_medium_cascades", state, drift),
            "u_coverage": spec.coverage.at(video_s),
            "u_map_frame": (0, 0, 0.5, 0.5),
        }
        speed = wind.speed.at(video_s)
        return replace(
            frame,
            own_inputs=self._envelope.bake(inputs),
            drift_m=drift,
            velocity_m_per_s=(speed * math.sin(downwind_rad), speed * math.cos(downwind_rad)),
            box_m=self._envelope.cascades.box_m(state),
        )
