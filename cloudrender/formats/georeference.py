"""Where a map lies on Earth. Offsets are complex numbers: metres east + i · metres north of the map's centre."""

import math
from collections.abc import Callable
from typing import Self

_EQUATOR_RADIUS_M, _ECCENTRICITY_SQUARED = 6_378_137.0, 0.00669437999014  # WGS 84
_REFINEMENTS = 12

Degrees = tuple[float, float]
"""Latitude and longitude."""


class Georeference:
    """The map is laid flat with the scale and the north that hold at its centre."""

    def __init__(self, size_px: tuple[int, int], degrees_at: Callable[[float, float], Degrees], is_known: bool = True):
        """`degrees_at` takes pixels right of and below the first corner."""
        self.size_px, self._degrees_at = size_px, degrees_at
        self.is_known = is_known
        """False for a map that gives its scale but not its place."""
        x, y = size_px[0] / 2, size_px[1] / 2
        self._centre = degrees_at(x, y)
        if not (abs(self._centre[0]) < 90 and math.isfinite(self._centre[1])):
            raise ValueError("its centre is not on Earth")
        self.column_m = self._flat_m(degrees_at(x + 0.5, y)) - self._flat_m(degrees_at(x - 0.5, y))
        self.row_m = self._flat_m(degrees_at(x, y + 0.5)) - self._flat_m(degrees_at(x, y - 0.5))
        self._area_m2 = (self.column_m.conjugate() * self.row_m).imag
        if not 0 < abs(self._area_m2) < math.inf:
            raise ValueError("its pixels have no size")

    @classmethod
    def of_bounds(cls, size_px: tuple[int, int], bounds: tuple[float, float, float, float], inset_px: float) -> Self:
        """`bounds` lie `inset_px` inside the map's west, south, east and north edges."""
        west, south, east, north = bounds
        across = ((east - west) % 360 or 360) / (size_px[0] - 2 * inset_px)
        down = (north - south) / (size_px[1] - 2 * inset_px)
        return cls(size_px, lambda x, y: (north - (y - inset_px) * down, west + (x - inset_px) * across))

    @classmethod
    def of_metres(cls, size_px: tuple[int, int], column_m: complex, row_m: complex) -> Self:
        east_m, north_m = _metres_a_degree(0)

        def degrees_at(x: float, y: float) -> Degrees:
            offset_m = (x - size_px[0] / 2) * column_m + (y - size_px[1] / 2) * row_m
            return offset_m.imag / north_m, offset_m.real / east_m

        return cls(size_px, degrees_at, is_known=False)

    @property
    def size_m(self) -> tuple[float, float]:
        """From west to east and from south to north, of the least such box about the map."""
        across_m, down_m = self.column_m * self.size_px[0], self.row_m * self.size_px[1]
        return abs(across_m.real) + abs(down_m.real), abs(across_m.imag) + abs(down_m.imag)

    def pixel_at(self, offset_m: complex) -> tuple[float, float]:
        x = (offset_m.conjugate() * self.row_m).imag / self._area_m2
        y = (self.column_m.conjugate() * offset_m).imag / self._area_m2
        return self.size_px[0] / 2 + x, self.size_px[1] / 2 + y

    def place_at(self, offset_m: complex) -> Degrees | None:
        """None beyond the map."""
        if not self._holds(offset_m):
            return None
        latitude, longitude = self._degrees_at(*self.pixel_at(offset_m))
        return min(max(latitude, -90), 90), (longitude + 180) % 360 - 180

    def offset_m(self, place: Degrees) -> complex | None:
        """Of the pixel that shows a place; None beyond the map."""
        wanted_m = offset_m = self._flat_m(place)
        if not self._holds(offset_m / 1.2):
            return None
        for _ in range(_REFINEMENTS):
            offset_m += wanted_m - self._flat_m(self._degrees_at(*self.pixel_at(offset_m)))
        return offset_m if self._holds(offset_m) else None

    def _holds(self, offset_m: complex) -> bool:
        return all(0 <= at <= side for at, side in zip(self.pixel_at(offset_m), self.size_px, strict=True))

    def _flat_m(self, place: Degrees) -> complex:
        east_m, north_m = _metres_a_degree(self._centre[0])
        return complex(
            ((place[1] - self._centre[1] + 180) % 360 - 180) * east_m, (place[0] - self._centre[0]) * north_m
        )


def _metres_a_degree(latitude: float) -> tuple[float, float]:
    """East and north."""
    flattened = 1 - _ECCENTRICITY_SQUARED * math.sin(math.radians(latitude)) ** 2
    across_m = math.radians(_EQUATOR_RADIUS_M) / math.sqrt(flattened)
    return across_m * math.cos(math.radians(latitude)), across_m * (1 - _ECCENTRICITY_SQUARED) / flattened
