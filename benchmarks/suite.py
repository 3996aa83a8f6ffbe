"""Times the servo loop, the firmware's tick, the parts of a run and whole runs."""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median

from figures import BUILD, ROOT, Results, keep_to_one_core, print_table, ratio_of, read_results

OURS = "run/fca_wk2/ulc"


def read_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__)
    own = parser.add_mutually_exclusive_group()
    own.add_argument("--controller", metavar="LIB", help="time your own control law")
    own.add_argument("--firmware", metavar="LIB", help="time your own steering firmware")
    parser.add_argument("--only", metavar="REGEX", help="of the names, such as servo/fca_wk2")
    parser.add_argument("--repetitions", metavar="N", type=int, default=15, help="default: 15")
    parser.add_argument("--save", metavar="FILE", type=Path, help="for scripts/bench compare")
    return parser.parse_args()


def library_options(options: argparse.Namespace) -> list[str]:
    if options.controller:
        return ["--controller", options.controller]
    return ["--firmware", options.firmware] if options.firmware else []


def measure(options: argparse.Namespace, path: Path) -> Results:
    libraries = library_options(options)
    only = options.only or ("^(tick|servo)/" if libraries else ".")
    command = [
        str(BUILD / "benchmarks/steertwin_benchmarks"),
        f"--benchmark_filter=^reference$|{only}",
        f"--benchmark_repetitions={options.repetitions}",
        # So that a slow spell of the machine falls on all alike.
        "--benchmark_enable_random_interleaving",
        "--benchmark_min_time=0.1",
        f"--benchmark_out={path}",
        *libraries,
    ]
    quiet = os.environ | {"SYSTEMC_DISABLE_COPYRIGHT_MESSAGE": "1"}
    done = subprocess.run(command, capture_output=True, text=True, env=quiet, check=False)
    for line in done.stderr.splitlines():
        if line.startswith(("note:", "error:")) or done.returncode:
            print(line, file=sys.stderr)
    if done.returncode:
        sys.exit(2)
    results = read_results(path)
    if len(results) < 2:
        raise ValueError("no benchmark was run")
    return results


def instructions_on_cortex(names: list[str]) -> dict[str, list[int]]:
    """The mean and the worst, by the name of the benchmark."""
    paths = {
        "STEERTWIN_IMAGES": str(BUILD / "mcu"),
        "STEERTWIN_RECORDER": str(BUILD / "tests/sim/sim_tests"),
    }
    command = [sys.executable, "-B", str(ROOT / "tests/mcu/count_modes.py"), *names]
    counts: dict[str, list[int]] = json.loads(
        subprocess.check_output(command, env=os.environ | paths)
    )
    return counts


def print_ticks(results: Results, built_in: bool) -> None:
    names = [name for name in results if name.startswith(("servo/", "tick/"))]
    counts = instructions_on_cortex(names) if built_in else {}
    headings = ["Code", "Platform", "Mode", "Mean, ns", "99.9%, ns", "Worst, ns"]
    rows = [
        [
            *name.split("/"),
            *(f"{median(results[name][figure]):,.0f}" for figure in ("mean", "p99.9", "worst")),
            *(f"{count:,}" for count in counts.get(name, [])),
        ]
        for name in names
    ]
    print_table(headings + (["Cortex-M4F instructions, mean", "Worst"] if built_in else []), rows)


def print_runs(results: Results) -> None:
    means = {name: figures["mean"] for name, figures in results.items()}
    parts = [name for name in means if name.startswith("part/")]
    print_table(["Part", "ns"], [[name[5:], f"{median(means[name]):,.0f}"] for name in parts])
    runs = [name for name in means if name.startswith("run/")]
    print_table(
        ["Whole run", "Times real time", f"Time over that of {OURS[4:]}"],
        [
            [
                name[4:],
                f"{1e6 / median(means[name]):,.0f}",
                str(ratio_of(means[name], means[OURS])) if OURS in means and name != OURS else "",
            ]
            for name in runs
        ],
    )


def main() -> None:
    options = read_options()
    keep_to_one_core()
    with tempfile.TemporaryDirectory() as folder:
        try:
            results = measure(options, options.save or Path(folder, "results.json"))
        except ValueError as error:
            print(f"error: {error}", file=sys.stderr)
            sys.exit(2)
    print_ticks(results, built_in=not library_options(options))
    print_runs(results)


if __name__ == "__main__":
    main()
