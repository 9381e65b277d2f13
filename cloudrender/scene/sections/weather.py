"""A whole sky, by its name or from reports."""

from collections.abc import Mapping
from typing import Annotated, Literal, Self, get_args

from pydantic import BeforeValidator, Discriminator, Tag, model_validator

from cloudrender.scene.base import Section
from cloudrender.scene.problems import advice, shown
from cloudrender.scene.shape import fold
from cloudrender.scene.track import Track, holds_keyframes
from cloudrender.scene.values import AssetPath

Name = Literal[
    "clear",
    "fair",
    "hazy",
    "mackerel",
    "broken",
    "showers",
    "thunderstorm",
    "warm-front",
    "overcast",
    "rain",
    "snow",
    "fog",
]


def _read_name(written: object) -> str:
    names: dict[str, str] = {fold(name): name for name in get_args(Name)}
    if fold(str(written)) in names:
        return names[fold(str(written))]
    remedy = "write a report as {metar: TEXT}" if str(written).count(" ") > 2 else advice(str(written), names.values())
    raise ValueError(f"there is no weather called {shown(written)}; {remedy}")


class Reports(Section):
    """Weather that really happened. Nothing is fetched from a network."""

    RIVALS = (("metar", "file"),)

    metar: str | None = None
    """An aerodrome's report, as it was sent: `EDDM 121450Z 27012KT 9999 BKN035 18/09 Q1015`."""
    file: AssetPath | None = None
    """METAR reports, a saved Open-Meteo reply or an EPW year. It gives the defaults of `location` and `time` too."""
    station: str | None = None
    """Whose reports to use, where there are several. The default is the first."""

    @model_validator(mode="after")
    def _has_a_source(self) -> Self:
        if self.metar is None and self.file is None:
            raise ValueError("give `metar` or `file`, or a name such as `weather: fair`")
        return self


def _form_of(written: object) -> str:
    is_mapping = isinstance(written, Mapping) and not holds_keyframes(written)
    return "<reports>" if is_mapping or isinstance(written, Reports) else "<names>"


Weather = Annotated[
    Annotated[Track[Annotated[Name, BeforeValidator(_read_name)]], Tag("<names>")]
    | Annotated[Reports, Tag("<reports>")],
    Discriminator(_form_of),
]
