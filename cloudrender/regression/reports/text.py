"""An outcome in plain lines, for terminals, JUnit and pytest."""

import re

from cloudrender.regression.metrics import Metrics
from cloudrender.regression.outcome import Outcome

# Control characters, and the surrogates that stand for a file name's undecodable bytes. XML cannot hold them.
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    return _UNPRINTABLE.sub(lambda match: ascii(match[0])[1:-1], text)


def describe(outcome: Outcome) -> str:
    head = f"{outcome.status.upper() if outcome.bad else outcome.status:8}{outcome.name}"
    if outcome.metrics:
        head += f": {figures(outcome.metrics)}"
    details = "\n".join(outcome.reasons + outcome.notes).splitlines()
    return printable("\n        ".join([head, *details]))


def figures(metrics: Metrics) -> str:
    if not metrics.differing_pixels:
        return "identical"
    return (
        f"mean FLIP {metrics.mean_flip:.4f}, local FLIP {metrics.local_flip:.4f}, "
        f"PSNR {decibels(metrics.psnr_db)}, largest difference {metrics.max_difference:.3g}"
    )


def decibels(psnr_db: float | None) -> str:
    return "infinite" if psnr_db is None else f"{psnr_db:.1f} dB"
