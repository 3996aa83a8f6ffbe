"""`steertwin sweep`."""

import json
import re
import shutil
import signal
import statistics
import unittest
from collections import Counter
from xml.etree import ElementTree

from campaigns import SANITIZED, CampaignTest
from support import ROOT, files_in


class Cases(CampaignTest):
    def test_the_grid_runs_in_order_and_each_margin_is_the_closed_form(self):
        vary = {"limit": [4, 8], "initial.speed_mps": {"from": 1, "to": 7, "step": 3}}
        self.steertwin("sweep", self.campaign(vary, samples=2), status=1)
        rows = self.rows()
        expected = [
            (str(limit), str(speed), platform)
            for limit in (4, 8)
            for speed in (1, 4, 7)
            for _sample in range(2)
            for platform in ("fca_wk2", "oscc_v1_1")
        ]
        found = [(row["limit"], row["initial.speed_mps"], row["platform"]) for row in rows]
        self.assertEqual(found, expected)
        self.assertEqual([int(row["index"]) for row in rows], list(range(24)))
        self.assertEqual(len({row["seed"] for row in rows}), 24)
        for row in rows:
            margin = float(row["limit"]) - float(row["initial.speed_mps"])
            self.assertEqual(float(row["margin_1"]), margin)
            self.assertEqual(row["passed"], "true" if margin > 0 else "false")
            self.assertEqual(row["failed"], "" if margin > 0 else "expectation 1")

    def test_a_time_in_the_timeline_varies(self):
        self.steertwin("sweep", self.campaign({"cue": {"uniform": ["1ms", "14ms"]}}, samples=20))
        for row in self.rows():
            cue_ms = 1000 * float(row["cue"].removesuffix("s"))
            self.assertAlmostEqual(float(row["margin_2"]), 15 - cue_ms, delta=1)

    def test_decimal_steps_are_exact_and_reach_their_end(self):
        vary = {"initial.speed_mps": {"from": -0.3, "to": 0.3, "step": 0.1}}
        self.steertwin("sweep", self.campaign(vary), "--platform", "fca_wk2")
        speeds = [row["initial.speed_mps"] for row in self.rows()]
        self.assertEqual(speeds, ["-0.3", "-0.2", "-0.1", "0", "0.1", "0.2", "0.3"])

    def test_each_distribution_has_its_shape(self):
        vary = {
            "vehicle.mass_kg": {"uniform": [2000, 3000]},
            "limit": {"normal": [100, 5]},
            "initial.fuel_percent": {"normal": [0, 10], "min": 0},
            "initial.odometer_km": {"log_uniform": [1, 10_000]},
            "vehicle_bus.period_ms": {"uniform": [5, 8]},
            "label": {"choice": ["a", "a", "a", "b"]},
        }
        self.steertwin("sweep", self.campaign(vary, samples=2000), "--platform", "oscc_v1_1")
        rows = self.rows()
        mass, limit, fuel, odometer, period = (
            [float(row[name]) for row in rows] for name in list(vary)[:5]
        )
        self.assertAlmostEqual(statistics.mean(mass), 2500, delta=25)
        self.assertAlmostEqual(statistics.stdev(mass), 1000 / 12**0.5, delta=12)
        self.assertTrue(2000 <= min(mass) < 2005 and 2995 < max(mass) <= 3000)
        self.assertAlmostEqual(statistics.mean(limit), 100, delta=0.4)
        self.assertAlmostEqual(statistics.stdev(limit), 5, delta=0.3)
        self.assertAlmostEqual(statistics.mean(fuel), 7.98, delta=0.5)
        self.assertAlmostEqual(sum(value < 10 for value in odometer), 500, delta=70)
        self.assertEqual(set(period), {5, 6, 7, 8})
        for count in Counter(period).values():
            self.assertAlmostEqual(count, 500, delta=70)
        self.assertAlmostEqual(sum(row["label"] == "b" for row in rows), 500, delta=70)
        self.assertLess(abs(statistics.correlation(mass, limit)), 0.08)

    def test_a_normal_distribution_of_whole_numbers_keeps_within_its_limits(self):
        vary = {
            "bus.host_queue_frames": {"normal": [4.3, 0.01]},
            "bus.module_queue_frames": {"normal": [20, 2], "min": 19.4},
        }
        self.steertwin("sweep", self.campaign(vary, samples=30))
        self.assertEqual({row["bus.host_queue_frames"] for row in self.rows()}, {"4"})
        self.assertEqual(min(int(row["bus.module_queue_frames"]) for row in self.rows()), 20)

    def test_a_seed_depends_only_on_the_campaign_seed_and_the_index(self):
        def seeds(vary, *options, **members):
            self.steertwin("sweep", self.campaign(vary, **members), *options)
            return [row["seed"] for row in self.rows()][:4]

        first = seeds({"limit": [20, 30]}, seed=7)
        self.assertEqual(seeds({"limit": {"uniform": [20, 30]}}, "--seed", "7", samples=9), first)
        self.assertFalse(set(seeds({"limit": [20, 30]}, seed=8)) & set(first))

    def test_the_campaign_outranks_the_scenario_and_set_outranks_both(self):
        def digests(*options):
            self.steertwin("sweep", path, "--platform", "fca_wk2", *options)
            return [row["digest"] for row in self.rows()]

        steered = {
            "initial": {"speed_mps": 5, "steering_angle_deg": 90},
            "parameters": {"vehicle.mass_kg": 1000},
        }
        path = self.campaign({"vehicle.mass_kg": [3000]}, steered)
        heavy = digests()
        self.write("p.json", '{"vehicle.mass_kg": 1500}')
        self.assertEqual(digests("--parameters", "p.json"), heavy)
        light = digests("--set", "vehicle.mass_kg=1000")
        self.assertNotIn("vehicle.mass_kg", self.rows()[0])
        self.assertNotEqual(light, heavy)
        self.campaign({}, steered)
        self.assertEqual(digests(), light)

    def test_a_monitor_fails_a_case(self):
        stream = {"send": "SteeringCommand", "every": "500ms", "signals": {"EN": 1}}
        scenario = {"platforms": ["fca_wk2"], "duration": 0.4, "timeline": [stream], "expect": []}
        path = self.campaign({"firmware.command_timeout_ms": [100, 150]}, scenario)
        self.assertIn("STEER-TIMEOUT", self.steertwin("sweep", path, status=1).stdout)
        self.assertEqual([row["passed"] for row in self.rows()], ["true", "false"])

    def test_values_that_cannot_go_together_end_only_their_own_case(self):
        stream = {"send": "SteeringCommand", "every": "${limit}ms", "jitter": "$cue"}
        scenario = {"platforms": ["fca_wk2"], "timeline": [stream], "expect": []}
        path = self.campaign({"limit": [2, 20], "cue": ["1ms", "15ms"]}, scenario)
        self.assertIn("1 ended in an error", self.steertwin("sweep", path, status=2).stdout)
        self.assertEqual([row["passed"] for row in self.rows()], ["true", "false", "true", "true"])
        self.assertIn("jitter cannot be longer", self.rows()[1]["error"])

    def test_text_stays_text(self):
        labels = ["=1+1", 'a,"b";c', "'quoted", "<b>&", "$(touch x) ü", "-5"]
        self.steertwin("sweep", self.campaign({"label": labels, "limit": [1]}), status=1)
        cells = [row["label"] for row in self.rows()[::2]]
        self.assertEqual(cells, ["'=1+1", labels[1], "''quoted", *labels[3:]])
        self.assertEqual(self.summary()["varied"][0]["bins"], labels)
        for worst in self.summary()["checks"][0]["worst"]:
            self.assertEqual(
                self.replay(worst["reproduce"], 1)["name"], labels[worst["index"] // 2]
            )
        ElementTree.parse(self.out / "junit.xml")

    def test_a_variable_does_not_take_the_name_of_a_column(self):
        scenario = {"variables": {"seed": 1}, "name": "$seed", "timeline": [], "expect": []}
        self.steertwin("sweep", self.campaign({"seed": [3]}, scenario))
        self.assertEqual(self.rows()[0]["$seed"], "3")


class Report(CampaignTest):
    def test_the_summary_agrees_with_the_rows_and_the_worst_cases_replay(self):
        vary = {"limit": [4, 6, 8], "initial.speed_mps": {"uniform": [0, 10]}}
        path = self.campaign(vary, samples=40)
        self.steertwin("sweep", path, "--set", "vehicle.mass_kg=1900", status=1)
        rows, summary = self.rows(), self.summary()
        self.assertEqual(summary["failed"], sum(row["passed"] == "false" for row in rows))

        jeep = [row for row in rows if row["platform"] == "fca_wk2"]
        speeds = summary["varied"][1]
        for place in range(10):
            inside = [row for row in jeep if int(float(row["initial.speed_mps"])) == place]
            margins = [float(row["margin_1"]) for row in inside]
            self.assertEqual(speeds["cases"][0][place], len(inside))
            self.assertEqual(speeds["passed"][0][place], sum(margin > 0 for margin in margins))
            self.assertEqual(speeds["margins"][0]["least"][0][place], min(margins))
            mean = speeds["margins"][0]["mean"][0][place]
            self.assertAlmostEqual(mean, statistics.mean(margins), places=4)
            middle = [row for row in inside if row["limit"] == "6"]
            self.assertEqual(summary["pairs"][0]["cases"][0][10 + place], len(middle))

        check = summary["checks"][0]
        self.assertEqual(check["margin_unit"], "m/s")
        ranked = sorted(rows, key=lambda row: float(row["margin_1"]))
        for worst, row in zip(check["worst"], ranked[:5], strict=True):
            self.assertEqual(worst["index"], int(row["index"]))
            self.assertEqual(self.replay(worst["reproduce"], 1)["digest"], row["digest"])

    def test_a_run_into_the_same_folder_spares_the_cases(self):
        self.steertwin("sweep", self.campaign({"limit": [20]}))
        self.steertwin("run", "s.json")
        self.assertEqual(len(self.rows()), 2)
        self.steertwin("sweep", self.campaign({"limit": [20, 30]}))
        self.assertEqual(len(self.rows()), 4)
        self.assertFalse((self.out / "results.json").exists())

    def test_cases_that_the_user_has_edited_are_not_replaced(self):
        path = self.campaign({"limit": [20]})
        self.steertwin("sweep", path)
        self.write("steertwin-out/cases.csv", "my notes\n")
        self.assertIn("changed", self.steertwin("sweep", path, status=2).stderr)
        self.assertEqual((self.out / "cases.csv").read_text(), "my notes\n")


class Refusals(CampaignTest):
    def test_each_names_its_cause_before_anything_runs(self):
        hundred = {"from": 11, "to": 110, "step": 1}
        for vary, members, cause in [
            ({"vehicle.mas_kg": [2000]}, {}, 'did you mean "vehicle.mass_kg"'),
            ({"limt": [1]}, {}, 'did you mean "limit"'),
            ({"speed_mps": [1]}, {}, 'did you mean "initial.speed_mps"'),
            ({"initial.sped_mps": [1]}, {}, 'did you mean "speed_mps"'),
            ({"limit": hundred}, {"samples": 50_001}, "10000200 cases"),
            ({}, {"samples": 1e30}, "limit of 10000000"),
            ({}, {"samples": 0}, "whole number from 1"),
            ({"limit": {"from": 0, "to": 1, "step": 1e-9}}, {}, "limit of 100000"),
            ({"limit": {"from": 0, "to": 1, "step": 0}}, {}, "above zero"),
            ({"vehicle.mass_kg": [2000, 1]}, {}, "outside the range"),
            ({"vehicle.mass_kg": {"uniform": [2000, 9000]}}, {}, "outside the range"),
            ({"vehicle.mass_kg": {"normal": [10, 1]}}, {}, "the mean"),
            ({"initial.speed_mps": [5, 500]}, {}, 'cannot run with "500"'),
            ({"cue": ["1ms", "soon"]}, {}, 'cannot run with "soon"'),
            ({"cue": {"normal": ["1ms", "5ms"]}}, {}, '"min" and "max"'),
            ({"vehicle_bus.period_ms": {"uniform": ["5ms", "9ms"]}}, {}, "plain number, in ms"),
            ({"limit": []}, {}, "no value"),
            ({"limit": 3}, {}, "expected a list"),
            ({"limit": [[1]]}, {}, "a value is"),
            ({"limit": {"uniform": [2, 1]}}, {}, "least comes first"),
            ({"limit": {"uniform": [1]}}, {}, "two numbers"),
            ({"limit": {"unifrom": [1, 2]}}, {}, 'did you mean "uniform"'),
            ({"limit": {"log_uniform": [0, 1]}}, {}, "above zero"),
            ({"limit": {"integer": [0.5, 2]}}, {}, "whole"),
            ({"limit": [1], "$limit": [2]}, {}, "twice"),
            ({}, {"version": 2}, "version 1"),
            ({}, {"sample": 2}, 'did you mean "samples"'),
        ]:
            with self.subTest(cause):
                error = self.steertwin("sweep", self.campaign(vary, **members), status=2).stderr
                self.assertIn(cause, error)
                self.assertIn("c.campaign.json:1", error)
                self.assertFalse(self.out.exists())

    def test_a_name_that_would_change_nothing(self):
        path = self.campaign({"label": ["a", "b"]}, {"name": "fixed"})
        self.assertIn("never uses it", self.steertwin("sweep", path, status=2).stderr)
        said = self.steertwin("sweep", self.campaign({"label": ["a", "b"]})).stdout
        self.assertIn("$label only in names", said)
        path = self.campaign({"ulc.jerk_mps3": [1, 2]})
        refusal = self.steertwin("sweep", path, "--platform", "oscc_v1_1", status=2)
        self.assertIn("none of the platforms", refusal.stderr)

    def test_a_scenario_in_place_of_a_campaign(self):
        self.campaign({})
        self.assertIn("this is a scenario", self.steertwin("sweep", "s.json", status=2).stderr)
        self.assertIn("steertwin sweep", self.steertwin("run", "c.campaign.json", status=2).stderr)


class Resuming(CampaignTest):
    def setUp(self):
        super().setUp()
        # The sanitizers make a case some thirty times as slow.
        duration_s = 0.5 if SANITIZED else 20
        vary = {"limit": {"uniform": [4, 9]}}
        path = self.campaign(vary, {"duration": duration_s}, samples=150)
        self.sweep = ("sweep", path, "--jobs", "1")

    def test_after_ctrl_c_a_kill_and_a_torn_row_nothing_is_lost_or_counted_twice(self):
        self.assertIn("without --restart", self.interrupt(signal.SIGINT, *self.sweep, "--restart"))
        self.assertIn("same command resumes", self.interrupt(signal.SIGINT, *self.sweep))
        renamed = json.loads((self.folder / self.sweep[1]).read_text()) | {"name": "Renamed"}
        self.write(self.sweep[1], json.dumps(renamed))
        self.assertIn("Resuming after", self.interrupt(signal.SIGKILL, *self.sweep))
        done = self.count_rows()
        with (self.out / "cases.csv").open("a") as cases:
            cases.write(f"{done},fca_w")
        said = self.steertwin(*self.sweep[:2], "--jobs", "3", status=1).stdout
        self.assertIn(f"Resuming after {done} of 300", said)
        self.steertwin(*self.sweep[:2], "--out", "at-once", status=1)
        self.assert_same_results("at-once", "steertwin-out")

    def test_another_campaign_neither_resumes_nor_discards_it_unasked(self):
        self.interrupt(signal.SIGKILL, *self.sweep)
        before = files_in(self.out)
        for options, difference in [
            (["--seed", "2"], "differs in its seed"),
            (["--set", "cue=1ms"], "differs in its --set"),
            (["--shard", "1/2"], "holds shard 1/1"),
        ]:
            refusal = self.steertwin(*self.sweep, *options, status=2).stderr
            self.assertIn(difference, refusal)
        path = self.campaign({"limit": [20]})
        self.assertIn("--restart", self.steertwin("sweep", path, status=2).stderr)
        self.assertEqual(files_in(self.out), before)
        self.steertwin("sweep", path, "--restart")
        self.assertEqual(len(self.rows()), 2)

    def test_rows_that_were_changed_are_refused(self):
        self.interrupt(signal.SIGKILL, *self.sweep)
        header, first, _second, *rest = (self.out / "cases.csv").read_text().splitlines(True)
        self.write("steertwin-out/cases.csv", "".join([header, first, first, *rest]))
        self.assertIn(
            "cases.csv:3: expected the index 1", self.steertwin(*self.sweep, status=2).stderr
        )


@unittest.skipIf(SANITIZED, "too slow under the sanitizers")
class Shipped(CampaignTest):
    """They give the answers that docs/campaigns.md states."""

    def values_that_always_pass(self, name, varied, status):
        self.steertwin("sweep", ROOT / f"scenarios/campaigns/{name}.campaign.json", status=status)
        rows = self.rows()
        failing = {row[varied] for row in rows if row["passed"] == "false"}
        return sorted(json.loads(value) for value in {row[varied] for row in rows} - failing)

    def test_the_example_in_the_manual(self):
        manual = (ROOT / "docs/campaigns.md").read_text(encoding="utf-8")
        self.write("a.campaign.json", re.search(r"```jsonc\n(.*?)```", manual, re.DOTALL)[1])
        shutil.copy(ROOT / "scenarios/campaigns/grab-or-false-trip.json", self.folder)
        self.steertwin("sweep", "a.campaign.json", status=1)
        self.assertEqual(len(self.rows()), 180)

    def test_override_threshold(self):
        passing = self.values_that_always_pass(
            "override-threshold", "firmware.override_torque_nm", 1
        )
        self.assertEqual(passing, [3, 3.5, 4, 4.5])

    def test_host_jitter_and_loss(self):
        passing = self.values_that_always_pass("host-jitter-and-loss", "loss", 1)
        self.assertEqual(passing, [0, 0.01, 0.02])

    def test_limit_of_grip(self):
        passing = self.values_that_always_pass("limit-of-grip", "initial.speed_mps", 1)
        self.assertEqual(passing, [8, 20])

    def test_servo_robustness(self):
        passing = self.values_that_always_pass("servo-robustness", "initial.speed_mps", 0)
        self.assertEqual(passing, [3, 10, 30])


if __name__ == "__main__":
    unittest.main()
