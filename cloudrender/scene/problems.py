"""What is wrong with a scene, and where."""

import reprlib
from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches

from cloudrender.errors import InputError

_MOST_SHOWN = 50
_BRIEF = reprlib.Repr()
_BRIEF.maxlevel, _BRIEF.maxstring, _BRIEF.maxother = 2, 80, 80


@dataclass(frozen=True)
class Problem:
    file: str
    line: int | None
    key: str
    """Dotted, as `--set` takes it; empty where the problem is with the file as a whole."""
    message: str

    def __str__(self) -> str:
        place = f"{self.file}:{self.line}" if self.line else self.file
        text = ": ".join(part for part in (place, self.key, self.message) if part)
        return "".join(letter if letter.isprintable() else repr(letter)[1:-1] for letter in text)


class SceneError(InputError):
    """Every problem that was found in a scene, in the order of their lines."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(sorted(dict.fromkeys(problems), key=lambda problem: (problem.file, problem.line or 0)))
        super().__init__(self.problems)

    def __str__(self) -> str:
        lines = [str(problem) for problem in self.problems[:_MOST_SHOWN]]
        if len(self.problems) > _MOST_SHOWN:
            lines.append(f"and at least {len(self.problems) - _MOST_SHOWN} more")
        return "\n".join(lines)


class KeyProblem(ValueError):
    """Raised by the validator of a section to blame one key below it."""

    def __init__(self, key: str, message: str) -> None:
        super().__init__(message)
        self.key = key


def shown(value: object) -> str:
    """A value for a message, cut short."""
    if isinstance(value, bool) or value is None:
        return {True: "true", False: "false", None: "null"}[value]
    return _BRIEF.repr(str(value) if isinstance(value, str) else value)


def closest(word: str, choices: Iterable[str]) -> str | None:
    by_lower = {choice.lower(): choice for choice in choices}
    word = word[:100].lower()
    close = get_close_matches(word, by_lower, n=1, cutoff=0.7)
    close += [choice for choice in by_lower if sorted(choice) == sorted(word)]
    close += [choice for choice in by_lower if len(word) >= 3 and (choice.startswith(word) or choice.endswith(word))]
    return by_lower[close[0]] if close else None


def advice(word: str, choices: Iterable[str]) -> str:
    """The likely meaning of a wrong word, or else all that it could have been."""
    choices = list(choices)
    meant = closest(word, choices)
    return f"did you mean {meant!r}?" if meant else f"use one of {', '.join(choices)}"
