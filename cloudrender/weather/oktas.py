"""From the amounts of cloud that observers report to each layer's coverage."""

import math
from collections.abc import Sequence

OKTAS = {"FEW": (1, 2), "SCT": (3, 4), "BKN": (5, 7), "OVC": (8, 8)}
_MARGIN = 0.02
_SHARES = [step / 50 for step in range(50, 0, -1)]


def coverages(amounts: Sequence[str]) -> list[float]:
    """Layers overlap at random. Together they keep within the greatest amount, and each within its own if it can."""
    if not amounts:
        return []
    least, most = zip(*([oktas / 8 for oktas in OKTAS[amount]] for amount in amounts), strict=True)
    middle = [(low + high) / 2 for low, high in zip(least, most, strict=True)]
    if max(most) == 1:
        return middle
    within = ([low + share * (mid - low) for low, mid in zip(least, middle, strict=True)] for share in _SHARES)
    thinned = ([share * low for low in least] for share in _SHARES)
    return next(
        chosen for chosen in (*within, *thinned) if 1 - math.prod(1 - own for own in chosen) <= max(most) - _MARGIN
    )
