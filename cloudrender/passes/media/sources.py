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
    is_sheet: bool = False


CUMULUS = Source("cumulus", clouds_across=8, life_s=1250, rise_m_per_s=1.8, water_g_per_kg=0.45)
CONGESTUS = Source("congestus", clouds_across=7, life_s=1500, rise_m_per_s=3, water_g_per_kg=0.9)
STORMS = tuple(Source(name, 5, life_s=3960, rise_m_per_s=6, water_g_per_kg=1.1) for name in ("storm", "anvil"))
CELLS = Source("cells", clouds_across=18, life_s=1800, rise_m_per_s=0.5, is_sheet=True)
BILLOWS = Source("billows", clouds_across=17, life_s=1800, rise_m_per_s=0.5, is_sheet=True)
DECK = Source("deck", clouds_across=12, life_s=2400, rise_m_per_s=0.7, is_sheet=True)
