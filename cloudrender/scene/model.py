"""The whole scene."""

from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    ModelWrapValidatorHandler,
    ValidationInfo,
    field_validator,
    model_validator,
)

from cloudrender.scene import limits
from cloudrender.scene.base import Section, default
from cloudrender.scene.instants import clip_instants
from cloudrender.scene.problems import KeyProblem
from cloudrender.scene.sections.camera import Camera
from cloudrender.scene.sections.clouds import Layer
from cloudrender.scene.sections.display import Display
from cloudrender.scene.sections.genera import Cloud, Contrails, Heaped
from cloudrender.scene.sections.ground import Ground, Heightmap
from cloudrender.scene.sections.location import Location
from cloudrender.scene.sections.moon import Moon, read_switch
from cloudrender.scene.sections.output import Output
from cloudrender.scene.sections.render import Render
from cloudrender.scene.sections.sky import Sky
from cloudrender.scene.sections.styles import Plate, SceneObject
from cloudrender.scene.sections.sun import Sun
from cloudrender.scene.sections.test import Test
from cloudrender.scene.sections.time import Time
from cloudrender.scene.sections.weather import Weather
from cloudrender.scene.sections.wind import Wind
from cloudrender.scene.track import Track, instants_between_keys

_TOO_LARGE_TO_REPROJECT = (
    f"reprojection works up to {limits.MAX_REPROJECTED_SIDE_PX} pixels a side; "
    "make the picture smaller, or set render.reprojection to 0"
)


def _top_above_base(layer: Section) -> Section:
    base, top = getattr(layer, "base", None), getattr(layer, "top", None)
    if base is None or top is None:
        return layer
    base, top = (height if isinstance(height, Track) else Track((0.0,), (height,), (None,)) for height in (base, top))
    for video_s in instants_between_keys(base, top):
        if top.at(video_s) <= base.at(video_s):
            when = "" if base.is_constant and top.is_constant else f" at {video_s:g} s"
            message = f"the top ({top.at(video_s):g} m) must be above the base ({base.at(video_s):g} m){when}"
            blamed = "top" if "top" in layer.model_fields_set else "base"
            raise KeyProblem(blamed, f"{message}; give both, as heights above the ground")
    return layer


