"""The sun."""

from cloudrender.scene.base import Section
from cloudrender.scene.values import KeyedElevation, KeyedHeading, KeyedIlluminance


class Sun(Section):
    azimuth: KeyedHeading | None = None
    """Clockwise from north, in place of what `location` and `time` give."""
    elevation: KeyedElevation | None = None
    """Above the horizon, in place of what `location` and `time` give."""
    illuminance: KeyedIlluminance | None = None
    """Normal to the beam, above the atmosphere; white. The default is the real sun's on that date."""
