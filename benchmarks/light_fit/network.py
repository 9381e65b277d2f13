"""The network of shaders/light/closure.glsl: its sums, their gradients, and its weights as GLSL."""

import itertools
import re
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from light_fit.rays import CLUES, PARTS, Rays

Array = NDArray[Any]
Weights = list[Array]
"""A matrix [in, out] and a bias for each layer in turn."""

UNITS = (40, 24)
"""In each hidden layer of the shader's network."""
_WIDTHS = (CLUES, *UNITS, PARTS - 1)
_NAMES = ("clues", "first", "second", "said")
_WIDEST_GAIN = 2.5
_FIXED_PART = 3  # the ambient light; the gains before it are logarithms
_BLOCK_WEIGHT = 8  # of a block's mean error, which the eye sees more than a ray's
_TINT_WEIGHT = 3


class _Pass(NamedTuple):
    radiance: Array
    values: list[Array]
    slopes: list[Array]
    gains: Array


def fresh_weights(rng: np.random.Generator, units: tuple[int, int] = UNITS) -> Weights:
    """They say nothing yet: they leave the lattice's light as it is, and add next to no glow."""
    weights = []
    for given, made in itertools.pairwise((CLUES, *units, PARTS - 1)):
        weights += [rng.normal(0, given**-0.5 * (made != _WIDTHS[-1]), (given, made)), np.zeros(made)]
    weights[-1][1] = -2 * _WIDEST_GAIN
    return [part.astype(np.float32) for part in weights]


def radiance(weights: Weights, rays: Rays) -> Array:
    """[ray, RGB]"""
    return _forward(weights, rays).radiance


def gradients(weights: Weights, rays: Rays) -> Weights:
    """Of the squared errors of rays and of blocks, weighted by each ray's `importance`."""
    found = _forward(weights, rays)
    errors = found.radiance - rays["wanted"]
    errors += _BLOCK_WEIGHT * np.repeat(_sums(errors, rays["rays"]) / rays["rays"][:, None], rays["rays"], 0)
    errors += _TINT_WEIGHT * (errors - errors.mean(1, keepdims=True))
    pull = np.repeat(errors * rays["importance"][:, None] / errors.size, rays["points"], 0).astype(np.float32)
    by_gain = np.einsum("pkc,pc->pk", rays["parts"], pull)
    by_gain[:, :_FIXED_PART] *= found.gains[:, :_FIXED_PART]
    by_gain[:, 0] *= rays["turbidity"]
    back = np.delete(by_gain, _FIXED_PART, 1)
    slopes: Weights = []
    for layer in (2, 1, 0):
        back *= found.slopes[layer]
        slopes = [found.values[layer].T @ back, back.sum(0), *slopes]
        back = back @ weights[2 * layer].T if layer else back
    return slopes


def _sums(values: Array, counts: Array) -> Array:
    return np.add.reduceat(values, np.cumsum(counts) - counts)


def _forward(weights: Weights, rays: Rays) -> _Pass:
    values, slopes = [rays["clues"].astype(np.float32, copy=False)], []
    for layer, widest in enumerate((1, 1, _WIDEST_GAIN)):
        value = values[-1] @ weights[2 * layer] + weights[2 * layer + 1]
        shrink = 1 / np.sqrt(1 + np.square(value / widest if widest > 1 else value))
        values.append(value * shrink)
        slopes.append(shrink * shrink * shrink)
    gains = np.insert(values.pop(), _FIXED_PART, 1, 1)
    gains[:, 0] *= rays["turbidity"]
    gains[:, :_FIXED_PART] = np.exp(gains[:, :_FIXED_PART])
    return _Pass(_sums(np.einsum("pk,pkc->pc", gains, rays["parts"]), rays["points"]), values, slopes, gains)


def _unit(layer: int, index: int) -> str:
    return f"{_NAMES[layer]}[{index // 4}].{'xyzw'[index % 4]}"


def from_glsl(text: str) -> Weights:
    weights = []
    for layer, (given, made) in enumerate(itertools.pairwise(_WIDTHS)):
        matrix, bias = np.zeros((given, made), np.float32), np.zeros(made, np.float32)
        sources = {_unit(layer, index): index for index in range(given)}
        for index in range(made):
            first, terms = re.findall(re.escape(_unit(layer + 1, index)) + r" = (-?[\d.]+)([^;]*);", text)[0]
            bias[index] = float(first)
            for sign, size, source in re.findall(r"([+-]) ([\d.]+) \* (\S+)", terms):
                matrix[sources[source], index] = float(sign + size)
        weights += [matrix, bias]
    return weights


def as_glsl(weights: Weights) -> str:
    quads = [width // 4 for width in _WIDTHS]
    lines = [
        "// Written by benchmarks/fit_light.py: the network of closure.glsl.",
        f"void closure_network(vec4 clues[{quads[0]}], out vec4 said[{quads[3]}]) {{",
        f"    vec4 first[{quads[1]}], second[{quads[2]}];",
    ]
    for layer, (matrix, bias) in enumerate(zip(weights[::2], weights[1::2], strict=True)):
        if layer:
            lines.append(
                f"    for (int i = 0; i < {quads[layer]}; i++) {_NAMES[layer]}[i] = softened({_NAMES[layer]}[i]);"
            )
        for index, column in enumerate(matrix.T):
            terms = [
                f" {'-' if weight < 0 else '+'} {abs(weight):.3f} * {_unit(layer, source)}"
                for source, weight in enumerate(column)
                if abs(weight) >= 5e-4
            ]
            lines.append(f"    {_unit(layer + 1, index)} = {bias[index]:.4f}{''.join(terms)};")
    return "\n".join([*lines, "}", ""])
