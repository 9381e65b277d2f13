"""Frame ranges, as farm managers write them."""

import re
from collections.abc import Iterable

from fileseq.exceptions import MaxSizeException
from fileseq.frameset import FrameSet

from cloudrender.errors import InputError

_LONGEST_DESCRIPTION = 200


def parse_frames(text: str) -> list[int]:
    """The frames in `1-10,20-30x2`, each once, in the order given."""
    advice = "Write whole numbers and ranges, such as 7 or 1-10,20-30x2."
    try:
        # fileseq drops spaces and padding signs, so it would read `1 2` as 12.
        if re.search(r"\d\s+\d|[^\d\s,:xy-]", text.lower()):
            raise ValueError
        numbers = [int(number) for number in FrameSet("".join(text.lower().split()))]
    except MaxSizeException:
        raise InputError(f"--frames {text}: that is more frames than any scene has.") from None
    except (ValueError, ArithmeticError):
        raise InputError(f"--frames {text}: that is not a frame range. {advice}") from None
    if not numbers:
        raise InputError(f"--frames {text!r} names no frame. {advice}")
    return numbers


def describe_frames(numbers: Iterable[int]) -> str:
    """`frame 7` or `frames 1-10,14`, for messages."""
    ordered = sorted(numbers)
    text = FrameSet.framesToFrameRange(ordered)
    if len(text) > _LONGEST_DESCRIPTION:
        text = f"{text[:_LONGEST_DESCRIPTION].rpartition(',')[0]},... ({len(ordered)} in all)"
    return f"frame {text}" if len(ordered) == 1 else f"frames {text}"
