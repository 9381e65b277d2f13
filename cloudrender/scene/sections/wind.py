"""The wind, for the scene or for one layer."""

from cloudrender.scene.base import Section, default
from cloudrender.scene.values import KeyedHeading, KeyedSpeed


class Wind(Section):
    speed: KeyedSpeed = default(6)
    """How fast it blows."""
    from_: KeyedHeading = default(270, alias="from")
    """Where it blows from, clockwise from north."""
