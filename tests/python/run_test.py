import csv
import dataclasses
import os
import unittest
from concurrent.futures import ThreadPoolExecutor

import numpy as np
from support import FAILING, STEERING, ProgramTest

import steertwin
from steertwin import InputError


def entry_of(record):
    return {key: value for key, value in dataclasses.asdict(record).items() if value is not None}


class Results(ProgramTest):
    def test_they_are_the_programs(self):
        path = self.scenario("a.json", **FAILING)
        self.steertwin("run", path, "--seed", "5", "--set", "vehicle.mass_kg=2500", status=1)
        runs = steertwin.run(path, seed=5, parameters={"vehicle.mass_kg": np.float32(2500)})
        for run, entry in zip(runs, self.runs(), strict=True):
            for key in ["scenario", "platform", "seed", "passed", "digest", "duration_s"]:
                self.assertEqual(getattr(run, key), entry[key])
            self.assertEqual([entry_of(check) for check in run.checks], entry["checks"])
            self.assertEqual([entry_of(event) for event in run.events], entry["events"])
            self.assertEqual(run.failures, run.checks[:1])
            with (self.out / entry["files"]["signals"]).open() as file:
                names, *rows = csv.reader(file)
            self.assertEqual(list(run.signals), names)
            written = np.array([[float(cell or "nan") for cell in row] for row in rows])
            kept = np.column_stack(list(run.signals.values()))
            np.testing.assert_allclose(kept, written, rtol=1e-4, atol=1e-4)

    def test_a_dict_a_file_and_a_folder_agree_on_any_thread(self):
        path = self.scenario("s/a.json")
        with ThreadPoolExecutor(4) as pool:
            lists = pool.map(steertwin.run, [STEERING, path, str(path), path.parent])
        digests = {tuple(run.digest for run in runs) for runs in lists}
        self.assertEqual([len(set(each)) for each in digests], [2])

    def test_variables_a_parameter_file_and_numpy_values_arrive(self):
        table = np.array([[0, 0], [1, 0.5]])
        scenario = STEERING | {
            "variables": {"speed": 1},
            "initial": {"speed_mps": "$speed"},
            "timeline": [{"set": {"driver.torque_nm": {"table": table}}}],
        }
        parameters = self.write("p.json", '{"trace.period_ms": 1}')
        [run] = steertwin.run(
            scenario, platform="FORD_U6", variables={"speed": 7}, parameters=parameters
        )
        self.assertEqual(run.signals["time_s"].shape, (1001,))
        self.assertEqual(run.signals["Vehicle.Speed_MPS"][0], 7)
        self.assertAlmostEqual(run.signals["driver.torque_nm"][500], 0.25, 2)

    def test_signals_can_be_chosen_and_outlive_their_run(self):
        signals = steertwin.run(STEERING, signals=["steering.angle_deg"])[0].signals
        self.assertEqual(list(signals), ["time_s", "steering.angle_deg"])
        self.assertNotIn("vehicle.x_m", signals)
        angle_deg = signals["steering.angle_deg"]
        del signals
        steertwin.run(STEERING)
        self.assertAlmostEqual(angle_deg[69], 30, 0)


class BadInput(ProgramTest):
    def test_the_message_is_the_programs(self):
        good = self.scenario("a.json")
        for path, options, arguments in [
            (self.scenario("b.json", duratoin=1), {}, []),
            (self.folder / "absent.json", {}, []),
            (good, {"platform": "fca_wk"}, ["--platform", "fca_wk"]),
            (good, {"parameters": {"vehicle.mas_kg": 1}}, ["--set", "vehicle.mas_kg=1"]),
            (good, {"parameters": {"vehicle.mass_kg": 1}}, ["--set", "vehicle.mass_kg=1"]),
            (good, {"variables": {"nope": 1}}, ["--set", "nope=1"]),
            (good, {"seed": 1.5}, ["--seed", "1.5"]),
            (good, {"firmware": good}, ["--firmware", good]),
        ]:
            with self.subTest(options), self.assertRaises(InputError) as caught:
                steertwin.run(path, **options)
            done = self.steertwin("run", path, *arguments, status=2)
            self.assertIn(str(caught.exception), done.stdout + done.stderr)

    def test_what_no_file_could_hold(self):
        endless = {}
        endless["name"] = endless
        deep = []
        for _ in range(100):
            deep = [deep]
        for scenario, cause in [
            (STEERING | {"initial": {"speed_mps": np.nan}}, "^initial.speed_mps: .*nan"),
            (STEERING | {"duration": np.array(np.inf)}, "^duration: .*inf"),
            (STEERING | {"Version": 1}, '^duplicate key "Version"$'),
            (STEERING | {"name": {1, 2}}, "set is not a number"),
            (STEERING | {"name": "\ud800"}, "surrogate"),
            (STEERING | {"seed": 10**400}, "overflow"),
            (STEERING | {"name": deep}, "deeper than the limit"),
            (STEERING | {"duration": "99h"}, "Name those that you need"),
            (endless, "contains itself"),
            (None, "expected an object"),
            ("a\0.json", "NUL"),
            (os.fsdecode(b"\xff.json"), r"\\xff\.json"),
        ]:
            with self.subTest(cause), self.assertRaisesRegex(InputError, cause):
                steertwin.run(scenario)

    def test_an_unknown_signal_suggests_a_name(self):
        with self.assertRaisesRegex(InputError, 'did you mean "steering.angle_deg"'):
            steertwin.run(STEERING, signals=["steering.angel_deg"])
        with self.assertRaisesRegex(KeyError, '^unknown signal.*"steering.angle_deg"'):
            steertwin.run(STEERING)[0].signals["steering.angel_deg"]


if __name__ == "__main__":
    unittest.main()
