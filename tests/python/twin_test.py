import copy
import math
import random
import signal
import threading
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from support import PROGRAM

import steertwin
from steertwin import InputError, SimulationError, Twin

EXAMPLES = Path(PROGRAM).parent / "examples"


def steering(**options):
    twin = Twin("fca_wk2", speed_mps=10, **options)
    twin.send("SteeringCommand", every="20ms", EN=1, SCMD=30)
    return twin


class Stepping(unittest.TestCase):
    def test_a_host_loop_steers_and_its_silence_times_out(self):
        twin = Twin("fca_wk2", speed_mps=10)
        self.assertTrue(math.isnan(twin["SteeringReport.ANGLE"]))
        for _ in range(50):
            twin.send("SteeringCommand", EN=1, SCMD=30)
            twin.step(0.02)
        self.assertEqual(twin.time_s, 1)
        self.assertAlmostEqual(twin["SteeringReport.ANGLE"], 30, delta=0.3)
        twin.step("200ms")
        self.assertEqual(["steering.angle_deg" in twin, "angle" in twin], [True, False])
        self.assertEqual(twin["SteeringReport.TMOUT"], 1)
        self.assertEqual(twin.events[-1].cause, "no command for 100 ms")
        self.assertTrue(twin.passed)

    def test_each_action_does_what_it_does_in_a_scenario(self):
        twin = steering(seed=3, steering_angle_deg=5)
        twin.step(0.5)
        twin.update("SteeringCommand", SCMD={"sine": {"amplitude": 10, "frequency_hz": 1}})
        twin.set("driver.torque_nm", 1, over=0.2)
        twin.fault("sensor_noise", channel=2, duration="100ms")
        twin.frame("700#01")
        twin.step(0.5)
        twin.stop("SteeringCommand")
        twin.step(0.5)
        half = {"at": 0.500000001}
        sine = {"sine": {"amplitude": 10, "frequency_hz": 1}}
        scenario = {
            "version": 1,
            "platforms": ["fca_wk2"],
            "duration": 1.5,
            "seed": 3,
            "initial": {"speed_mps": 10, "steering_angle_deg": 5},
            "timeline": [
                {"send": "SteeringCommand", "every": 0.02, "signals": {"EN": 1, "SCMD": 30}},
                half | {"update": "SteeringCommand", "signals": {"SCMD": sine}},
                half | {"set": {"driver.torque_nm": 1}, "over": 0.2},
                half | {"fault": "sensor_noise", "channel": 2, "for": 0.1},
                half | {"frame": "700#01"},
                {"at": 1.000000001, "stop": "SteeringCommand"},
            ],
        }
        [run] = steertwin.run(scenario)
        self.assertEqual((twin.digest, twin.checks), (run.digest, run.checks))

    def test_neither_the_size_of_the_steps_nor_a_look_changes_anything(self):
        whole, parts = steering(), steering()
        whole.step(25)
        dice = random.Random(1)
        while parts.time_s < 24:
            parts.step(dice.choice([0, 1e-9, 0.00037, 0.3]))
            self.assertTrue(parts.passed)
        parts.step(25 - parts.time_s)
        self.assertEqual((parts.digest, parts.checks), (whole.digest, whole.checks))

    def test_the_monitors_judge_it(self):
        twin = steering(parameters={"firmware.command_timeout_ms": 150})
        twin.step(0.5)
        twin.stop("SteeringCommand")
        twin.step(0.5)
        self.assertFalse(twin.passed)
        self.assertIn("STEER-TIMEOUT", [check.requirement for check in twin.failures])

    def test_a_model_that_diverges_halts_it(self):
        parameters = {
            "tyres.standstill_damping_ns_per_m": 100_000,
            "tyres.caster_trail_m": 0.1,
            "steering.pinion_inertia_kgm2": 0.005,
            "steering.pinion_damping_nms_per_rad": 0,
            "steering.end_stop_stiffness_nm_per_rad": 100_000,
            "steering.end_stop_deg": 90,
        }
        twin = Twin("fca_wk2", speed_mps=10, parameters=parameters)
        twin.set("driver.torque_nm", 20)
        for _ in range(2):
            with self.assertRaisesRegex(SimulationError, "diverged"):
                twin.step(10)
        self.assertFalse(twin.passed)

    def test_other_threads_run_during_a_long_step_but_cannot_reach_the_twin(self):
        twin = steering()
        refused = threading.Event()

        def step_until_refused():
            while not refused.is_set():
                twin.step(100)

        with ThreadPoolExecutor(1) as pool, self.assertRaisesRegex(RuntimeError, "in a step"):
            stepping = pool.submit(step_until_refused)
            try:
                while not stepping.done():
                    twin["time_s"]
            finally:
                refused.set()

    def test_ctrl_c_ends_a_long_step_and_the_twin_goes_on(self):
        twin = steering()
        signal.signal(signal.SIGALRM, signal.default_int_handler)
        with self.assertRaises(KeyboardInterrupt):
            signal.setitimer(signal.ITIMER_REAL, 0.05)
            twin.step(350_000)
        twin.step(1)
        self.assertLess(twin.time_s, 350_000)


