"""Stylised layers, plates and objects."""

from typing import Literal

from cloudrender.scene.base import Section, default
from cloudrender.scene.values import KeyedVector, PicturePath


class Dome(Section):
    """A painted layer."""

    type: Literal["dome"] = "dome"


StyledLayer = Dome


class Plate(Section):
    image: PicturePath
    """The foreground picture."""


class SceneObject(Section):
    position: KeyedVector = default((0, 0, 0))
    """The middle of the object."""
