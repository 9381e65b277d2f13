"""The moon."""

from cloudrender.scene.base import Section
from cloudrender.scene.values import KeyedElevation, KeyedFraction, KeyedHeading, KeyedIlluminance


class Moon(Section):
    enabled: bool = True
    """Whether there is a moon. `moon: off` says the same."""
    azimuth: KeyedHeading | None = None
    """Clockwise from north, in place of what `location` and `time` give."""
    elevation: KeyedElevation | None = None
    """Above the horizon, in place of what `location` and `time` give."""
    phase: KeyedFraction | None = None
    """The lit part of the disc: 0 is new, 1 is full. The default follows from the angle to the sun."""
    illuminance: KeyedIlluminance | None = None
    """Normal to the beam, above the atmosphere. The default follows from the phase, the distance and the sun."""
