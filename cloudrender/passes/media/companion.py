"""The medium of one kind of cloud that comes with a layer's own; see company.py."""

from dataclasses import replace

from cloudrender.gl.gpu import Gpu
from cloudrender.gl.program import Inputs
from cloudrender.passes.dice import Dice
from cloudrender.passes.ground.land import Land
from cloudrender.passes.media.company import Kin
from cloudrender.passes.media.procedural import ProceduralMedium
from cloudrender.passes.media.shape import Form, Shape
from cloudrender.scene.model import Scene
from cloudrender.timeline.state import FrameState


class Companion(ProceduralMedium):
    def __init__(self, gpu: Gpu, scene: Scene, host: ProceduralMedium, kin: Kin, seed: int, land: Land | None) -> None:
        self._host, self._kin, self._is_among_storms = host, kin, kin.crowding is not None
        own = {"size": kin.width * host.form.size_m, "lifetime": kin.lifetime * host.spec.lifetime}
        super().__init__(gpu, scene, host.spec.model_copy(update=own), seed, land, kin.coverage)
        self.home_m = host.home_m
        self.profile = replace(self.profile, most_extinction_per_m=kin.extinction * host.profile.most_extinction_per_m)

    def _form(self, thickness_m: float, dice: Dice) -> Form:
        return self._kin.maker(self.spec, thickness_m, dice)

    def _crowd_inputs(self, state: FrameState) -> Inputs:
        if self._kin.crowding is None:
            return {}
        return {"u_crowding": self._kin.crowding(state.video_s), **self._host.plan_inputs("u_storm", state)}

    def _shape(self, video_s: float) -> Shape:
        whole = super()._shape(video_s)
        base_m, top_m = (whole.base_m + height * whole.thickness_m for height in self._kin.heights)
        extinction_per_m = self._kin.extinction * whole.extinction_per_m
        return replace(whole, base_m=base_m, top_m=top_m, extinction_per_m=extinction_per_m, mammatus=0)
