"""Measures the program itself against its targets for speed and scale."""

import argparse
import json
import os
import re
import shutil
import subprocess
import tempfile
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from statistics import median

from figures import PROGRAM, ROOT, keep_to_one_core, print_table, ratio_of

SLALOM = ROOT / "benchmarks/modes/ulc.json"
YARDSTICK = ROOT.parent / "shared/yardstick/loop.cpp"
Row = list[str]


class Bench:
    def __init__(self, folder: Path, rounds: int) -> None:
        self.folder = folder
        self.rounds = rounds

    def run(self, *arguments: str | Path) -> float:
        """Seconds from the start of the process to its exit, with an empty output folder."""
        out = self.folder / "out"
        shutil.rmtree(out, ignore_errors=True)
        start_s = time.perf_counter()
        command = [PROGRAM, "run", *arguments, "--out", out]
        subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=True)
        return time.perf_counter() - start_s

    def slalom(self, duration_s: int, traces: str = "none") -> float:
        return self.run(
            SLALOM, "--platform=fca_wk2", f"--set=duration={duration_s}", "--trace", traces
        )

    def in_turns(self, *rivals: Callable[[], float], times: int = 1) -> list[Sequence[float]]:
        """So that a slow spell of the machine falls on all alike."""
        rounds = [[rival() for rival in rivals] for _ in range(self.rounds * times)]
        return list(zip(*rounds, strict=True))

    def against_yardstick(self) -> list[Row]:
        if not YARDSTICK.exists():
            return [["Speed over a bare loop", "", "skipped, as the loop is not here"]]
        loop = self.folder / "yardstick"
        subprocess.run(["g++", "-std=c++17", "-O2", YARDSTICK, "-lsystemc", "-o", loop], check=True)

        def speed_of(kernel: str) -> float:
            done = subprocess.run([loop, kernel], capture_output=True, text=True, check=True)
            return float(re.findall(r"(\d+) times real time", done.stdout)[0])

        ours, systemc, inline = self.in_turns(
            lambda: 2000 / self.slalom(2000),
            lambda: speed_of("systemc"),
            lambda: speed_of("inline"),
        )
        return [
            ["Speed over a bare loop under SystemC", "1.5", str(ratio_of(ours, systemc))],
            ["Speed over that loop with no scheduler", "", str(ratio_of(ours, inline))],
        ]

    def traced(self) -> list[Row]:
        short, long = self.in_turns(
            lambda: 300 / self.slalom(300, "all"), lambda: 1200 / self.slalom(1200, "all")
        )
        return [
            [
                "Times real time with all traces and the report, for 5 minutes",
                "500",
                f"{median(short):,.0f}",
            ],
            [
                "The same for 20 minutes, which runs twice to pick what to plot",
                "500",
                f"{median(long):,.0f}",
            ],
        ]

    def scenarios(self, cores: str) -> list[Row]:
        jobs = f"--jobs={len(os.sched_getaffinity(0))}"
        every, failed = self.in_turns(
            lambda: self.run(ROOT / "scenarios", jobs),
            lambda: self.run(ROOT / "scenarios", jobs, "--trace=failed"),
        )
        return [
            [
                f"The shipped scenarios with their report, on {cores}, s",
                "2",
                f"{median(every):.2f}",
            ],
            ["The same with `--trace failed`", "2", f"{median(failed):.2f}"],
        ]

    def start_up(self) -> list[Row]:
        scenario = ROOT / "scenarios/timeout/silent-host.json"
        one, both = self.in_turns(
            lambda: self.run(scenario, "--platform=fca_wk2"), lambda: self.run(scenario), times=10
        )
        return [
            [
                "A scenario of 3 s with its traces and report, start to exit, ms",
                "20",
                f"{1000 * median(one):.1f}",
            ],
            ["The same on both its platforms", "20", f"{1000 * median(both):.1f}"],
        ]

    def peak_memory_mb(self, duration_s: int) -> float:
        # A child of Python would start with Python's own memory on its account.
        command: list[str | Path] = [
            "/usr/bin/time",
            "--format=%M",
            PROGRAM,
            "run",
            SLALOM,
        ]
        command += ["--platform=fca_wk2", f"--set=duration={duration_s}", "--trace=none"]
        done = subprocess.run(
            [*command, "--out", self.folder / "memory"], capture_output=True, text=True, check=True
        )
        return int(done.stderr.split()[-1]) / 1000

    def long_runs(self) -> list[Row]:
        hours = [self.slalom(3600) for _ in range(2)]
        ten_hours_s = self.slalom(36_000)
        hours += [self.slalom(3600) for _ in range(2)]
        memory = f"{self.peak_memory_mb(3600):.1f}, {self.peak_memory_mb(36_000):.1f}"
        return [
            ["Time for 10 hours over that for 1", "10", f"{ten_hours_s / median(hours):.1f}"],
            ["Peak memory for 1 hour and for 10, MB", "flat", memory],
        ]

    def loaded(self, actions: int, expectations: int) -> Callable[[], float]:
        """The slalom, with that many actions spread over it, and expectations open throughout."""
        scenario = json.loads(SLALOM.read_text(encoding="utf-8"))
        scenario["timeline"] += [
            {
                "at": 60 * index / actions,
                "update": "UlcCommand",
                "signals": {"LIN_VEL": 15 + index % 2 / 100},
            }
            for index in range(actions)
        ]
        scenario["expect"] += [
            {"always": f"abs(SteeringReport.ANGLE) < {200 + index}"}
            for index in range(expectations)
        ]
        path = self.folder / f"loaded-{actions}-{expectations}.json"
        path.write_text(json.dumps(scenario), encoding="utf-8")
        return lambda: self.run(path, "--platform=fca_wk2", "--trace=none")

    def large_scenarios(self) -> list[Row]:
        sizes = [(0, 0), (10_000, 0), (100_000, 0), (0, 100), (0, 1000)]
        bare_s, *loaded_s = (
            median(each) for each in self.in_turns(*(self.loaded(*size) for size in sizes))
        )
        each_us = [
            f"{1e6 * (time_s - bare_s) / sum(size):.1f}"
            for time_s, size in zip(loaded_s, sizes[1:], strict=True)
        ]
        return [
            [
                "Added time for each of 10,000 actions and of 100,000, µs",
                "level",
                ", ".join(each_us[:2]),
            ],
            [
                "For each of 100 expectations and of 1,000, over 60 s, µs",
                "level",
                ", ".join(each_us[2:]),
            ],
        ]


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/bench targets", description=__doc__)
    parser.add_argument("--rounds", metavar="N", type=int, default=9, help="default: 9")
    rounds = parser.parse_args().rounds
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder), rounds)
        on_all_cores = bench.scenarios(f"{len(os.sched_getaffinity(0))} cores")
        keep_to_one_core()
        rows = [
            *bench.against_yardstick(),
            *bench.traced(),
            *bench.scenarios("one core"),
            *on_all_cores,
        ]
        rows += [*bench.start_up(), *bench.long_runs(), *bench.large_scenarios()]
    print_table(["Figure", "Target", "Measured"], rows)


if __name__ == "__main__":
    main()
