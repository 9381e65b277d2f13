"""How cloud spreads scattered light over directions."""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from cloudrender.scene.sections.volumes import Phase

_USUAL_DIAMETER_UM = 15.0
_HALO_RAD = math.radians(21.8)  # the least deviation in a prism of ice
_HALO_EDGE_RAD, _HALO_FADE_RAD = math.radians(0.3), math.radians(2.2)
_HALO_ANGLES_RAD = _HALO_RAD + np.radians(np.linspace(-3, 20, 1000))


@dataclass(frozen=True)
class Lobes:
    """A Henyey-Greenstein lobe blended with a Draine lobe, which with `alpha` 0 is a Henyey-Greenstein lobe too."""

    first_g: float
    second_g: float = 0.0
    alpha: float = 0.0
    second_share: float = 0.0
    halo_share: float = 0.0

    @classmethod
    def of(cls, phase: Phase) -> "Lobes":
        if phase.g is None:
            lobes = cls.of_droplets(phase.diameter or _USUAL_DIAMETER_UM)
        else:
            lobes = cls(phase.g) if phase.g2 is None else cls(phase.g, phase.g2, 0.0, phase.blend)
        return replace(lobes, halo_share=phase.halo)

    @classmethod
    def of_droplets(cls, diameter_um: float) -> "Lobes":
        """Jendersie and d'Eon's fit to Mie scattering (2023), for 5 to 50 µm."""
        return cls(
            first_g=math.exp(-0.0990567 / (diameter_um - 1.67154)),
            second_g=math.exp(-2.20679 / (diameter_um + 3.91029) - 0.428934),
            alpha=math.exp(3.62489 - 8.29288 / (diameter_um + 5.52825)),
            second_share=math.exp(-0.599085 / (diameter_um - 0.641583) - 0.665888),
        )

    def value(self, cosines: NDArray[np.float64]) -> NDArray[np.float64]:
        """Per steradian. A cosine of 1 is straight on."""
        draine = _henyey_greenstein(self.second_g, cosines) * (1 + self.alpha * cosines**2) / self._draine_norm
        lobes = (1 - self.second_share) * _henyey_greenstein(self.first_g, cosines) + self.second_share * draine
        halo = _ring(np.arccos(np.clip(cosines, -1, 1))) / _ring_shares().sum()
        return np.asarray(lobes + self.halo_share * (halo - lobes))

    def moments(self, count: int) -> NDArray[np.float64]:
        """The means of the first Legendre polynomials: 1, the mean cosine, and so on."""
        plain = self.second_g ** np.arange(count + 2, dtype=np.float64)
        draine = (plain[:count] + self.alpha * _times_cosine(_times_cosine(plain))) / self._draine_norm
        lobes = (1 - self.second_share) * self.first_g ** np.arange(
            count, dtype=np.float64
        ) + self.second_share * draine
        if not self.halo_share:
            return lobes
        halo = _ring_shares() @ np.polynomial.legendre.legvander(np.cos(_HALO_ANGLES_RAD), count - 1)
        return np.asarray(lobes + self.halo_share * (halo / halo[0] - lobes))

    @property
    def telling_moments(self) -> int:
        """How many it takes to draw the sharpest feature."""
        sharpest = max(abs(self.first_g), abs(self.second_g))
        return round(max(7 / (1 - sharpest), 2 / _HALO_EDGE_RAD if self.halo_share else 0))

    @property
    def _draine_norm(self) -> float:
        return 1 + self.alpha * (1 + 2 * self.second_g**2) / 3


def _henyey_greenstein(g: float, cosines: NDArray[np.float64]) -> NDArray[np.float64]:
    return (1 - g * g) / (4 * math.pi * (1 + g * g - 2 * g * cosines) ** 1.5)


def _ring(angles_rad: NDArray[np.float64]) -> NDArray[np.float64]:
    """Sharp on the inside, as no ray is turned by less, and fading outward."""
    beyond_rad = angles_rad - _HALO_RAD
    inner_edge = 1 + np.tanh(beyond_rad / _HALO_EDGE_RAD)
    return np.asarray(inner_edge * np.exp(-np.maximum(beyond_rad, 0) / _HALO_FADE_RAD))


def _ring_shares() -> NDArray[np.float64]:
    return np.asarray(_ring(_HALO_ANGLES_RAD) * math.tau * np.sin(_HALO_ANGLES_RAD) * np.gradient(_HALO_ANGLES_RAD))


def _times_cosine(moments: NDArray[np.float64]) -> NDArray[np.float64]:
    """The moments, less the last, of a function times the cosine: Bonnet's recursion."""
    orders = np.arange(len(moments) - 1)
    return ((orders + 1) * moments[1:] + orders * np.roll(moments, 1)[:-1]) / (2 * orders + 1)
