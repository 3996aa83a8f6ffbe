"""What the benchmarks share: saved results, ratios with their noise, and tables."""

import json
import os
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

ROOT = Path(__file__).parents[1]
BUILD = Path(os.environ.get("STEERTWIN_BUILD", ROOT / "build"))
PROGRAM = BUILD / "steertwin"

# By benchmark, and then by figure: a value in ns for each repetition.
Results = dict[str, dict[str, list[float]]]


class Ratio(NamedTuple):
    value: float
    low: float
    high: float

    def __str__(self) -> str:
        return f"{self.value:.2f} ({self.low:.2f} to {self.high:.2f})"


def ratio_of(top: Sequence[float], bottom: Sequence[float]) -> Ratio:
    """Of the medians, with the range that holds 95% of such ratios when both are resampled."""
    random = np.random.default_rng(1)
    tops, bottoms = (np.median(random.choice(each, (4000, len(each))), 1) for each in (top, bottom))
    low, high = np.quantile(tops / bottoms, [0.025, 0.975])
    return Ratio(float(np.median(top) / np.median(bottom)), float(low), float(high))


def read_results(path: Path) -> Results:
    """Takes Google Benchmark's JSON."""
    results: Results = {}
    for run in json.loads(path.read_text(encoding="utf-8"))["benchmarks"]:
        if run.get("error_occurred"):
            raise ValueError(f"{run['name']}: {run['error_message']}")
        if run["run_type"] == "iteration":
            figures = results.setdefault(run["name"], {})
            figures.setdefault("mean", []).append(1e9 / run["items_per_second"])
            for tail in ("p99.9", "worst"):
                if f"{tail}_ns" in run:
                    figures.setdefault(tail, []).append(run[f"{tail}_ns"])
    return dict(sorted(results.items()))


def keep_to_one_core() -> None:
    """And so do all the processes that this one starts."""
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})


def print_table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """In Markdown. One with no rows is left out."""
    lines = [f"| {' | '.join(cells)} |" for cells in [headings, *rows]]
    if len(lines) > 1:
        print(lines[0], "|" + "---|" * len(headings), *lines[1:], "", sep="\n", flush=True)
