"""What the tests of sweep, explore and merge share."""

import csv
import json
import os
import shlex
import subprocess
import time

from support import PROGRAM, ProgramTest, files_in

SANITIZED = "STEERTWIN_SANITIZED" in os.environ

# Each margin is known in closed form: "limit" less the speed, and the time that is left at "cue".
SCENARIO = {
    "version": 1,
    "platforms": ["fca_wk2", "oscc_v1_1"],
    "duration": "20ms",
    "variables": {"limit": 10, "cue": "5ms", "label": "plain"},
    "name": "$label",
    "initial": {"speed_mps": 5},
    "timeline": [{"at": "$cue", "set": {"driver.grip": 1}}],
    "expect": [
        {"always": "vehicle.speed_mps < $limit"},
        {"whenever": "time_s >= 0", "within": "15ms", "eventually": "driver.grip > 0"},
    ],
}


class CampaignTest(ProgramTest):
    def campaign(self, vary, scenario=None, **members):
        self.write("s.json", json.dumps(SCENARIO | (scenario or {})))
        campaign = {"version": 1, "scenario": "s.json", "vary": vary} | members
        return self.write("c.campaign.json", json.dumps(campaign)).name

    def rows(self, out="steertwin-out"):
        with (self.folder / out / "cases.csv").open(newline="", encoding="utf-8") as file:
            return list(csv.DictReader(file))

    def summary(self, out="steertwin-out"):
        return json.loads((self.folder / out / "summary.json").read_text(encoding="utf-8"))

    def replay(self, arguments, status):
        self.steertwin(*shlex.split(arguments), status=status)
        return json.loads((self.folder / "steertwin-replay/results.json").read_text())["runs"][0]

    def assert_same_results(self, first, second):
        expected, found = files_in(self.folder / first), files_in(self.folder / second)
        self.assertEqual(sorted(expected), sorted(found))
        for name, content in expected.items():
            self.assertTrue(found[name] == content, f"{name} differs")

    def count_rows(self):
        path = self.out / "cases.csv"
        return max(path.read_bytes().count(b"\n") - 1, 0) if path.exists() else 0

    def wait_for_rows(self, count, is_running):
        while self.count_rows() < count:
            self.assertTrue(is_running(), "it ended too soon")
            time.sleep(0.01)

    def interrupt(self, signal, *arguments):
        """Stops the program once it has added some rows, and returns what it said."""
        enough = self.count_rows() + 2
        with subprocess.Popen(
            [PROGRAM, *arguments], cwd=self.folder, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
        ) as process:
            self.wait_for_rows(enough, lambda: process.poll() is None)
            process.send_signal(signal)
            said = process.communicate()[0].decode()
        self.assertEqual(process.returncode, -signal, said)
        return said
