"""steertwin fit, on simulated drives of cars that are known, and on a real one."""

import json
import unittest

import numpy as np
from drives import GENESIS, MOTION, DriveTest, by_hand, by_wire, noisy, pedals, weaving
from support import ROOT

VEHICLE = {
    "vehicle.steering_ratio": 14.8,
    "vehicle.steering_offset_deg": 4,
    "vehicle.yaw_inertia_kgm2": 5600,
    "tyres.front_stiffness_n_per_rad": 120_000,
    "tyres.rear_stiffness_n_per_rad": 190_000,
}
EFFORT = {"epas.highway_gain": 2.6, "epas.parked_gain": 11, "steering.pinion_friction_nm": 2.8}
MODULE = {"servo.command_delay_ms": 120, "servo.command_lag_ms": 90}
DURATION_S = 80


class FitTest(DriveTest):
    def assert_recovered(self, known):
        found = self.result("parameters.json")
        for name, value in known.items():
            self.assertAlmostEqual(found[name] / value, 1, delta=0.05, msg=name)

    def winding_road(self, steering, parameters, **options):
        timeline = [*pedals(DURATION_S), *steering(weaving(DURATION_S))]
        return self.simulate(timeline, DURATION_S, parameters, **options)

    def held_back(self, column, which="held_back"):
        return self.result("fit.json")["scores"][which][column]["rmse"]


class Recovery(FitTest):
    def test_the_vehicle_and_the_module_from_a_drive_by_wire(self):
        estimates = self.fit(self.save(noisy(self.winding_road(by_wire, VEHICLE | MODULE))))
        self.assert_recovered(VEHICLE | MODULE)
        # 2282 kg * (0.56 / 120 000 - 0.44 / 190 000) is 5.365 mrad for each m/s^2.
        self.assertAlmostEqual(estimates["understeer gradient"]["value"], 3.015, delta=0.05)
        self.assertLess(self.held_back("yaw_rate_radps"), 0.0032)
        self.assertGreater(self.held_back("yaw_rate_radps", "held_back_before"), 0.02)
        for name in [*EFFORT, "firmware.default_rate_degps", "servo.max_accel_degps2"]:
            self.assertEqual(estimates[name]["status"], "undetermined")

    def test_the_same_from_its_can_log(self):
        for platform in ["fca_wk2", "ford_u6"]:
            with self.subTest(platform):
                self.winding_road(by_wire, VEHICLE | MODULE, platform=platform)
                estimates = self.fit(f"car/drive/{platform}/can.log", platform=platform)
                self.assert_recovered(VEHICLE)
                # A report's angle is up to 5 ms older or newer than on average.
                total_ms = sum(estimates[name]["value"] for name in MODULE)
                self.assertAlmostEqual(total_ms, 210, delta=6)
                self.assertEqual("rear wheels" in self.printed, platform == "fca_wk2")

    def test_the_effort_from_a_drive_by_hand_and_a_servo_to_match(self):
        drive = self.winding_road(by_hand, VEHICLE | EFFORT)
        self.fit(self.save(noisy(drive), [*MOTION, "column_torque_nm"]))
        self.assert_recovered(VEHICLE | EFFORT | {"servo.highway_gain": 2.6})
        self.steertwin("servo", "--platform=fca_wk2", "--speeds=10", *self.fitted())

    def fitted(self):
        return ["--parameters", "steertwin-out/parameters.json"]

    def test_a_modules_limits_from_steps_and_a_chirp(self):
        known = json.loads((ROOT / "parameters/dataspeed-mkz.json").read_text())
        sizes_deg = [200, -30, 0, -220, -200, 100, 10, 0]
        rows = [
            [[2 * n, before], [2 * n + 0.001, after]]
            for n, (before, after) in enumerate(zip([0, *sizes_deg], sizes_deg, strict=False))
        ]
        steps = {"table": [row for pair in rows for row in pair]}
        chirp = {"chirp": {"amplitude": 30, "from_hz": 0.1, "to_hz": 1, "over": 16}}
        drive = noisy(self.simulate([*by_wire(steps), *by_wire(chirp, at=16)], 40, known))
        self.fit(self.save(drive, [*MOTION[:3], "steering_command_deg"]))
        self.assert_recovered(known)

    def test_the_vehicle_from_an_accelerometer_alone(self):
        drive = noisy(self.winding_road(by_wire, VEHICLE))
        drive["lateral_accel_mps2"] -= 0.6
        self.fit(self.save(drive, [*MOTION[:3], "lateral_accel_mps2"]))
        self.assert_recovered({"vehicle.steering_ratio": 14.8})
        self.assertLess(self.held_back("lateral_accel_mps2"), 0.11)

    def test_a_banked_curve_does_not_pass_for_another_ratio(self):
        drive = noisy(self.winding_road(by_wire, VEHICLE))
        banked = (drive["time_s"] > 12) & (drive["time_s"] < 26)
        drive["yaw_rate_radps"] += 0.02 * banked
        estimates = self.fit(self.save(drive, MOTION))
        self.assertAlmostEqual(estimates["vehicle.steering_ratio"]["value"], 14.8, delta=0.1)
        self.assertAlmostEqual(estimates["understeer gradient"]["value"], 3.015, delta=0.1)


