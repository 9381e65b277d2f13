"""The wind, for the scene or for one layer."""

from typing import Self

from cloudrender.scene.base import Section, default
from cloudrender.scene.values import KeyedHeading, KeyedSpeed


class Wind(Section):
    speed: KeyedSpeed = default(6)
    """How fast it blows."""
    from_: KeyedHeading = default(270, alias="from")
    """Where it blows from, clockwise from north, or a compass point such as `NW`."""

    def completed_by(self, general: "Wind") -> Self:
        """This wind, with what it leaves out taken from a more general one."""
        missing = Wind.model_fields.keys() - self.model_fields_set
        return self.model_copy(update={name: getattr(general, name) for name in missing})