class Scene(Section):
    """Every key is optional: an empty scene is one frame of a fine day with cumulus."""

    version: Literal[1] = 1
    """The version of the scene format."""
    output: Output = default({})
    """The size and length of the clip."""
    ground: Ground = default({})  # before `location`, which a map may give
    """What lies below."""
    location: Location = default({})
    """Where on Earth the origin is. A georeferenced `ground.file` gives the default."""
    time: Time = default({})
    """When the clip starts, and how fast the world runs."""
    camera: Camera = default({})
    """Where the camera is, where it looks, and its exposure."""
    sun: Sun = default({})
    """The sun, which follows from `location` and `time` unless placed here."""
    moon: Annotated[Moon, BeforeValidator(read_switch)] = default({})
    """The moon, which follows from `location` and `time` unless placed here."""
    weather: Weather | None = None
    """A whole sky by its name, or from reports. It gives the clouds, wind and haze that the scene leaves out."""
    wind: Wind = default({})
    """The wind that carries every layer without one of its own."""
    sky: Sky = default({})
    """The air."""
    clouds: tuple[Annotated[Layer, AfterValidator(_top_above_base)], ...] = default(
        [{"type": "cumulus"}], max_length=limits.MAX_LAYERS
    )
    """The cloud layers; `[]` is a clear sky."""
    objects: tuple[SceneObject, ...] = Field(default=(), max_length=limits.MAX_OBJECTS)
    """Solid shapes that stand in the scene."""
    plate: Plate | None = None
    """A picture or a video in front of the sky."""
    render: Render = default({})
    """How the picture is computed."""
    display: Display = default({})
    """How light becomes the colours of a PNG or a video."""
    test: Test = default({})
    """How `cloudrender test` treats this scene."""

    @field_validator("version", mode="before")
    @classmethod
    def _not_from_the_future(cls, version: object) -> object:
        if isinstance(version, int | float) and version > 1:
            raise ValueError(f"this cloudrender reads version 1 scenes; version {version} needs a newer one")
        return version

    @field_validator("location")
    @classmethod
    def _found_on_the_map(cls, location: Location, info: ValidationInfo) -> Location:
        ground = info.data.get("ground")
        if isinstance(ground, Heightmap) and not location.model_fields_set and (place := ground.place_of_origin()):
            return Location(latitude=round(place[0], 7), longitude=round(place[1], 7))
        return location

    @field_validator("time")
    @classmethod
    def _happens_at_the_location(cls, time: Time, info: ValidationInfo) -> Time:
        if "location" in info.data:
            start, end = clip_instants(time, info.data["location"])
            length_s = info.data["output"].length_s if "output" in info.data else 0
            span_s = (end - start).total_seconds() if end else max(map(abs, time.speed.values)) * length_s
            if span_s > limits.MAX_WORLD_YEARS * 366 * 86_400:
                message = f"the clip would span more than {limits.MAX_WORLD_YEARS} years, which is the limit"
                raise KeyProblem("end" if end else "speed", message)
        return time

    @field_validator("clouds")
    @classmethod
    def _winds_completed(cls, layers: tuple[Section, ...], info: ValidationInfo) -> tuple[Section, ...]:
        """What a layer's own wind leaves out comes from the scene's."""
        return tuple(
            layer.model_copy(update={"wind": wind.completed_by(info.data["wind"])})
            if isinstance(wind := getattr(layer, "wind", None), Wind) and "wind" in info.data
            else layer
            for layer in layers
        )

    @field_validator("clouds")
    @classmethod
    def _room_for_rain(cls, layers: tuple[Section, ...]) -> tuple[Section, ...]:
        count = len(layers) + sum(isinstance(layer, Cloud) and layer.precipitates for layer in layers)
        count += sum(isinstance(layer, Heaped) and layer.asks_for_shelves for layer in layers)
        if count > limits.MAX_LAYERS_WITH_RAIN:
            raise ValueError(
                f"what falls from a cloud counts as a layer, as does its `spreading`, which makes {count}, and the "
                f"limit is {limits.MAX_LAYERS_WITH_RAIN}; remove layers, or give some of them rain: 0 or spreading: 0"
            )
        return layers

    @field_validator("render")
    @classmethod
    def _picture_fits_the_history(cls, render: Render, info: ValidationInfo) -> Render:
        if "output" in info.data and not render.can_draw(info.data["output"].size):
            raise KeyProblem("reprojection", _TOO_LARGE_TO_REPROJECT)
        return render

    @field_validator("test")
    @classmethod
    def _test_fits_the_history(cls, test: Test, info: ValidationInfo) -> Test:
        if test.size and "render" in info.data and not info.data["render"].can_draw(test.size):
            raise KeyProblem("size", _TOO_LARGE_TO_REPROJECT)
        return test

    @model_validator(mode="after")
    def _map_lies_at_the_location(self) -> Self:
        if not isinstance(self.ground, Heightmap) or not self.location.model_fields_set:
            return self
        ground = self.ground.with_origin_at((self.location.latitude, self.location.longitude))
        return self.model_copy(update={"ground": ground, "location": self.location})

    @model_validator(mode="wrap")
    @classmethod
    def _completed_by_the_weather(cls, written: Any, validate: ModelWrapValidatorHandler[Self]) -> Self:
        scene = validate(written)
        if not (scene.weather and isinstance(written, dict)):
            return scene
        from cloudrender.scene.weather import with_weather

        return with_weather(scene, written, validate)

    @property
    def is_timeless(self) -> bool:
        """In a loop of physical clouds, the sun and the haze stand still."""
        return self.output.loop and any(isinstance(layer, Cloud | Contrails) for layer in self.clouds)

    @property
    def frame_count(self) -> int:
        return self.output.frame_count