class Honesty(FitTest):
    def test_the_uncertainty_holds_the_truth_even_when_errors_drift(self):
        true = self.winding_road(by_wire, VEHICLE)
        misses = []
        for seed in range(12):
            drive = noisy(true, seed)
            white = np.random.default_rng(100 + seed).normal(0, 0.001, len(drive["time_s"]))
            drive["yaw_rate_radps"] += np.convolve(white, np.exp(-np.arange(500) / 100))[
                : len(white)
            ]
            estimates = self.fit(self.save(drive, MOTION))
            fitted = [estimates[name] for name in VEHICLE if estimates[name]["uncertainty"]]
            misses += [
                abs(one["value"] - VEHICLE[one["name"]]) / one["uncertainty"] for one in fitted
            ]
        self.assertGreater(len(misses), 40)
        self.assertGreater(np.mean(np.array(misses) < 1), 0.85)
        self.assertGreater(np.median(misses), 0.1, "it is so wide that it says nothing")

    def test_one_steady_circle_pins_down_the_ratio_only_together_with_the_rest(self):
        drive = noisy(self.simulate(by_wire(40), 30, VEHICLE, speed_mps=12))
        estimates = self.fit(self.save({name: drive[name][300:] for name in MOTION}))
        self.assertEqual(list(self.result("parameters.json")), ["vehicle.steering_ratio"])
        ratio = estimates["vehicle.steering_ratio"]
        self.assertLess(abs(ratio["value"] - 14.8), ratio["uncertainty"])
        self.assertIn("only if the parameters left at their defaults are right", self.printed)
        self.assertRegex(self.printed, "front_stiffness_n_per_rad +150000 +the drive cannot tell")

    def test_one_speed_of_a_simpler_car_gives_no_wild_ratio(self):
        """Its yaw rate lags as one time constant, which the twin's tyres cannot quite mimic."""
        time_s = np.arange(0, 120, 0.01)
        angle_deg = 15 * np.sin(0.6 * time_s) + 6 * np.sin(2.3 * time_s) + 2 * np.sin(5 * time_s)
        steady_radps = 22 * np.radians(angle_deg) / (15 * (2.916 + 0.005 * 22**2))
        lagging = np.exp(-np.arange(200) / 15)
        yaw_rate_radps = np.convolve(steady_radps, lagging / lagging.sum())[: len(time_s)]
        drive = dict(zip(MOTION, [time_s, 22 + 0 * time_s, angle_deg, yaw_rate_radps], strict=True))
        ratio = self.fit(self.save(noisy(drive)))["vehicle.steering_ratio"]
        self.assertAlmostEqual(ratio["value"], 16, delta=3)

    def test_a_slow_sine_shows_no_limit_of_a_module(self):
        time_s = np.arange(0, 40, 0.02)
        drive = {
            "time_s": time_s,
            "speed_mps": 5 + 0 * time_s,
            "steering_command_deg": 60 * np.sin(time_s),
            "steering_angle_deg": 59.5 * np.sin(time_s - 0.23),
        }
        self.fit(self.save(noisy(drive)))
        self.assertLessEqual(self.result("parameters.json").keys(), MODULE.keys())
        self.assertLess(self.held_back("steering_angle_deg"), 0.5)

    def test_a_straight_road_pins_down_nothing(self):
        self.fit(self.save(noisy(self.simulate([], 30, speed_mps=20)), MOTION))
        self.assertEqual(self.result("parameters.json"), {})
        self.assertIn("pins down no parameter", self.printed)

    def test_a_torque_of_no_hand_is_not_taken_for_strong_assist(self):
        drive = noisy(self.winding_road(by_wire, VEHICLE))
        estimates = self.fit(self.save(drive, [*MOTION, "column_torque_nm"]))
        self.assert_recovered(VEHICLE)
        self.assertIn("explains too little", estimates["epas.highway_gain"]["reason"])

    def test_the_part_held_back_has_no_say(self):
        drive = noisy(self.winding_road(by_wire, VEHICLE))
        self.fit(self.save(drive, MOTION), "--jobs", "1")
        first = self.result("parameters.json")
        self.assertEqual(self.result("fit.json")["held_back_from_s"], 60)
        drive["yaw_rate_radps"][6000:] *= 1.3
        self.fit(self.save(drive, MOTION), "--jobs", "3")
        self.assertEqual(self.result("parameters.json"), first)
        self.assertGreater(self.held_back("yaw_rate_radps"), 0.02)


