"""A sweep on two threads, beside two processes with a shard each. Usage: scripts/bench scaling"""

import statistics
import subprocess
import tempfile
import time

from figures import PROGRAM, ROOT

CAMPAIGN = ROOT / "scenarios" / "campaigns" / "override-threshold.campaign.json"
ROUNDS = 7

ALONE = [["--jobs", "1"]]
RIVALS = {
    "one process, --jobs 2": [["--jobs", "2"]],
    "two processes, a shard each": [["--jobs", "1", "--shard", f"{index}/2"] for index in (1, 2)],
}


def seconds_for(processes: list[list[str]]) -> float:
    with tempfile.TemporaryDirectory() as folder:
        start_s = time.perf_counter()
        running = [
            subprocess.Popen(
                [PROGRAM, "sweep", CAMPAIGN, *options, "--out", f"{folder}/{place}"],
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
            )
            for place, options in enumerate(processes)
        ]
        statuses = [process.wait() for process in running]
        if not set(statuses) <= {0, 1}:
            raise SystemExit(f"error: the sweep ended with the status {statuses}")
        return time.perf_counter() - start_s


def main() -> None:
    speed_ups: dict[str, list[float]] = {name: [] for name in RIVALS}
    for _ in range(ROUNDS):
        alone_s = seconds_for(ALONE)
        for name, processes in RIVALS.items():
            speed_ups[name].append(alone_s / seconds_for(processes))
    print(f"{'Speed-up over one thread':30} {'least':>7} {'median':>7} {'most':>7}")
    for name, found in speed_ups.items():
        print(f"{name:30} {min(found):7.2f} {statistics.median(found):7.2f} {max(found):7.2f}")


if __name__ == "__main__":
    main()
