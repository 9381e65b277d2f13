"""The whole scene."""

from typing import Literal

from pydantic import Field

from cloudrender.scene import limits
from cloudrender.scene.base import Section, default
from cloudrender.scene.sections.camera import Camera
from cloudrender.scene.sections.clouds import Layer
from cloudrender.scene.sections.display import Display
from cloudrender.scene.sections.ground import Ground
from cloudrender.scene.sections.location import Location
from cloudrender.scene.sections.moon import Moon
from cloudrender.scene.sections.output import Output
from cloudrender.scene.sections.render import Render
from cloudrender.scene.sections.sky import Sky
from cloudrender.scene.sections.styles import Plate, SceneObject
from cloudrender.scene.sections.sun import Sun
from cloudrender.scene.sections.test import Test
from cloudrender.scene.sections.time import Time
from cloudrender.scene.sections.wind import Wind


class Scene(Section):
    """Every key is optional: an empty scene is one frame of a fine day with cumulus."""

    version: Literal[1] = 1
    """The version of the scene format."""
    output: Output = default({})
    """The size and length of the clip."""
    location: Location = default({})
    """Where on Earth the origin is."""
    time: Time = default({})
    """When the clip starts, and how fast the world runs."""
    camera: Camera = default({})
    """Where the camera is, where it looks, and its exposure."""
    sun: Sun = default({})
    """The sun, which follows from `location` and `time` unless placed here."""
    moon: Moon = default({})
    """The moon, which follows from `location` and `time` unless placed here."""
    wind: Wind = default({})
    """The wind that carries every layer without one of its own."""
    sky: Sky = default({})
    """The air."""
    ground: Ground = default({})
    """What lies below."""
    clouds: tuple[Layer, ...] = default([{"type": "cumulus"}], max_length=limits.MAX_LAYERS)
    """The cloud layers; `[]` is a clear sky."""
    objects: tuple[SceneObject, ...] = Field(default=(), max_length=limits.MAX_OBJECTS)
    """Solid shapes that stand in the scene."""
    plate: Plate | None = None
    """A still picture in front of the sky."""
    render: Render = default({})
    """How the picture is computed."""
    display: Display = default({})
    """How light becomes the colours of a PNG or a video."""
    test: Test = default({})
    """How `cloudrender test` treats this scene."""

    @property
    def frame_count(self) -> int:
        return self.output.frame_count
