"""Field types with units and bounds.

Narrow one with `Annotated[Length, Field(ge=1)]`, and make any of them keyframable with `Track[...]`.
"""

from itertools import pairwise
from pathlib import Path
from typing import Annotated

from pydantic import AfterValidator, BeforeValidator, Field, PlainValidator

from cloudrender.formats.video import is_video, survey_video
from cloudrender.scene import limits
from cloudrender.scene.assets import find_asset
from cloudrender.scene.headers import check_picture
from cloudrender.scene.sequences import FileSequence, find_files
from cloudrender.scene.spelling import units
from cloudrender.scene.spelling.colours import read_colour, read_colour_with_alpha
from cloudrender.scene.spelling.sizes import read_point
from cloudrender.scene.track import SPLINE, Track


def _splined(track: Track[object]) -> Track[object]:
    return Track(track.times_s, track.values, track.eases, SPLINE)


def _short_way(track: Track[float]) -> Track[float]:
    """Each turn goes the short way round, except that a difference of a full turn or more is meant as written."""
    unwrapped, offset = [track.values[0]], 0
    for before, after in pairwise(track.values):
        if 180 < round(abs(after - before), 6) < 360:
            offset += -360 if after > before else 360
        unwrapped.append(after + offset)
    return Track(track.times_s, tuple(unwrapped), track.eases, track.default_ease)


def _check_footage(source: Path | FileSequence) -> Path | FileSequence:
    if isinstance(source, FileSequence):
        for path in () if source.digests else source.paths:
            check_picture(path)
        return source
    return survey_video(source).path if is_video(source) else check_picture(source)


SPLINED = AfterValidator(_splined)
"""Annotates a track whose keys are joined by a smooth curve unless the scene says otherwise."""

Number = Annotated[float, Field(ge=-limits.MAX_NUMBER, le=limits.MAX_NUMBER), BeforeValidator(units.PLAIN.read)]
NonNegative = Annotated[float, Field(ge=0, le=limits.MAX_NUMBER), BeforeValidator(units.PLAIN.read)]
Fraction = Annotated[float, Field(ge=0, le=1), BeforeValidator(units.FRACTION.read)]
Coordinate = Annotated[
    float, Field(ge=-limits.MAX_LENGTH_M, le=limits.MAX_LENGTH_M), BeforeValidator(units.LENGTH.read)
]
Length = Annotated[float, Field(ge=0, le=limits.MAX_LENGTH_M), BeforeValidator(units.LENGTH.read)]
PositiveLength = Annotated[float, Field(ge=0.001, le=limits.MAX_LENGTH_M), BeforeValidator(units.LENGTH.read)]
Height = Annotated[float, Field(ge=0, le=limits.MAX_CLOUD_HEIGHT_M), BeforeValidator(units.HEIGHT.read)]
Extinction = Annotated[float, Field(ge=0, le=1000), BeforeValidator(units.PER_LENGTH.read)]
Speed = Annotated[float, Field(ge=0, le=limits.MAX_SPEED_M_S), BeforeValidator(units.SPEED.read)]
Angle = Annotated[float, Field(ge=-limits.MAX_ANGLE_DEG, le=limits.MAX_ANGLE_DEG), BeforeValidator(units.ANGLE.read)]
Elevation = Annotated[float, Field(ge=-90, le=90), BeforeValidator(units.ANGLE.read)]
Heading = Annotated[
    float, Field(ge=-limits.MAX_ANGLE_DEG, le=limits.MAX_ANGLE_DEG), BeforeValidator(units.BEARING.read)
]
Duration = Annotated[float, Field(ge=0, le=limits.MAX_DURATION_S), BeforeValidator(units.TIME.read)]
Illuminance = Annotated[float, Field(ge=0, le=limits.MAX_NUMBER), BeforeValidator(units.ILLUMINANCE.read)]
Vector = Annotated[tuple[Coordinate, Coordinate, Coordinate], BeforeValidator(read_point)]
Extent = Annotated[tuple[PositiveLength, PositiveLength, PositiveLength], BeforeValidator(read_point)]
Colour = Annotated[tuple[NonNegative, NonNegative, NonNegative], BeforeValidator(read_colour)]
Albedo = Annotated[tuple[Fraction, Fraction, Fraction], BeforeValidator(read_colour)]
ColourAlpha = Annotated[tuple[NonNegative, NonNegative, NonNegative, Fraction], BeforeValidator(read_colour_with_alpha)]
AssetPath = Annotated[Path, BeforeValidator(find_asset)]
PicturePath = Annotated[AssetPath, AfterValidator(check_picture)]
AssetFiles = Annotated[Path | FileSequence, PlainValidator(find_files)]
Footage = Annotated[AssetFiles, AfterValidator(_check_footage)]

KeyedNonNegative = Track[NonNegative]
KeyedFraction = Track[Fraction]
KeyedHeight = Track[Height]
KeyedExtinction = Track[Extinction]
KeyedSpeed = Track[Speed]
KeyedAngle = Track[Angle]
KeyedElevation = Track[Elevation]
KeyedHeading = Annotated[Track[Heading], AfterValidator(_short_way)]
KeyedIlluminance = Track[Illuminance]
KeyedVector = Annotated[Track[Vector], SPLINED]
KeyedColour = Track[Colour]
KeyedAlbedo = Track[Albedo]
