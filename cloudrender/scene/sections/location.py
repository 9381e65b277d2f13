"""The place on Earth."""

from typing import Annotated

from pydantic import BeforeValidator, Field

from cloudrender.scene.base import Section
from cloudrender.scene.spelling import units


class Location(Section):
    latitude: Annotated[float, Field(ge=-90, le=90), BeforeValidator(units.LATITUDE.read)] = 47.4
    """North is positive; `33.9 S` and `47°24'N` work too."""
    longitude: Annotated[float, Field(ge=-180, le=180), BeforeValidator(units.LONGITUDE.read)] = 8.5
    """East is positive; `122.4 W` works too."""