class Use(FitTest):
    def setUp(self):
        super().setUp()
        self.drive = self.save(noisy(self.winding_road(by_wire, VEHICLE)), MOTION)

    def test_its_file_has_what_was_given_and_serves_every_command(self):
        known = ["--set=vehicle.mass_kg=2300", "--set=vehicle.vin=1C4RJFAG0FC625797"]
        self.fit(self.drive, *known, "--set=vehicle.steering_ratio=18", "--hold-out=0")
        self.assert_recovered({"vehicle.mass_kg": 2300, "vehicle.steering_ratio": 14.8})
        fitted_rmse = self.held_back("yaw_rate_radps", "fitted_part")
        given = ["--parameters", "steertwin-out/parameters.json"]
        self.replay(self.drive, *given)
        self.assertEqual(
            self.result("scores.json")["scores"]["yaw_rate_radps"]["rmse"], fitted_rmse
        )

        self.write(
            "a.campaign.json",
            '{"version": 1, "scenario": "a.json", "vary": {"sensor.noise_v": [0]}}',
        )
        self.steertwin("run", self.scenario("a.json"), *given)
        self.steertwin("sweep", "a.campaign.json", *given)
        self.steertwin("explore", "--runs=4", *given)
        self.steertwin("check", "car/drive/fca_wk2/can.log", *given)
        self.steertwin("serve", "--platform=fca_wk2", "--socketcand=0", "--duration=50ms", *given)
        self.fit(self.drive, *given)
        self.assert_recovered({"vehicle.mass_kg": 2300})

    def test_a_parameter_can_be_kept(self):
        estimates = self.fit(self.drive, "--keep", "Vehicle.Steering_Ratio")
        self.assertEqual(estimates["vehicle.steering_ratio"]["status"], "kept")
        self.assertNotIn("vehicle.steering_ratio", self.result("parameters.json"))

    def test_what_it_refuses(self):
        self.write("bare.csv", "time_s,speed_mps,steering_angle_deg\n0,1,0\n0.1,1,0\n")
        for arguments, words in [
            (["bare.csv"], "nothing to fit to"),
            ([self.drive, "--hold-out=25"], "a share from 0 to 0.9"),
            ([self.drive, "--keep=vehicle.steering_ration"], "did you mean"),
        ]:
            done = self.steertwin("fit", *arguments, "--platform=fca_wk2", status=2)
            self.assertIn(words, done.stderr)
        self.assertFalse(self.out.exists())


@unittest.skipUnless(GENESIS.exists(), "needs the Genesis lap")
class Reference(FitTest):
    def test_the_second_half_of_a_real_lap_from_its_first(self):
        for platform in ["fca_wk2", "oscc_v1_2"]:
            self.fit(GENESIS, "--hold-out=0.5", platform=platform)
            self.assertLess(np.degrees(self.held_back("yaw_rate_radps")), 0.4)

    def test_the_baseline_is_the_published_kinematic_one(self):
        geometry = ["--set=vehicle.wheelbase_m=3.02", "--set=vehicle.steering_ratio=15.87"]
        self.fit(GENESIS, "--hold-out=0.5", *geometry)
        score = self.result("fit.json")["scores"]["held_back_before"]["yaw_rate_radps"]
        self.assertAlmostEqual(np.degrees(score["naive_rmse"]), 0.65, delta=0.005)


if __name__ == "__main__":
    unittest.main(defaultTest=["Recovery", "Honesty", "Use"])
