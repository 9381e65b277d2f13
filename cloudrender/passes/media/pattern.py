"""Puts a form, its tiles and its plan together into a medium's inputs."""

from typing import Any

import numpy as np

from cloudrender.gl.gpu import Gpu
from cloudrender.gl.source import Defines
from cloudrender.library import archive
from cloudrender.passes.media.medium import MediumFrame
from cloudrender.passes.media.plan import PATTERN_PERIOD, PLAN_CELLS
from cloudrender.passes.media.shape import Form, Shape
from cloudrender.passes.media.tiles import Tiles
from cloudrender.passes.noise import coarse_noise_volume, grain_volume, noise_volume


class Pattern:
    """An endless sky of one form."""

    def __init__(self, gpu: Gpu, form: Form, seed: int, loops: bool, has_pouches: bool) -> None:
        self.form, self._tiles = form, Tiles(gpu, form.sources, loops)
        self.defines: Defines = {
            "MEDIUM_SHADER": form.medium_shader,
            "PLAN_SHADER": form.plan_shader,
            "MEDIUM_PLAN_CELLS": PLAN_CELLS,
            "MEDIUM_LOOPS": loops,
            "MEDIUM_HAS_POUCHES": has_pouches,
            "MEDIUM_HAS_BANK": form.has_bank,
            "MEDIUM_HAS_MASSES": form.has_masses,
            "TERRITORIES": archive.TERRITORIES,
        }
        self._inputs: dict[str, Any] = {
            "u_noise": noise_volume(gpu),
            "u_coarse_noise": coarse_noise_volume(gpu),
            "u_grain_noise": grain_volume(gpu),
            "u_seed": seed,
        }
        if form.has_masses:
            centres, distances = archive.territories()
            volume = gpu.volume(distances.shape[::-1], 1, "f4", distances, wrap=True)
            self._inputs |= {"u_territory_centres": centres, "u_territories": volume}

    def frame(self, shape: Shape) -> MediumFrame:
        """The plan is yet to be added."""
        formed, size_m = self.form.at(shape, self._tiles), self.form.size_m
        regions = shape.standing() if shape.loop else shape
        place_m = shape.standing_place_m if self.form.stands_still else regions.place_m
        inputs = {
            **self._inputs,
            **formed.inputs,
            "u_size_m": size_m,
            "u_lifetimes": regions.lifetimes % PATTERN_PERIOD,
            "u_pattern_offset": (np.divide(place_m, size_m) + PATTERN_PERIOD / 2) % PATTERN_PERIOD - PATTERN_PERIOD / 2,
            "u_grain": shape.grain,
            "u_medium_lean": np.multiply(shape.grain, shape.shear),
            "u_medium_layer_m": (shape.base_m, shape.thickness_m),
        }
        return MediumFrame(shape.base_m - formed.hang_m, shape.top_m, shape.extinction_per_m, formed.step_m, inputs)
