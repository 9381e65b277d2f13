"""The lesser clouds round storms. They are a medium of their own, since a storm's grids are too coarse for them."""

from dataclasses import replace

from cloudrender.gl.gpu import Gpu
from cloudrender.gl.program import Inputs
from cloudrender.passes.dice import Dice
from cloudrender.passes.ground.land import Land
from cloudrender.passes.media.forms.heaps import LESSER, Heaps
from cloudrender.passes.media.procedural import ProceduralMedium
from cloudrender.passes.media.shape import Form, Shape
from cloudrender.scene.model import Scene
from cloudrender.timeline.state import FrameState

# Against the storms':
_HEIGHT, _WIDTH, _LIFETIME = 0.58, 0.3, 0.25
_STORMS_SHARE = 0.5  # of a small coverage, with the crowds about them


class LesserClouds(ProceduralMedium):
    _is_among_storms = True

    def __init__(self, gpu: Gpu, scene: Scene, storms: ProceduralMedium, seed: int, land: Land | None) -> None:
        self._storms = storms
        own = {"size": _WIDTH * storms.form.size_m, "lifetime": _LIFETIME * storms.spec.lifetime}
        super().__init__(gpu, scene, storms.spec.model_copy(update=own), seed, land)
        self.home_m = storms.home_m

    def _form(self, thickness_m: float, dice: Dice) -> Form:
        return Heaps(LESSER, self.spec, thickness_m, dice)

    def _cover_inputs(self, state: FrameState) -> Inputs:
        """They cover what the storms leave of the layer's coverage."""
        whole = self.spec.coverage.at(state.video_s)
        stormy = _STORMS_SHARE * whole / (1 + whole)
        return {"u_coverage": (whole - stormy) / (1 - stormy), **self._storms.plan_inputs("u_storm", state)}

    def _shape(self, video_s: float) -> Shape:
        whole = super()._shape(video_s)
        return replace(whole, top_m=whole.base_m + _HEIGHT * whole.thickness_m, mammatus=0)
