"""What the commands print, and their exit status."""

import json
import os
import pty
import re
import shlex
import subprocess
import unittest

from support import FAILING, PROGRAM, ProgramTest, files_in


class Verdicts(ProgramTest):
    def test_a_pass_has_a_line_for_each_platform(self):
        self.scenario("a.json")
        lines = self.steertwin("run", "a.json").stdout.splitlines()
        self.assertEqual(lines[:2], ["PASS  fca_wk2  a.json", "PASS  ford_u6  a.json"])

    def test_a_failure_shows_the_claim_the_time_the_value_and_a_command_that_repeats_it(self):
        self.scenario("it's $here/-a b.json", variables={"unused": 1}, **FAILING)
        self.scenario("other.json", variables={"elsewhere": 1})
        self.write("car.json", '{"vehicle.mass_kg": 2000}')
        settings = ["--set", "unused=a b", "--set", "elsewhere=2", "--set", "epas.lead_ms=8"]
        options = ["--seed", "7", "--parameters", "car.json", *settings]
        text = self.steertwin("run", "it's $here", *options, "other.json", status=1).stdout
        self.assertIn("always SteeringReport.ANGLE < 20 to 0.7 s", text)
        self.assertRegex(text, r"at 0\.\d+ s: SteeringReport\.ANGLE = \d\d(\.\d)? deg")

        digest = self.runs()[0]["digest"]
        self.steertwin(*shlex.split(re.search("reproduce: (.*)", text)[1])[1:], status=1)
        self.assertEqual([run["digest"] for run in self.runs()], [digest])

    def test_one_bad_file_does_not_stop_the_others(self):
        self.write("s/a.json", "{")
        self.scenario("s/b.json", **FAILING)
        done = self.steertwin("run", "s", "missing.json", "--platform", "ford_u6", status=2)
        self.assertIn("s/a.json:1:2: not valid JSON", done.stderr)
        self.assertIn("missing.json: cannot read it: No such file", done.stderr)
        self.assertEqual(["error" in run for run in self.runs()], [True, False, True])
        self.assertFalse(any(run["passed"] for run in self.runs()))

    def test_bad_usage_names_its_cause(self):
        self.scenario("a.json", platforms=["fca_wk2"])
        self.write("empty/notes.txt", "")
        self.write("car.json", '{"vehicle.mas_kg": 1}')
        for arguments, expected in [
            ("", "required"),
            ("rnu a.json", 'did you mean "run"'),
            ("run", "PATH"),
            ("run a.json --frobnicate", "--frobnicate"),
            ("run a.json --platform ford_u7", 'did you mean "ford_u6"'),
            ("run a.json --platform ford_u6", "nothing to run"),
            ("run empty", "nothing to run"),
            ("run a.json --shard 2/2", "nothing to run"),
            ("run a.json --shard 0/2", "from 1 to N"),
            ("run a.json --jobs 0", "--jobs"),
            ("run a.json --seed x", "--seed"),
            ("run a.json --trace some", "failed"),
            ("run a.json --set vehicle.mass_kg", "NAME=VALUE"),
            ("run a.json --set vehicle.mass_kg=nan", "not a number"),
            ("run a.json --set mass_kg=2000", 'did you mean "vehicle.mass_kg"'),
            ("run a.json --parameters car.json", "car.json:1: vehicle.mas_kg"),
            ("list signal", 'did you mean "signals"'),
        ]:
            with self.subTest(arguments):
                self.assertIn(expected, self.steertwin(*arguments.split(), status=2).stderr)
                self.assertFalse(self.out.exists())

    def test_a_file_past_the_size_limit_is_refused(self):
        with (self.folder / "huge.json").open("wb") as huge:
            huge.truncate(1 << 33)
        self.assertIn("limit of 32 MiB", self.steertwin("run", "huge.json", status=2).stderr)

    def test_list_shows_names_units_and_defaults(self):
        for topic, pattern in [
            ("signals", r"SteeringReport\.ANGLE +deg"),
            ("parameters", r"firmware\.max_angle_deg +570 +deg"),
            ("inputs", r"driver\.torque_nm +0 +Nm"),
            ("faults", r"sensor_open +channel"),
            ("requirements", "STEER-ENGAGE-GATE"),
        ]:
            self.assertRegex(self.steertwin("list", topic, "--platform", "ford_u6").stdout, pattern)

    def test_progress_shows_on_a_terminal(self):
        self.scenario("a.json", duration="100h")
        ours, theirs = pty.openpty()
        command = [PROGRAM, "run", "a.json", "--trace", "none"]
        environment = os.environ | {"TERM": "xterm"}
        with subprocess.Popen(command, cwd=self.folder, stderr=theirs, env=environment) as program:
            os.close(theirs)
            shown = b""
            while b"left" not in shown:
                shown += os.read(ours, 100)
            program.kill()
        os.close(ours)
        self.assertRegex(shown, rb"\d+%, [\d.]+ (s|min|h) left")


class Selection(ProgramTest):
    def test_folders_are_searched_for_scenarios_only_and_each_runs_once(self):
        for name in ["s/b.JSON", "s/deep/a.json", "t/b.json"]:
            self.scenario(name, platforms=["fca_wk2"])
        for name in ["s/x.campaign.json", "s/scenario.schema.json", "s/.hidden/c.json", "s/d.txt"]:
            self.write(name, "not a scenario")
        (self.folder / "s" / "loop").symlink_to(".")
        self.steertwin("run", "s", "s/b.JSON", "t")
        self.assertEqual(
            [run["files"]["can_log"] for run in self.runs()],
            ["b/fca_wk2/can.log", "deep/a/fca_wk2/can.log", "b-2/fca_wk2/can.log"],
        )
        self.steertwin("run", ".")  # which now holds results too

    def test_the_bytes_do_not_depend_on_jobs(self):
        for number in range(4):
            self.scenario(f"s/{number}.json", seed=number)
        self.steertwin("run", "s", "--jobs", "1", "--out", "one")
        self.steertwin("run", "s", "--jobs", "5", "--out", "five")
        self.assertEqual(len(files_in(self.folder / "one")), 8 * 2 + 4)
        self.assertEqual(files_in(self.folder / "one"), files_in(self.folder / "five"))

    def test_shards_share_out_the_same_runs(self):
        for number in range(4):
            self.scenario(f"s/{number}.json", seed=number)
        self.steertwin("run", "s")
        whole = self.runs()
        shared = []
        for index in [1, 2, 3]:
            self.steertwin("run", "s", "--shard", f"{index}/3")
            shared += self.runs()
        self.assertEqual(sorted(map(json.dumps, shared)), sorted(map(json.dumps, whole)))


if __name__ == "__main__":
    unittest.main()
