"""Takes a run's comparisons as they come, prints them, and leaves the files that were asked for."""

import sys
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from cloudrender.errors import CloudrenderError, InputError
from cloudrender.output.atomic import check_writable, write_bytes, writing
from cloudrender.regression.outcome import Comparison, Outcome
from cloudrender.regression.previews import error_map_png
from cloudrender.regression.reports import GENERATOR
from cloudrender.regression.reports.data import json_report
from cloudrender.regression.reports.junit import junit_report
from cloudrender.regression.reports.page import html_report
from cloudrender.regression.reports.text import describe, printable
from cloudrender.regression.results import PREVIEW_BUDGET_BYTES, Results

_STANDARD_OUTPUT = Path("-")
_GENERATOR_WITHIN_BYTES = 512


@dataclass(frozen=True)
class Reporter:
    title: str
    html: Path | None = None
    junit: Path | None = None
    json: Path | None = None
    error_map: Path | None = None
    """A .png for the worst picture's map, or a folder for the map of each failure."""
    overwrite: bool = False

    def run(
        self,
        comparisons: Iterable[Comparison],
        print_passes: bool,
        notes: Sequence[str] = (),
        await_headline: bool = False,
    ) -> int:
        """Returns the exit status. A run that is cut short still reports, so that no old report stands for it.

        With `await_headline`, lines are held back while one may yet come that belongs before them.
        """
        self._claim_files()
        results = Results(self.title, PREVIEW_BUDGET_BYTES if self.html else 0, notes=list(notes))
        unprinted: list[Outcome] = []
        worst: Comparison | None = None
        try:
            for comparison in comparisons:
                outcome = comparison.outcome
                results.add(comparison)
                if outcome.bad or print_passes:
                    unprinted.append(outcome)
                if await_headline and comparison.headline:
                    self._print(comparison.headline)
                    await_headline = False
                if not await_headline:
                    self._print_outcomes(unprinted)
                if comparison.errors is not None and (worst is None or outcome.badness > worst.outcome.badness):
                    worst = comparison
                if self.error_map and not self._single_map and outcome.bad:
                    self._write_map(self.error_map / f"{outcome.name}.flip.png", comparison)
        except BaseException as error:
            cause = str(error) if isinstance(error, CloudrenderError) else type(error).__name__
            results.add(Comparison(Outcome(self.title, "error", (f"the run stopped early: {cause}",))))
            raise
        finally:
            self._print_outcomes(unprinted)
            self._write_reports(results)

        if self._single_map:
            self._write_map(self._single_map, worst)
        if worst and not print_passes and not results.exit_status:
            self._print(describe(worst.outcome))
        for note in notes:
            self._print(note)
        self._print(results.summary + (f"; report: {self.html}" if self.html else ""))
        return results.exit_status

    @property
    def _single_map(self) -> Path | None:
        return self.error_map if self.error_map and self.error_map.suffix.lower() == ".png" else None

    def _reports(self) -> list[tuple[Path, Callable[[Results], str]]]:
        formats = (self.html, html_report), (self.junit, junit_report), (self.json, json_report)
        return [(path, report) for path, report in formats if path]

    def _claim_files(self) -> None:
        files = [path for path, _ in self._reports()] + ([self._single_map] if self._single_map else [])
        if len({file.resolve() for file in files}) < len(files):
            raise InputError("two reports have the same path. Give each its own.")
        for file in files:
            if file != _STANDARD_OUTPUT:
                self._claim(file)

    def _claim(self, file: Path) -> None:
        check_writable(file)
        if file.exists() and not self.overwrite:
            with writing(file), file.open("rb") as stream:
                head = stream.read(_GENERATOR_WITHIN_BYTES)
            if head and GENERATOR.encode() not in head:
                raise InputError(f"{file} exists and is not one of our reports. Choose another name, or --overwrite.")

    def _write_reports(self, results: Results) -> None:
        for path, report in self._reports():
            if path == _STANDARD_OUTPUT:
                print(report(results), end="")
            else:
                write_bytes(path, report(results).encode())

    def _write_map(self, file: Path, comparison: Comparison | None) -> None:
        self._claim(file)
        if comparison and comparison.errors is not None:
            write_bytes(file, error_map_png(comparison.errors))
        elif not self.overwrite:
            file.unlink(missing_ok=True)  # an earlier run's map would be taken for this one's

    def _print_outcomes(self, unprinted: list[Outcome]) -> None:
        while unprinted:
            outcome = unprinted.pop(0)
            self._print(describe(outcome), is_error=outcome.status == "error")

    def _print(self, text: str, is_error: bool = False) -> None:
        piped = _STANDARD_OUTPUT in (self.html, self.junit, self.json)
        print(printable(text), file=sys.stderr if piped or is_error else sys.stdout, flush=True)
