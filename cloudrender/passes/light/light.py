"""Lights the volumetric layers, once a frame. docs/light.md gives the method."""

from collections.abc import Sequence
from typing import Any

from cloudrender.gl.gpu import Gpu
from cloudrender.gl.program import Inputs
from cloudrender.gl.source import Defines, for_medium
from cloudrender.passes.cascades import Cascades
from cloudrender.passes.light.lattice import MOST_SLICES
from cloudrender.passes.light.layer import FAN_HEIGHTS, OUTLOOK_SIZE, SURROUNDING_HEIGHTS, LayerLight
from cloudrender.passes.light.optics import DIRECTIONS
from cloudrender.passes.media.medium import Medium, MediumFrame
from cloudrender.passes.uniforms import Shade
from cloudrender.scene.model import Scene
from cloudrender.timeline.state import FrameState

_GAPS = Cascades.reaching(150e3, cell_m=250, cells=48)
_GAP_GROUPS = (_GAPS.cells // 4, _GAPS.cells // 8, _GAPS.levels)


class CloudLight:
    def __init__(self, gpu: Gpu, scene: Scene, media: Sequence[Medium]) -> None:
        self._gpu, self._scene = gpu, scene
        self._layers = [LayerLight(gpu, scene, medium, len(media) == 1) for medium in media]
        # The path tracer lights flat ground itself, but not haze or land.
        self._is_traced_throughout = (
            scene.render.integrator == "path"
            and scene.sky.model == "uniform"
            and scene.ground.type in ("flat", "none")
            and not scene.objects
        )
        size = (_GAPS.cells, _GAPS.cells, _GAPS.levels * (len(media) + 1))
        self._gaps = {name: gpu.volume(size) for name in ("u_downwelling", "u_upwelling")}
        self._gaps["u_spread"] = gpu.volume((*size[:2], _GAPS.levels * 2 * max(len(media), 1)), 4, "f4")
        self.defines: Defines = {
            "MEDIUM_COUNT": len(media),
            **{for_medium("MEDIUM_INDEX", index): index for index in range(len(media))},
            "GAP_CELLS": _GAPS.cells,
            "DIRECTIONS": DIRECTIONS,
            "SURROUNDING_HEIGHTS": SURROUNDING_HEIGHTS,
            "FAN_HEIGHTS": FAN_HEIGHTS,
            "OUTLOOK_SIZE": f"vec2{OUTLOOK_SIZE}",
            "MOST_SLICES": MOST_SLICES,
        }
        self.medium_defines: list[Defines] = [{"SOURCE_SHADER": layer.source_shader} for layer in self._layers]

    def prepare(self, state: FrameState, media: Sequence[MediumFrame], inputs: Inputs) -> tuple[Inputs, list[Inputs]]:
        """What light/shade.glsl reads, and for each medium what light/source.glsl reads."""
        if not media:
            return {}, []
        upward = sorted(range(len(media)), key=lambda index: media[index].base_m + media[index].top_m)
        shared = self._shared_inputs(state, [(self._layers[index], media[index]) for index in upward])
        own: list[Inputs] = [
            {
                **layer.own_inputs(state, media[index], inputs),
                "u_layer": upward.index(index),
                "u_share_shift": 0.618 * index,
            }
            for index, layer in enumerate(self._layers)
        ]
        passes = [
            (
                layer,
                {
                    **inputs,
                    **shared,
                    **media[index].inputs,
                    **own[index],
                    "u_is_over_all": all(
                        other.top_m <= media[index].base_m for other in media if other is not media[index]
                    ),
                },
            )
            for index, layer in enumerate(self._layers)
        ]
        for layer, layer_inputs in passes:
            layer.cast_shadow(layer_inputs)
        if self._is_traced_throughout:
            return shared, own
        for layer, layer_inputs in passes:
            layer.solve(layer_inputs)
            self._gpu.dispatch("light/spread.comp", _GAP_GROUPS, layer_inputs)
        self._gpu.dispatch("light/couple.comp", _GAP_GROUPS, {**inputs, **shared})
        if self._scene.render.integrator == "march":
            for layer, layer_inputs in passes:
                layer.gather_field(layer_inputs)
        return shared, own

    def _shared_inputs(self, state: FrameState, upward: Sequence[tuple[LayerLight, MediumFrame]]) -> Inputs:
        has_ground = self._scene.ground.type != "none"
        has_air = self._scene.sky.model != "uniform"
        shade: Shade = {
            "u_layer_count": len(upward),
            "u_altitudes_m": [(frame.base_m, frame.top_m) for _, frame in upward],
            "u_shadows": [layer.textures["u_shadow"] for layer, _ in upward],
            "u_downwelling": self._gaps["u_downwelling"],
            "u_upwelling": self._gaps["u_upwelling"],
        }
        shared: dict[str, Any] = {
            **shade,
            "u_spread": self._gaps["u_spread"],
            **{f"{name}_out": volume for name, volume in self._gaps.items()},
            **_GAPS.inputs("u_gap_cascades", state, (0, 0)),
            "u_light_from_below": has_air or not has_ground,
        }
        for index, (layer, frame) in enumerate(upward):
            shared.update(layer.lattice.inputs(f"u_lattices[{index}]", state, frame, layer.optics(state)))
        return shared
