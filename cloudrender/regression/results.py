"""What a run has found so far, in bounded memory."""

from collections import Counter
from dataclasses import dataclass, field
from typing import get_args

from cloudrender.errors import InputError
from cloudrender.regression.outcome import Comparison, Outcome, Status
from cloudrender.regression.previews import Previews

PREVIEW_BUDGET_BYTES = 24 * 2**20


@dataclass
class Results:
    title: str
    preview_budget_bytes: int = PREVIEW_BUDGET_BYTES
    """Once their pictures outgrow this, the least bad outcomes lose theirs."""
    outcomes: list[Outcome] = field(default_factory=list)
    previews: dict[int, Previews] = field(default_factory=dict)
    """By index into `outcomes`."""
    dropped_previews: int = 0
    notes: list[str] = field(default_factory=list)
    """On the whole run."""

    def add(self, comparison: Comparison) -> None:
        self.outcomes.append(comparison.outcome)
        if comparison.headline and comparison.headline not in self.notes:
            self.notes.append(comparison.headline)
        if not self.preview_budget_bytes or not (comparison.expected or comparison.actual):
            return
        if self.dropped_previews and comparison.outcome.badness <= self.outcomes[self._least_bad()].badness:
            self.dropped_previews += 1
            return
        self.previews[len(self.outcomes) - 1] = Previews.of(comparison.expected, comparison.actual, comparison.errors)
        while len(self.previews) > 1 and self._preview_bytes() > self.preview_budget_bytes:
            del self.previews[self._least_bad()]
            self.dropped_previews += 1

    def worst_first(self) -> list[tuple[Outcome, Previews | None]]:
        entries = [(outcome, self.previews.get(index)) for index, outcome in enumerate(self.outcomes)]
        return sorted(entries, key=lambda entry: entry[0].badness, reverse=True)

    @property
    def counts(self) -> dict[Status, int]:
        found = Counter(outcome.status for outcome in self.outcomes)
        return {status: found[status] for status in get_args(Status)}

    @property
    def summary(self) -> str:
        words = {"error": "not compared"}
        return ", ".join(f"{count} {words.get(status, status)}" for status, count in self.counts.items() if count)

    @property
    def exit_status(self) -> int:
        return InputError.exit_status if self.counts["error"] else int(self.counts["failed"] > 0)

    def _least_bad(self) -> int:
        return min(reversed(self.previews), key=lambda index: self.outcomes[index].badness)

    def _preview_bytes(self) -> int:
        return sum(previews.byte_count for previews in self.previews.values())
