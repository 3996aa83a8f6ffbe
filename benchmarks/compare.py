"""Compares two results that scripts/bench --save has written."""

import argparse
from pathlib import Path
from statistics import median

from figures import Results, print_table, ratio_of, read_results

LEAST_REPETITIONS = 5


def row_of(name: str, before: list[float], after: list[float], drift: float) -> list[str]:
    """A change counts only if it is beyond the noise, and beyond the machine's own change."""
    ratio = ratio_of(after, before)
    if min(len(before), len(after)) < LEAST_REPETITIONS:
        verdict = "too few repetitions to tell"
    elif ratio.low > max(drift, 1):
        verdict = "slower"
    elif ratio.high < min(drift, 1):
        verdict = "quicker"
    else:
        verdict = "within the noise"
    return [name, f"{median(before):,.1f}", f"{median(after):,.1f}", str(ratio), verdict]


def print_comparison(before: Results, after: Results) -> None:
    drift = ratio_of(after["reference"]["mean"], before["reference"]["mean"])
    rows = [
        row_of(f"{name}, {figure}", values, after[name][figure], drift.value)
        for name in before
        if name in after and name != "reference"
        for figure, values in before[name].items()
    ]
    if not rows:
        raise ValueError("the two have no benchmark in common")
    print_table(["Benchmark", "Before, ns", "After, ns", "After over before (95%)", "It is"], rows)
    print(f"For code that is the same in both, that ratio is {drift}.")
    if alone := sorted(before.keys() ^ after.keys()):
        print(f"In only one of them: {'; '.join(alone)}.")


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/bench compare", description=__doc__)
    parser.add_argument("before", type=Path)
    parser.add_argument("after", type=Path)
    options = parser.parse_args()
    results = []
    for path in (options.before, options.after):
        try:
            results.append(read_results(path))
        except (OSError, ValueError, KeyError, TypeError) as error:
            parser.exit(2, f"error: {path}: it is no saved result of scripts/bench: {error}\n")
    try:
        print_comparison(*results)
    except (ValueError, KeyError) as error:
        parser.exit(2, f"error: cannot compare them: {error}\n")


if __name__ == "__main__":
    main()
