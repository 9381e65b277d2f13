"""Fits a network to rays."""

import numpy as np

from light_fit import network
from light_fit.network import Array, Weights
from light_fit.rays import Rays

_TEACHERS, _TEACHER_UNITS = 4, (64, 40)
_MOST_RATE, _REFINING_RATE = 0.006, 0.002
_DECAY = 0.05  # for each unit of the rate
_BATCH_BLOCKS = 160
_BRIGHTEST = 80
_USUAL_RAYS, _USUAL_NOISE = 1000, 0.5
# These clues are the same all over a view. They are blurred in the fit, or it would learn each view by heart.
_VIEW_BLURS = {2: 0.03, 3: 0.03, 26: 0.05, 27: 0.03, **dict.fromkeys([29, 30, 31, 32, 50, 64, 65, 66], 0.1)}
_BY_POINT, _BY_RAY = ("clues", "turbidity", "parts"), ("points", "wanted", "importance")


class _Blocks:
    """The blocks of all views in random order, so that any stretch of them is a fair batch."""

    def __init__(self, views: list[Rays], rng: np.random.Generator) -> None:
        views = [
            {**rays, "importance": _importance(rays), "wanted": rays.get("taught", rays["wanted"])} for rays in views
        ]
        joined = {name: np.concatenate([rays[name] for rays in views]) for name in (*_BY_POINT, *_BY_RAY, "rays")}
        blocks = rng.permutation(len(joined["rays"]))
        rays = _members(joined["rays"], blocks)
        points = _members(joined["points"], rays)
        order = {"rays": blocks, **dict.fromkeys(_BY_RAY, rays), **dict.fromkeys(_BY_POINT, points)}
        self._rays = {name: joined.pop(name)[chosen] for name, chosen in order.items()}
        self._first_rays, self._first_points = (
            np.append(0, np.cumsum(self._rays[name])) for name in ("rays", "points")
        )
        self.count = len(blocks)

    def batch(self, rng: np.random.Generator) -> Rays:
        first = rng.integers(self.count - _BATCH_BLOCKS)
        rays = self._first_rays[[first, first + _BATCH_BLOCKS]]
        points = slice(*self._first_points[rays])
        batch = {name: self._rays[name][points].astype(np.float32) for name in _BY_POINT}
        batch |= {name: self._rays[name][slice(*rays)] for name in _BY_RAY}
        batch["rays"] = self._rays["rays"][first : first + _BATCH_BLOCKS]
        blur = rng.normal(0, list(_VIEW_BLURS.values()), (_BATCH_BLOCKS, len(_VIEW_BLURS))).astype(np.float32)
        batch["clues"][:, list(_VIEW_BLURS)] += blur.repeat(batch["rays"], 0).repeat(batch["points"], 0)
        return batch


def _importance(rays: Rays) -> Array:
    """A view with little cloud counts for nearly as much as a full one, and a noisy one for less."""
    # Where next to no light arrives, the lattice's own rounding is huge beside it, and would swamp all else.
    light = np.abs(rays["parts"], dtype=np.float32).sum((1, 2))
    is_sane = max(light.max(), np.abs(rays["wanted"]).mean()) < _BRIGHTEST
    noise = 0.5 * np.mean(np.diff(rays["wanted"].mean(1).clip(max=8)) ** 2)
    importance = is_sane * (_USUAL_RAYS / len(rays["wanted"])) ** 0.5 / (_USUAL_NOISE + noise)
    return np.full(len(rays["wanted"]), importance, np.float32)


def _members(counts: Array, groups: Array) -> Array:
    """The indices of the members of those groups, in their order."""
    chosen = counts[groups]
    return np.repeat(np.cumsum(counts)[groups] - np.cumsum(chosen), chosen) + np.arange(chosen.sum())


class _Adam:
    """Adam along the principal axes of one layer's gradients (Vyas et al. 2024), since many clues tell the same."""

    def __init__(self, shape: tuple[int, int]) -> None:
        self._mean, self._square = np.zeros(shape), np.zeros(shape)
        self._spreads = [np.zeros((side, side)) for side in shape]
        self._axes = [np.eye(side) for side in shape]
        self._steps = 0

    def direction(self, slope: Array) -> Array:
        self._steps += 1
        share = max(0.01, 1 / self._steps)
        self._mean += 0.05 * (slope - self._mean)
        for side, product in enumerate((slope @ slope.T, slope.T @ slope)):
            self._spreads[side] += share * (product - self._spreads[side])
            if self._steps % 20 == 1:
                axes = np.linalg.eigh(self._spreads[side])[1]
                turn = (axes.T @ self._axes[side]) ** 2
                self._square, self._axes[side] = self._square @ turn.T if side else turn @ self._square, axes
        left, right = self._axes
        self._square += share * ((left.T @ slope @ right) ** 2 - self._square)
        return left @ (left.T @ self._mean @ right / (np.sqrt(self._square) + 1e-7)) @ right.T


def distilled(views: list[Rays], epochs: int, rng: np.random.Generator) -> Weights:
    """The shader's network learns the mean of wider ones, in which the tracer's noise has largely cancelled."""
    teachers = [fitted(views, _TEACHER_UNITS, epochs, rng) for _ in range(_TEACHERS)]
    taught = [
        {**rays, "taught": np.mean([network.radiance(teacher, rays) for teacher in teachers], 0)} for rays in views
    ]
    return fitted(taught, network.UNITS, 2 * epochs, rng)


def fitted(views: list[Rays], units: tuple[int, int], epochs: int, rng: np.random.Generator) -> Weights:
    weights = network.fresh_weights(rng, units)
    weights[-1][1] = -1  # some glow, or its gain would have no slope to learn from
    return refined(weights, views, epochs, rng, _MOST_RATE)


def refined(
    weights: Weights, views: list[Rays], epochs: int, rng: np.random.Generator, most_rate: float = _REFINING_RATE
) -> Weights:
    """In place. The rate falls along half a cosine."""
    blocks = _Blocks(views, rng)
    optimisers = [_Adam((len(matrix) + 1, matrix.shape[1])) for matrix in weights[::2]]
    steps = epochs * (blocks.count // _BATCH_BLOCKS)
    for step in range(steps):
        rate = 0.5 * most_rate * min((step + 1) / 100, 1) * (1 + np.cos(np.pi * step / steps))
        slopes = network.gradients(weights, blocks.batch(rng))
        for layer, optimiser in enumerate(optimisers):
            matrix, bias = weights[2 * layer : 2 * layer + 2]
            direction = optimiser.direction(np.vstack(slopes[2 * layer : 2 * layer + 2]))
            matrix -= rate * (direction[:-1] + _DECAY * matrix)
            bias -= rate * direction[-1]
    return weights
