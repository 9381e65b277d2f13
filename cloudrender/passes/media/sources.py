"""The scales of the library's runs."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Source:
    name: str
    clouds_across: float
    """The side of the run's box, in widths of a typical cloud or cell."""
    life_s: float
    """The simulated time that stands for a layer's `lifetime`."""
    rise_m_per_s: float
    water_g_per_kg: float = 1.0
    """Cloud that rises so fast and holds so much has a vigour of 1."""
    lapse_cells: float = 1e3
    """The most by which the depth falls in a slice down. On a coarse grid thermals come out as rings and beads, and
    this gives them their wakes."""
    gathering: float = 0.0
    """How far its form is blended with a blurred one, at the base. Thermals a few cells wide come out as balls; this
    joins those that crowd into one cloud, and wears the lone ones down to scraps."""
    is_sheet: bool = False
    freezing: tuple[float, float] | None = None
    """The heights between which its cloud turns to ice, from 0 at the base to 1 at the top."""


CUMULUS = Source(
    "cumulus", clouds_across=8, life_s=1250, rise_m_per_s=1.8, water_g_per_kg=0.45, lapse_cells=0.17, gathering=0.75
)
CONGESTUS = Source(
    "congestus", clouds_across=7, life_s=1500, rise_m_per_s=3, water_g_per_kg=0.9, lapse_cells=0.22, gathering=0.65
)
STORMS = tuple(
    Source(name, 5, life_s=4320, rise_m_per_s=6, water_g_per_kg=1.1, lapse_cells=0.5, freezing=(0.45, 0.72))
    for name in ("storm", "anvil")
)
CELLS = Source("cells", clouds_across=18, life_s=1800, rise_m_per_s=0.5, is_sheet=True)
BILLOWS = Source("billows", clouds_across=17, life_s=1800, rise_m_per_s=0.5, is_sheet=True)
DECK = Source("deck", clouds_across=12, life_s=2400, rise_m_per_s=0.7, is_sheet=True)
