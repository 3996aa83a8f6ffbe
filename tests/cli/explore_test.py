"""`steertwin explore`."""

import json
import signal
import unittest
from pathlib import Path

import jsonschema
from campaigns import SANITIZED, CampaignTest
from firmware_test import BUILT, FirmwareTest
from support import ROOT

SCHEMA = json.loads((ROOT / "scenarios/scenario.schema.json").read_text())
PLANTED = ("--set", "firmware.command_timeout_ms=110")
slow = unittest.skipIf(SANITIZED, "too slow under the sanitizers")


class SearchTest(CampaignTest):
    def assert_failures_fail_again(self, *options):
        """Under a plain `run` into the same folder, which must leave them there."""
        failures = self.summary()["failures"]
        files = sorted(path.name for path in self.out.glob("failure-*.json"))
        self.assertEqual(files, sorted(failure["file"] for failure in failures))
        for failure in failures:
            path = self.out / failure["file"]
            scenario = json.loads(path.read_text())
            jsonschema.validate(scenario, SCHEMA)
            self.assertEqual(len(scenario["timeline"]), failure["actions"])
            self.steertwin("run", path, "--trace", "none", *options, status=1)
            failed = [
                f"{check['requirement']}: {check['name']}"
                for check in self.runs()[0]["checks"]
                if check["status"] == "failed"
            ]
            self.assertIn(failure["check"], failed)
            self.assertTrue(path.exists())
        return failures


class SoundFirmware(SearchTest):
    def test_a_short_search_finds_nothing(self):
        self.steertwin("explore", "--runs", "24", "--seed", "5")
        self.assertEqual([row["error"] for row in self.rows()], [""] * 24)

    @slow
    def test_a_longer_one_finds_nothing_and_reaches_everything(self):
        self.steertwin("explore", "--runs", "4000", "--seed", "1")
        for platform in self.summary()["platforms"]:
            listed = self.steertwin("list", "requirements", "--platform", platform["platform"])
            self.assertEqual(len(platform["requirements"]), len(listed.stdout.splitlines()) - 1)
            goals = platform["requirements"] | platform["transitions"]
            self.assertEqual([name for name, runs in goals.items() if runs == 0], [])

    def test_it_says_what_it_did_not_reach(self):
        said = self.steertwin("explore", "--runs", "3", "--platform", "ford_u6").stdout
        transitions = self.summary()["platforms"][0]["transitions"]
        self.assertIn("Not reached on ford_u6", said)
        self.assertIn(f"{sum(map(bool, transitions.values()))} of {len(transitions)}", said)
        self.assertIn(0, transitions.values())

    def test_an_empty_search_is_no_pass(self):
        options = ("--runs", "4", "--platform", "fca_wk2", "--set", "license.enabled=0")
        self.assertIn("never engaged", self.steertwin("explore", *options, status=1).stdout)
        self.assertEqual(self.summary()["failures"], [])

    def test_bad_options(self):
        for options, cause in [
            (["--runs", "0"], "from 1 to 10000000"),
            (["--runs", "10000001"], "from 1 to 10000000"),
            (["--runs", "3"], "fewer than the platforms"),
            (["--platform", "pinto"], "unknown platform"),
            (["--set", "speed=3"], "neither a parameter nor a variable"),
            (["--set", "speed_mps=3"], 'did you mean "initial.speed_mps"?'),
            (["--set", "initial.speed_mps=3"], "draws its own"),
        ]:
            self.assertIn(cause, self.steertwin("explore", *options, status=2).stderr)
            self.assertFalse(self.out.exists())

    @slow
    def test_it_resumes(self):
        search = ("explore", "--runs", "150", "--platform", "fca_wk2", *PLANTED)
        self.interrupt(signal.SIGKILL, *search, "--jobs", "1")
        self.assertIn("Resuming", self.steertwin(*search, status=1).stdout)
        self.steertwin(*search, "--out", "at-once", status=1)
        self.assert_same_results("at-once", "steertwin-out")


class PlantedBugs(SearchTest):
    @slow
    def test_a_timeout_of_110_ms_is_found_within_200_runs_and_shrunk(self):
        for platform, seed in [("fca_wk2", "1"), ("fca_wk2", "2"), ("ford_u6", "3")]:
            options = ("--platform", platform, "--seed", seed, "--runs", "200")
            self.steertwin("explore", *options, *PLANTED, status=1)
            failures = self.assert_failures_fail_again()
            [timeout] = [each for each in failures if each["check"].startswith("STEER-TIMEOUT")]
            self.assertLessEqual(timeout["actions"], 3)
            self.assertLess(timeout["actions"], timeout["actions_before"])

    def test_a_parameter_file_is_written_into_the_failure(self):
        self.write("p.json", '{"firmware.report_period_ms": 25}')
        options = ("--platform", "oscc_v1_2", "--runs", "2", "--parameters", "p.json")
        self.steertwin("explore", *options, status=1)
        self.assertEqual(self.assert_failures_fail_again()[0]["actions"], 0)
        self.steertwin("run", self.out, "--out", "again", status=1)


class OwnFirmware(SearchTest, FirmwareTest):
    @slow
    def test_the_core_as_a_library_is_clean_until_a_bug_is_planted(self):
        library = ("--firmware", BUILT / "core_steering.so")
        search = ("explore", "--platform", "fca_wk2", "--runs", "100", *library)
        self.steertwin(*search)
        self.steertwin(*search, *PLANTED, status=1)
        self.assertTrue(self.assert_failures_fail_again(*library))

    @slow
    def test_the_example_is_clean(self):
        library = ("--firmware", BUILT / "oscc_steering.so")
        self.steertwin("explore", "--platform", "oscc_v1_1", "--runs", "300", *library)

    def test_a_platform_that_the_library_refuses(self):
        refusal = self.steertwin("explore", "--firmware", self.puppet(), status=2)
        self.assertIn("on ford_u6", refusal.stderr)

    @slow
    def test_a_library_that_breaks_the_rules_is_shrunk_too(self):
        library = self.puppet(TICK="if (in->frame_count > 0) out->frame_count = 1000")
        options = ("--platform", "oscc_v1_1", "--runs", "2", "--firmware", library)
        self.steertwin("explore", *options, status=2)
        [failure] = self.summary()["failures"]
        self.assertLessEqual(failure["actions"], 1)
        path = Path("steertwin-out", failure["file"])
        refusal = self.steertwin("run", path, "--firmware", library, status=2)
        self.assertIn(failure["message"], refusal.stderr)


if __name__ == "__main__":
    unittest.main()
