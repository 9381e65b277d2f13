"""The place on Earth."""

from typing import Annotated

from pydantic import Field

from cloudrender.scene.base import Section
from cloudrender.scene.values import Angle, Elevation


class Location(Section):
    latitude: Elevation = 47.4
    """North is positive."""
    longitude: Annotated[Angle, Field(ge=-180, le=180)] = 8.5
    """East is positive."""
