"""The place on Earth."""

from typing import Annotated

from pydantic import BeforeValidator, Field

from cloudrender.scene.base import Section
from cloudrender.scene.spelling import units

Latitude = Annotated[float, Field(ge=-90, le=90), BeforeValidator(units.LATITUDE.read)]
Longitude = Annotated[float, Field(ge=-180, le=180), BeforeValidator(units.LONGITUDE.read)]


class Location(Section):
    latitude: Latitude = 47.4
    """North is positive; `33.9 S` and `47°24'N` work too."""
    longitude: Longitude = 8.5
    """East is positive; `122.4 W` works too."""
