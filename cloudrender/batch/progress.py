"""Tells people and programs how a run is going."""

import json
import os
import sys
import time
from collections import Counter
from contextlib import suppress
from datetime import timedelta
from typing import TextIO

_JSON_FORMAT = 1
_PLAIN_INTERVAL_S = 1


class Progress:
    """Keeps the count and the clock, and shows only notes. Subclasses show more."""

    def __init__(self) -> None:
        self.output = ""
        self.total = self.done = self.kept = 0
        self._began = self._first_frame_at = 0.0
        self._pass_seconds: list[Counter[str]] = []

    def start(self, scene: str, output: str, total: int, wanted: int) -> None:
        self.output, self.total = output, total
        self.done = self.kept = total - wanted
        self._began = time.monotonic()
        self._pass_seconds = [Counter(), Counter()]

    def frame(self, number: int, pass_seconds: dict[str, float]) -> None:
        is_first = self.done == self.kept
        if is_first:
            self._first_frame_at = time.monotonic()
        self._pass_seconds[0 if is_first else 1].update(pass_seconds)
        self.done += 1

    def finish(self) -> None:
        self.close()
        if self._pass_seconds[0]:
            _print(self._profile(), sys.stdout)

    def note(self, text: str) -> None:
        _print(text, sys.stderr)

    def fail(self, message: str, exit_status: int) -> None:
        """The command line prints the message itself."""

    def close(self) -> None:
        """Give back the terminal."""

    def elapsed_s(self) -> float:
        return time.monotonic() - self._began

    def left_s(self) -> float | None:
        """Unknown until the second frame, since the first also pays for set-up."""
        later, remaining = self.done - self.kept - 1, self.total - self.done
        if remaining and not later:
            return None
        return round((time.monotonic() - self._first_frame_at) / max(1, later) * remaining, 1)

    def left_text(self) -> str:
        left_s = self.left_s()
        return "time left unknown" if left_s is None else f"{timedelta(seconds=round(left_s))} left"

    def _profile(self) -> str:
        first, rest = self._pass_seconds
        later = self.done - self.kept - 1
        typical = rest if later else first
        rows = [(name, first[name], typical[name]) for name in dict.fromkeys([*first, *rest])]
        rows.append(("all passes", first.total(), typical.total()))
        lines = [f"{'seconds':24} {'first frame':>12}" + (f" {'later, mean':>12}" if later else "") + f" {'share':>6}"]
        for name, first_s, typical_s in rows:
            mean = f" {typical_s / later:12.3f}" if later else ""
            lines.append(f"{name:24} {first_s:12.3f}{mean} {typical_s / (typical.total() or 1):6.0%}")
        return "\n".join(lines)


class Summarised(Progress):
    """Says how each output begins and ends."""

    def start(self, scene: str, output: str, total: int, wanted: int) -> None:
        super().start(scene, output, total, wanted)
        if 0 < wanted < total:
            self.note(f"{output}: {self.kept} of {total} frames are done already; going on with the rest.")

    def finish(self) -> None:
        super().finish()
        if self.kept == self.total:
            self.note(f"{self.output} is up to date; no frame needed rendering.")
        else:
            self.note(f"Wrote {self.output} in {self.elapsed_s():.1f} s.")


class Lines(Summarised):
    _printed_at = -float("inf")

    def frame(self, number: int, pass_seconds: dict[str, float]) -> None:
        super().frame(number, pass_seconds)
        if self.total > 1 and (self.done == self.total or time.monotonic() - self._printed_at >= _PLAIN_INTERVAL_S):
            self._printed_at = time.monotonic()
            self.note(f"frame {number}: {self.done}/{self.total} done, {self.left_text()}")


class Bar(Summarised):
    def __init__(self) -> None:
        from rich import console, progress

        super().__init__()
        self._bar = progress.Progress(
            progress.BarColumn(),
            progress.MofNCompleteColumn(),
            progress.TimeElapsedColumn(),
            progress.TextColumn("{task.description}"),
            console=console.Console(stderr=True),
            refresh_per_second=2,
            transient=True,
            redirect_stdout=False,
        )

    def start(self, scene: str, output: str, total: int, wanted: int) -> None:
        super().start(scene, output, total, wanted)
        self._bar.add_task("", total=total, completed=self.kept)
        self._bar.start()

    def frame(self, number: int, pass_seconds: dict[str, float]) -> None:
        super().frame(number, pass_seconds)
        for task in self._bar.task_ids:
            self._bar.update(task, completed=self.done, description=self.left_text())

    def note(self, text: str) -> None:
        self._bar.console.out(text, highlight=False)

    def close(self) -> None:
        if self._bar.task_ids:
            self._bar.stop()
            self._bar.remove_task(self._bar.task_ids[0])


class JsonLines(Progress):
    def start(self, scene: str, output: str, total: int, wanted: int) -> None:
        super().start(scene, output, total, wanted)
        self._emit("start", scene=scene, output=output, done=self.done, total=total)

    def frame(self, number: int, pass_seconds: dict[str, float]) -> None:
        super().frame(number, pass_seconds)
        passes = {"passes": pass_seconds} if pass_seconds else {}
        self._emit("frame", frame=number, done=self.done, total=self.total, seconds_left=self.left_s(), **passes)

    def finish(self) -> None:
        self._emit("finish", output=self.output, rendered=self.done - self.kept, seconds=round(self.elapsed_s(), 3))

    def note(self, text: str) -> None:
        self._emit("note", message=text)

    def fail(self, message: str, exit_status: int) -> None:
        self._emit("error", message=message, exit_status=exit_status)

    def _emit(self, event: str, **fields: object) -> None:
        _print(json.dumps({"version": _JSON_FORMAT, "event": event, **fields}), sys.stdout)


def choose_progress(style: str) -> Progress:
    if style == "auto":
        style = "bar" if sys.stderr.isatty() and os.environ.get("TERM") != "dumb" else "plain"
    return {"bar": Bar, "plain": Lines, "json": JsonLines, "none": Progress}[style]()


def _print(line: str, stream: TextIO) -> None:
    """A reader that goes away, or a log that fills, must not end the render."""
    try:
        stream.write(line + "\n")
        stream.flush()
    except OSError:
        with suppress(OSError), open(os.devnull, "w") as nowhere:
            os.dup2(nowhere.fileno(), stream.fileno())