class Branching(unittest.TestCase):
    def test_a_copy_has_the_same_future_until_it_is_treated_otherwise(self):
        for options in [{}, {"controller": EXAMPLES / "pid_controller.so"}]:
            twin = steering(**options)
            twin.fault("sensor_noise", channel=1, noise_v=0.01, duration=0.5)
            twin.step(0.1)
            same, grabbed = copy.copy(twin), twin.copy()
            grabbed.set("driver.torque_nm", 5)
            for each in [grabbed, twin, same]:
                each.step(1)
            self.assertEqual(same.digest, twin.digest)
            self.assertEqual([twin["module.spoofing"], grabbed["module.spoofing"]], [1, 0])

    def test_a_firmware_library_is_copied_with_it(self):
        twin = Twin("oscc_v1_2", firmware=EXAMPLES / "oscc_steering.so")
        twin.send("SteeringEnable")
        twin.step(0.05)
        branch = twin.copy()
        twin.send("SteeringDisable")
        for each in [twin, branch]:
            each.step(0.02)
        self.assertEqual([twin["module.spoofing"], branch["module.spoofing"]], [0, 1])


class BadInput(unittest.TestCase):
    def test_it_names_the_cause_and_changes_nothing(self):
        twin, untouched = steering(), steering()
        for act, cause in [
            (lambda: twin.send("SteeringComand"), 'did you mean "SteeringCommand"'),
            (lambda: twin.send("SteeringReport"), "the host does not send"),
            (lambda: twin.send("SteeringCommand", SCDM=1), 'did you mean "SCMD"'),
            (lambda: twin.send("SteeringCommand", SCMD=1e9), "^signals.SCMD: "),
            (lambda: twin.send("SteeringCommand", SCMD=math.nan), "^signals.SCMD: .*nan"),
            (lambda: twin.send("SteeringCommand", SCMD=None), "^signals.SCMD: "),
            (lambda: twin.send("SteeringCommand", every=0), "under the limit"),
            (lambda: twin.update("SteeringCommand", SCMD=5, EN=2), "^signals.EN: "),
            (lambda: twin.update("BrakeCommand", EN=1), "no stream"),
            (lambda: twin.frame("64#zz"), "^frame: "),
            (lambda: twin.set("driver.torque", 1), 'did you mean "driver.torque_nm"'),
            (lambda: twin.set("driver.brake", 2), "^set.driver.brake: "),
            (lambda: twin.fault("sensor_opn"), 'did you mean "sensor_open"'),
            (lambda: twin.fault("sensor_open", at=5), "acts now"),
            (lambda: twin.step("soon"), "^the step: "),
            (lambda: twin.step(-1), "^the step: "),
            (lambda: twin.step(math.nan), "^the step: "),
            (lambda: twin.step(1e300), "^the step: "),
            (lambda: twin["SteeringReport.ANGEL"], 'did you mean "SteeringReport.ANGLE"'),
            (lambda: Twin("jeep"), "unknown platform"),
            (lambda: Twin("fca_wk2", speed=3), "^initial.speed: "),
            (lambda: Twin("fca_wk2", parameters=[1]), "must map names"),
            (lambda: Twin("oscc_v1_1", controller=abs), "has no angle servo"),
        ]:
            with self.subTest(cause), self.assertRaisesRegex(InputError, cause):
                act()
        twin.step(1)
        untouched.step(1)
        self.assertEqual(twin.digest, untouched.digest)

    def test_no_mix_of_junk_does_worse_than_raise(self):
        junk = [None, True, -1, 0, 0.5, 1e308, math.inf, 2**70, "", "\0", "é", "1s", b"x", [], {}]
        junk += ["SteeringCommand", "driver.grip", "frame_delay", "module_reset", {"count": 1e300}]
        junk += [{"ramp": {"to": 1, "over": 0}}, {"table": []}, {"pid": {}}, object()]
        keys = ["every", "jitter", "dlc", "over", "duration", "delay", "module", "SCMD", "COUNT"]
        dice = random.Random(1)
        twin = steering()
        accepted = 0
        for _ in range(30_000):
            method = dice.choice([twin.send, twin.update, twin.stop, twin.set, twin.fault])
            options = {key: dice.choice(junk) for key in dice.sample(keys, dice.randrange(3))}
            try:
                method(*dice.choices(junk, k=dice.choice([1, 1, 2])), **options)
                accepted += 1
                twin.step(0.003)
            except (InputError, TypeError):
                pass
        self.assertGreater(accepted, 100)


if __name__ == "__main__":
    unittest.main()
