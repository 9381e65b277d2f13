"""The kinds of layer that `clouds` can list."""

from typing import Annotated

from pydantic import Field

from cloudrender.scene.base import default_type
from cloudrender.scene.sections.styles import StyledLayer
from cloudrender.scene.sections.volumes import Grid, Slab
from cloudrender.scene.sections.weather import Altocumulus, Cirrus, Cumulonimbus, Cumulus, Fog, Stratocumulus, Stratus

Procedural = Cumulus | Cumulonimbus | Stratocumulus | Stratus | Altocumulus | Cirrus | Fog
Layer = Annotated[Procedural | Slab | Grid | StyledLayer, Field(discriminator="type"), default_type("cumulus")]
