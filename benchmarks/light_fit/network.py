"""The network of shaders/light/closure.glsl: its sums, their gradients, and its weights as GLSL."""

import itertools
import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from light_fit.rays import CLUES, PARTS, Rays

Array = NDArray[Any]
Weights = list[Array]
"""A matrix [in, out] and a bias for each layer in turn."""

_WIDTHS = (CLUES, 16, 16, 8)
_NAMES = ("first", "second", "last")
_WIDEST_GAIN = 2.5
_DECAY = 2e-6
_BATCH_RAYS = 2048
_BRIGHTEST = 80
# The light of the sky must not change as the sun goes out. So its gains come from units of their own, which are blind
# to the clues of the key light.
_KEY_CLUES = [0, 1, 2, 4, 5, 6, 7, 8, 9, 10, 11, 24, 25, 26, 30, 36]
_AMBIENT_UNITS, _AMBIENT_GAINS = 5, slice(3, 5)
# These clues are the same all over a view. They are blurred in the fit, or it would learn each view by heart.
_VIEW_CLUES, _VIEW_BLUR = [2, 17, 18, 20, 21, 22, 23], np.array([0.04, 0.1, 0.05, 0.15, 0.2, 0.2, 0.2])


def fresh_weights(rng: np.random.Generator) -> Weights:
    """They say nothing yet: they leave the lattice's light as it is, and add next to no glow."""
    weights = []
    for given, made in itertools.pairwise(_WIDTHS):
        weights += [rng.normal(0, given**-0.5 * (made != _WIDTHS[-1]), (given, made)), np.zeros(made)]
    weights[-1][1] = -2 * _WIDEST_GAIN
    return [(part * wired).astype(np.float32) for part, wired in zip(weights, _wiring(), strict=True)]


def _wiring() -> Weights:
    """1 for each weight that may differ from 0."""
    first, second, last = (np.ones(shape, np.float32) for shape in itertools.pairwise(_WIDTHS))
    first[_KEY_CLUES, :_AMBIENT_UNITS] = second[_AMBIENT_UNITS:, :_AMBIENT_UNITS] = 0
    last[_AMBIENT_UNITS:, _AMBIENT_GAINS] = 0
    return [part for matrix in (first, second, last) for part in (matrix, np.ones(matrix.shape[1], np.float32))]


def radiance(weights: Weights, rays: Rays) -> Array:
    """[ray, march, RGB]"""
    return _forward(weights, rays)[0]


def fit(weights: Weights, rays: Rays, epochs: int, most_rate: float, rng: np.random.Generator) -> None:
    """Adam, with a rate that falls along half a cosine."""
    # Where next to no light arrives, the lattice's own rounding is huge beside it, and would swamp all else.
    is_sane = np.abs(rays["parts"], dtype=np.float32).sum((1, 2, 3, 4)) < _BRIGHTEST
    rays = {name: rays[name][is_sane].astype(np.float32) for name in ("clues", "turbidity", "parts", "wanted")}
    count = len(rays["wanted"])
    means, squares = ([np.zeros_like(part) for part in weights] for _ in range(2))
    wiring = _wiring()
    steps = epochs * (count // _BATCH_RAYS)
    for step in range(steps):
        chosen = rng.integers(count, size=_BATCH_RAYS)
        batch = {name: values[chosen] for name, values in rays.items()}
        blur = rng.normal(0, _VIEW_BLUR, (_BATCH_RAYS, 1, 1, len(_VIEW_CLUES)))
        batch["clues"][..., _VIEW_CLUES] += blur
        rate = 0.5 * most_rate * min((step + 1) / 100, 1) * (1 + np.cos(np.pi * step / steps))
        slopes = _gradients(weights, batch)
        for part, slope, mean, square, wired in zip(weights, slopes, means, squares, wiring, strict=True):
            slope = wired * (slope + _DECAY * part)
            mean += 0.1 * (slope - mean)
            square += max(0.002, 1 / (step + 1)) * (slope**2 - square)
            part -= (rate * mean / (np.sqrt(square) + 1e-8)).astype(np.float32)


def _softened(x: Array) -> tuple[Array, Array]:
    """And its slope."""
    scale = 1 / np.sqrt(1 + x * x)
    return x * scale, scale * scale * scale


def _forward(weights: Weights, rays: Rays) -> tuple[Array, list[Array], list[Array], Array, Array]:
    values, slopes = [rays["clues"].reshape(-1, CLUES).astype(np.float32, copy=False)], []
    for layer in range(3):
        scale = _WIDEST_GAIN if layer == 2 else 1
        value, slope = _softened((values[-1] @ weights[2 * layer] + weights[2 * layer + 1]) / scale)
        values.append(value * scale)
        slopes.append(slope)
    said, turbidity = values.pop(), rays["turbidity"].reshape(-1).astype(np.float32)
    gains, per_said = np.ones((len(said), PARTS), np.float32), np.ones((len(said), PARTS - 1), np.float32)
    gains[:, 0], gains[:, 1:3], gains[:, 4:] = np.exp(said[:, 0] * turbidity), np.exp(said[:, 1:3]), said[:, 3:5]
    per_said[:, 0], per_said[:, 1:3] = gains[:, 0] * turbidity, gains[:, 1:3]
    parts = rays["parts"].reshape(*rays["wanted"].shape[:2], -1, 3).astype(np.float32, copy=False)
    summed = (gains.reshape(*parts.shape[:2], 1, -1) @ parts)[:, :, 0]
    return summed, values, slopes, per_said, parts


def _gradients(weights: Weights, rays: Rays) -> Weights:
    """Of the square of each ray's error, averaged over its marches."""
    summed, values, slopes, per_said, parts = _forward(weights, rays)
    errors = summed - rays["wanted"]
    pull = errors.mean(1, keepdims=True) / errors.size
    back = np.zeros_like(slopes[-1])
    back[:, : PARTS - 1] = np.delete((parts @ pull[..., None]).reshape(-1, PARTS), 3, 1) * per_said
    gradients: Weights = []
    for layer in (2, 1, 0):
        back = back * slopes[layer]
        gradients = [values[layer].T @ back, back.sum(0), *gradients]
        back = back @ weights[2 * layer].T if layer else back
    return gradients


def from_glsl(text: str) -> Weights:
    numbers = iter(map(float, re.findall(r"-?\d+\.\d+", text)))
    weights = []
    for given, made in itertools.pairwise(_WIDTHS):
        rows = np.fromiter(numbers, np.float32, (given + 1) * made).reshape(made // 4, given + 1, 4)
        whole = rows.transpose(1, 0, 2).reshape(given + 1, made)
        weights += [whole[1:].copy(), whole[0].copy()]
    return weights


def as_glsl(weights: Weights) -> str:
    def numbers(values: Array) -> str:
        return ", ".join(f"{value:.4f}" for value in values.ravel())

    lines = ["// Written by benchmarks/fit_light.py: the three layers of the network in closure.glsl."]
    for name, matrix, bias in zip(_NAMES, weights[::2], weights[1::2], strict=True):
        given, made = (side // 4 for side in matrix.shape)
        lines += ["", f"void closure_{name}(vec4 x[{given}], out vec4 y[{made}]) {{"]
        for row in range(made):
            lines.append(f"    y[{row}] = vec4({numbers(bias[4 * row : 4 * row + 4])})")
            blocks = matrix[:, 4 * row : 4 * row + 4].reshape(given, 4, 4)
            lines += [f"        + mat4({numbers(block)}) * x[{index}]" for index, block in enumerate(blocks)]
            lines[-1] += ";"
        lines.append("}")
    return "\n".join([*lines, ""])
