"""The benchmarks run, and their reports say what was measured."""

import json
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).parents[2]
BUILD = Path(os.environ["STEERTWIN_BUILD"])


class Benchmarks(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def bench(self, script, *arguments, status=0):
        """Returns the rows of its tables."""
        command = [sys.executable, "-B", ROOT / f"benchmarks/{script}.py", *arguments]
        done = subprocess.run(command, cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(done.returncode, status, done.stdout + done.stderr)
        self.errors = done.stderr
        lines = [line for line in done.stdout.splitlines() if line.startswith("| ")]
        return [[cell.strip() for cell in line.split("|")[1:-1]] for line in lines]

    def test_every_part_and_run_holds_and_the_peer_gives_our_frames(self):
        rows = self.bench("suite", "--only=^(part|run)/", "--repetitions=1")
        self.assertLessEqual({"plant step", "fca_wk2/ulc, under SystemC"}, {row[0] for row in rows})

    def test_the_servo_is_most_of_what_steering_adds_to_a_tick(self):
        rows = self.bench("suite", "--only=^(tick|servo)/fca_wk2/(idle|angle)", "--repetitions=1")
        mean = {(row[0], row[2]): int(row[6].replace(",", "")) for row in rows[1:]}
        self.assertEqual(len(mean), 3)
        self.assertLess(mean["tick", "angle"] - mean["tick", "idle"], mean["servo", "angle"] + 100)
        self.assertLess(mean["servo", "angle"], mean["tick", "angle"])

    def test_a_users_own_code_is_timed_in_the_modes_that_it_takes(self):
        own = ["--repetitions=1", "--only=/(fca_wk2|oscc_v1_2)/(angle|torque)"]
        rows = self.bench("suite", *own, "--controller", BUILD / "examples/pid_controller.so")
        self.assertIn(["servo", "fca_wk2", "angle"], [row[:3] for row in rows])
        rows = self.bench("suite", *own, "--firmware", BUILD / "examples/oscc_steering.so")
        self.assertEqual(
            [row[:3] for row in rows if row[0] == "tick"], [["tick", "oscc_v1_2", "torque"]]
        )
        self.assertIn("left out fca_wk2/angle", self.errors)
        self.bench("suite", "--firmware", "nothing.so", status=2)

    def save(self, name, **times_ns):
        runs = [
            {"name": benchmark, "run_type": "iteration", "items_per_second": 1e9 / (time_ns + step)}
            for benchmark, time_ns in times_ns.items()
            for step in range(-3, 4)
        ]
        (self.folder / name).write_text(json.dumps({"benchmarks": runs}))
        return name

    def test_a_comparison_tells_a_change_from_noise_and_from_a_slower_machine(self):
        before = self.save("a.json", reference=100, a=100, b=100, c=100, d=100)
        after = self.save("b.json", reference=120, a=200, b=101, c=50, d=118)
        rows = self.bench("compare", before, after)[1:]
        self.assertEqual(
            [row[4] for row in rows], ["slower", "within the noise", "quicker", "within the noise"]
        )
        self.assertRegex(rows[0][3], r"^2\.00 \(1\.9\d to 2\.0\d\)$")
        self.bench("compare", before, ROOT / "README.md", status=2)
        self.assertIn("README.md: it is no saved result", self.errors)


if __name__ == "__main__":
    unittest.main()
