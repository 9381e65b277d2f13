"""The kinds of layer that `clouds` can list."""

from typing import Annotated

from pydantic import Field

from cloudrender.scene.base import default_type
from cloudrender.scene.sections import genera
from cloudrender.scene.sections.styles import StyledLayer
from cloudrender.scene.sections.volumes import Grid, Slab

Low = genera.Cumulus | genera.Cumulonimbus | genera.Stratocumulus | genera.Stratus | genera.Fog
Middle = genera.Altocumulus | genera.Altostratus | genera.Nimbostratus
High = genera.Cirrus | genera.Cirrocumulus | genera.Cirrostratus | genera.Contrails
Layer = Annotated[Low | Middle | High | Slab | Grid | StyledLayer, Field(discriminator="type"), default_type("cumulus")]
