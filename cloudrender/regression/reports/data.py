"""JSON for scripts. docs/regression-testing.md lists the fields."""

import json
from dataclasses import asdict

from cloudrender.regression.reports import GENERATOR
from cloudrender.regression.results import Results

FORMAT_VERSION = 1


def json_report(results: Results) -> str:
    document = {
        "generator": GENERATOR,
        "version": FORMAT_VERSION,
        "passed": results.exit_status == 0,
        "counts": results.counts,
        "notes": results.notes,
        "results": [asdict(outcome) for outcome in results.outcomes],
    }
    return json.dumps(document, indent=2, allow_nan=False) + "\n"
