"""The files of results, and the folder that holds them."""

import csv
import itertools
import re
import subprocess
import time
import unittest
from xml.etree import ElementTree

from support import FAILING, PROGRAM, ProgramTest, files_in


class Results(ProgramTest):
    def test_results_json_has_checks_events_and_files(self):
        self.scenario("steering/timeout.json", **FAILING)
        self.steertwin("run", ".", status=1)
        run = self.runs()[0]
        self.assertEqual((run["platform"], run["seed"], run["passed"]), ("fca_wk2", 1, False))
        self.assertEqual(run["checks"][0]["status"], "failed")
        self.assertEqual(run["checks"][0]["margin_unit"], "deg")
        self.assertAlmostEqual(run["checks"][0]["margin"], -10, delta=0.5)
        statuses = {(check.get("requirement"), check["status"]) for check in run["checks"]}
        self.assertIn(("STEER-TIMEOUT", "passed"), statuses)
        self.assertIn(("STEER-CLEAR", "not_exercised"), statuses)

        event = run["events"][-1]
        self.assertEqual(event["event"], "steering disengaged")
        self.assertEqual(event["cause"], "no command for 100 ms")
        self.assertAlmostEqual(event["time_s"], 0.7807, delta=0.0006)
        self.assertEqual(run["files"]["can_log"], "steering/timeout/fca_wk2/can.log")

    def test_the_traces_agree_with_each_other(self):
        self.scenario("a.json", duration="1005ms")
        self.steertwin("run", "a.json")
        run = self.runs()[0]
        lines = (self.out / run["files"]["can_log"]).read_text().splitlines()
        form = r"\((\d+\.\d{6})\) can0 ([0-9A-F]{3})#((?:[0-9A-F]{2})*)"
        frames = [re.fullmatch(form, line).groups() for line in lines]
        self.assertEqual(len(frames), run["bus"]["frames_delivered"])
        self.assertEqual(frames[0], ("0000000000.000242", "064", "2C01010000000000"))

        with (self.out / run["files"]["signals"]).open() as file:
            rows = list(csv.DictReader(file))
        times = [float(row["time_s"]) for row in rows]
        self.assertEqual((next(iter(rows[0])), times[0], times[-1]), ("time_s", 0, 1.005))
        self.assertLess(max(b - a for a, b in itertools.pairwise(times)), 0.0101)
        self.assertEqual(rows[0]["SteeringReport.ANGLE"], "")
        last_report = bytes.fromhex([data for _, name, data in frames if name == "065"][-1])
        angle_deg = int.from_bytes(last_report[:2], "little", signed=True) / 10
        self.assertEqual(float(rows[-1]["SteeringReport.ANGLE"]), angle_deg)

    def test_users_text_stays_text(self):
        self.scenario("<a&b>.json", name='<b a="1">&amp;]]>\x1b[2J\uffff \u00e9', **FAILING)
        self.write("bad.json", '{"<\\u0000>": 1}')
        done = self.steertwin("run", ".", status=2)
        self.assertNotIn("\x1b", done.stdout)
        suite = ElementTree.parse(self.out / "junit.xml").find("testsuite")
        self.assertEqual([suite.get(key) for key in ["tests", "failures", "errors"]], list("321"))
        self.assertEqual(suite[0].get("classname"), "./<a&b>.json")
        self.assertEqual(
            suite[0].get("name"), 'fca_wk2: <b a="1">&amp;]]>\ufffd[2J\ufffd\ufffd\ufffd \u00e9'
        )
        self.assertIn("SteeringReport.ANGLE < 20", suite[0].find("failure").text)


class OutputFolder(ProgramTest):
    def test_traces_follow_the_option_and_stale_ones_go(self):
        self.scenario("s/good.json", platforms=["fca_wk2"])
        self.scenario("s/bad.json", platforms=["fca_wk2"], **FAILING)
        self.steertwin("run", "s", status=1)
        everything = files_in(self.out)
        self.steertwin("run", "s", "--trace", "failed", status=1)
        self.assertFalse((self.out / "good").exists())
        log = "bad/fca_wk2/can.log"
        self.assertEqual(files_in(self.out)[log], everything[log])
        self.steertwin("run", "s", "--trace", "none", status=1)
        results = {"results.json", "junit.xml", "index.html", "summary.md"}
        self.assertEqual(set(files_in(self.out)), results)

    def test_other_files_are_left_alone(self):
        self.scenario("a.json")
        mine = [self.write(f"steertwin-out/{name}", "mine") for name in ["x", "a/fca_wk2/notes"]]
        self.steertwin("run", "a.json")
        mine.append(self.write("steertwin-out/a/ford_u6/signals.csv", "mine"))
        self.steertwin("run", "a.json", "--trace", "none")
        self.assertEqual([path.read_text() for path in mine], ["mine"] * 3)

    def test_a_page_or_summary_of_the_users_own_stays_and_does_not_stop_the_run(self):
        self.scenario("a.json")
        mine = [
            self.write(f"steertwin-out/{name}", "mine") for name in ["index.html", "summary.md"]
        ]
        done = self.steertwin("run", "a.json")
        self.assertEqual([path.read_text() for path in mine], ["mine"] * 2)
        self.assertIn("index.html", done.stdout)
        self.assertNotIn("report in", done.stdout)

    def test_a_file_in_the_way_stops_the_run_before_anything_changes(self):
        self.scenario("a.json")
        for number, name in enumerate(
            ["results.json", "a/fca_wk2/can.log", "a", ".steertwin-files"]
        ):
            with self.subTest(name):
                mine = self.write(f"{number}/{name}", "mine")
                done = self.steertwin("run", "a.json", "--out", str(number), status=2)
                self.assertIn(f"{number}/{name}: steertwin did not write", done.stderr)
                left = [path for path in (self.folder / str(number)).rglob("*") if path.is_file()]
                self.assertEqual((left, mine.read_text()), ([mine], "mine"))

    def test_a_result_that_was_edited_or_replaced_by_a_link_is_no_longer_ours(self):
        self.scenario("a.json")
        self.steertwin("run", "a.json")
        junit = self.out / "junit.xml"
        junit.rename(self.folder / "kept.xml")
        junit.symlink_to(self.folder / "kept.xml")
        self.steertwin("run", "a.json", status=2)
        junit.unlink()
        self.write("steertwin-out/results.json", "edited")
        before = files_in(self.out)
        self.steertwin("run", "a.json", status=2)
        self.assertEqual(files_in(self.out), before)

    def test_a_folder_that_an_earlier_release_wrote_is_still_ours(self):
        self.write("steertwin-out/results.json", "a")
        header = "# The files that steertwin wrote here, and may replace, with their fingerprints."
        # Its fingerprints are FNV-1a.
        self.write("steertwin-out/.steertwin-files", f"{header}\naf63dc4c8601ec8c results.json\n")
        self.steertwin("run", self.scenario("a.json"))
        self.assertEqual(len(self.runs()), 2)

    def test_the_remains_of_a_killed_run_do_not_block_the_next(self):
        self.scenario("a.json", duration="1h")
        with subprocess.Popen([PROGRAM, "run", "a.json"], cwd=self.folder) as program:
            while program.poll() is None and not list(self.out.rglob("can.log*")):
                time.sleep(0.01)
            program.kill()
        self.scenario("a.json")
        self.steertwin("run", "a.json")
        self.assertEqual(len(files_in(self.out)), 8)


if __name__ == "__main__":
    unittest.main()
