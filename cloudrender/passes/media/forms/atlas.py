"""The form of each genus and species."""

from collections.abc import Callable
from functools import partial

from cloudrender.passes.dice import Dice
from cloudrender.passes.media.forms import cirrus, decks, heaps, sheets
from cloudrender.passes.media.forms.lenses import Lenses
from cloudrender.passes.media.forms.storms import Storms
from cloudrender.passes.media.shape import Form
from cloudrender.scene.sections.genera import Cloud

Maker = Callable[[Cloud, float, Dice], Form]

_GENERA: dict[str, Maker] = {
    "cumulus": partial(heaps.Heaps, heaps.CUMULI),
    "cumulonimbus": Storms,
    "stratocumulus": partial(sheets.Sheets, sheets.STRATOCUMULUS),
    "stratus": partial(sheets.Sheets, sheets.STRATUS),
    "fog": partial(sheets.Sheets, sheets.FOG),
    "altocumulus": partial(sheets.Sheets, sheets.ALTOCUMULUS),
    "cirrocumulus": partial(sheets.Sheets, sheets.CIRROCUMULUS),
    "nimbostratus": partial(decks.Decks, decks.NIMBOSTRATUS),
    "altostratus": partial(decks.Decks, decks.ALTOSTRATUS),
    "cirrostratus": partial(decks.Decks, decks.CIRROSTRATUS),
    "cirrus": cirrus.FallStreaks,
}
_OF_PATCHY: dict[str, Maker] = {
    "castellanus": partial(heaps.Heaps, heaps.TURRETS),
    "floccus": partial(heaps.Heaps, heaps.TUFTS),
    "lenticularis": Lenses,
}
_SPECIES: dict[tuple[str, str | None], Maker] = {
    ("cumulus", "fractus"): partial(heaps.Heaps, heaps.SHREDS),
    ("stratus", "fractus"): partial(heaps.Heaps, heaps.SHREDS),
    ("stratus", "nebulosus"): partial(decks.Decks, decks.STRATUS_NEBULOSUS),
    ("cirrostratus", "fibratus"): partial(decks.Decks, decks.CIRROSTRATUS_FIBRATUS),
    ("cirrostratus", "nebulosus"): partial(decks.Decks, decks.CIRROSTRATUS_NEBULOSUS),
    **{
        (genus, species): maker
        for genus in ("stratocumulus", "altocumulus", "cirrocumulus")
        for species, maker in _OF_PATCHY.items()
    },
}


def form_of(spec: Cloud, thickness_m: float, dice: Dice) -> Form:
    return _SPECIES.get(spec.kind, _GENERA[spec.type])(spec, thickness_m, dice)
