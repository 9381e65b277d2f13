"""The moon."""

from typing import Annotated

from pydantic import BeforeValidator, Field

from cloudrender.scene.base import Section
from cloudrender.scene.spelling import units
from cloudrender.scene.track import Track
from cloudrender.scene.values import KeyedElevation, KeyedHeading, KeyedIlluminance


def read_switch(written: object) -> object:
    """`moon: off` is short for `moon: {enabled: off}`."""
    if isinstance(written, str | bool):
        return {"enabled": False if str(written).lower() == "none" else written}
    return written


class Moon(Section):
    enabled: bool = True
    """Whether there is a moon; `moon: off` is short for this. A `uniform` sky has none."""
    azimuth: KeyedHeading | None = None
    """Clockwise from north, in place of what `location` and `time` give."""
    elevation: KeyedElevation | None = None
    """Above the horizon, in place of what `location` and `time` give."""
    phase: Track[Annotated[float, Field(ge=0, le=1), BeforeValidator(units.MOON_PHASE.read)]] | None = None
    """The lit part of the disc, or `new`, `crescent`, `half`, `gibbous`, `full`. By default the sun decides it."""
    illuminance: KeyedIlluminance | None = None
    """Normal to the beam, above the atmosphere. The default follows from the phase, the distance and the sun."""
