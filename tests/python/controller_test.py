import gc
import json
import math
import unittest
import weakref

import numpy as np
from pid import Pid
from support import STEERING, ProgramTest
from twin_test import steering

import steertwin
from steertwin import InputError, SimulationError


class Supervision(unittest.TestCase):
    def test_the_law_sees_what_the_module_senses_and_starts_anew_at_each_engagement(self):
        seen = []
        twin = steering(controller=lambda inputs: seen.append(inputs) or 0.5)
        twin.step(0.5)
        last = seen[-1]
        self.assertEqual((last.command_deg, last.max_rate_degps), (30, 500))
        self.assertIs(last.ignore_driver, False)
        self.assertAlmostEqual(last.speed_mps, 10, 1)
        self.assertAlmostEqual(last.applied_torque_nm, 0.5, delta=0.01)
        self.assertAlmostEqual(last.angle_deg, twin["steering.angle_deg"], delta=0.3)
        self.assertAlmostEqual(last.engaged_s, (len(seen) - 1) * steertwin.CONTROLLER_PERIOD_S)
        twin.send("SteeringCommand", every=0.02, EN=0)
        twin.step(0.1)
        twin.update("SteeringCommand", EN=1)
        twin.step(0.1)
        self.assertEqual([inputs.engaged_s for inputs in seen].count(0), 2)

    def test_its_torque_is_clamped(self):
        applied_nm = []
        twin = steering(
            controller=lambda inputs: applied_nm.append(inputs.applied_torque_nm) or 1e300
        )
        twin.update("SteeringCommand", IGNORE=1)
        twin.step(0.2)
        self.assertAlmostEqual(max(applied_nm), 7.5, delta=0.01)

    def test_a_driver_still_overrides_it(self):
        twin = steering(controller=Pid())
        twin.step(1)
        twin.set("driver.torque_nm", 5, over=0.5)
        twin.step(0.6)
        self.assertEqual(twin["SteeringReport.OVERRIDE"], 1)


class Failures(unittest.TestCase):
    LAWS = (
        (lambda inputs: math.nan, "returned NaN"),
        (lambda inputs: np.float32("inf"), "returned an infinite torque"),
        (lambda inputs: None, "returned NoneType, not a number"),
        (lambda inputs: np.zeros(2), "returned ndarray, not a number"),
        (lambda inputs: "1", "returned str, not a number"),
        (lambda inputs: 1 / 0, r"raised ZeroDivisionError: division by zero \(.*_test.py:\d+\)"),
        (lambda inputs: float("\ud800"), "raised ValueError"),
        (lambda: 0, "raised TypeError"),
    )

    def test_a_run_fails_with_the_cause(self):
        for law, cause in self.LAWS:
            for run in steertwin.run(STEERING, controller=law):
                self.assertFalse(run.passed)
                self.assertRegex(run.failures[0].message, cause)

    def test_a_twin_raises_it_and_stays_halted(self):
        for law, cause in self.LAWS:
            twin = steering(controller=law)
            for each in [twin, twin]:
                with self.assertRaisesRegex(SimulationError, cause) as caught:
                    each.step(1)
            self.assertEqual(caught.exception.__cause__ is not None, "raised" in cause)
            self.assertLess(twin.time_s, 0.01)

    def test_ctrl_c_in_a_law_ends_everything(self):
        def law(inputs):
            raise KeyboardInterrupt

        for start in [
            lambda: steertwin.run(STEERING, controller=law),
            lambda: steertwin.servo("fca_wk2", controller=law),
            lambda: steering(controller=law).step(1),
        ]:
            self.assertRaises(KeyboardInterrupt, start)

    def test_a_law_cannot_reach_its_own_twin(self):
        twins = []
        for reach in [lambda twin: twin.step(1), lambda twin: twin["time_s"], steertwin.Twin.copy]:
            twins.append(steering(controller=lambda inputs, reach=reach: reach(twins[-1])))
            with self.assertRaisesRegex(SimulationError, "the twin is in a step"):
                twins[-1].step(1)

    def test_what_is_no_law(self):
        for controller, cause in [(Pid, r"pass an instance: Pid\(\)"), (3, "is a callable")]:
            with self.assertRaisesRegex(InputError, cause):
                steering(controller=controller)


class Ownership(unittest.TestCase):
    def test_a_copy_has_its_own_law(self):
        twin = steering(controller=Pid())
        twin.step(0.1)
        same, other = twin.copy(), twin.copy()
        other.controller.kp = 1
        for each in [other, twin, same]:
            each.step(0.5)
        self.assertEqual(same.digest, twin.digest)
        self.assertNotEqual(other.digest, twin.digest)

    def test_a_copy_has_its_own_closure(self):
        def integrator():
            total_nm, gains = 0, [1e-4]

            def add(error_deg):
                nonlocal total_nm
                total_nm += gains[0] * error_deg

            def law(inputs):
                add(inputs.command_deg - inputs.angle_deg)
                gains[0] *= 0.999
                return np.array([total_nm])

            return law

        twin, alone = steering(controller=integrator()), steering(controller=integrator())
        twin.step(0.2)
        branch = twin.copy()
        for each, seconds in [(branch, 0.3), (twin, 0.3), (alone, 0.5)]:
            each.step(seconds)
        self.assertEqual({twin.digest, branch.digest}, {alone.digest})

    def test_a_law_that_cannot_be_copied_says_so(self):
        numbers = (0 for _ in range(9))
        with self.assertRaisesRegex(InputError, "cannot be copied.*generator"):
            steering(controller=lambda inputs: next(numbers)).copy()

    def test_a_law_may_step_another_twin(self):
        inner, alone, pid = steering(controller=lambda inputs: 0), steering(controller=Pid()), Pid()
        outer = steering(controller=lambda inputs: inner.step(0.002) or pid(inputs))
        outer.step(0.3)
        alone.step(0.3)
        self.assertEqual(outer.digest, alone.digest)

    def test_a_cycle_through_a_law_is_collected(self):
        law = Pid()
        law.twin = steering(controller=law)
        watch = weakref.ref(law)
        del law
        gc.collect()
        self.assertIsNone(watch())


class Servo(ProgramTest):
    def test_a_loop_that_is_not_stable_has_no_margins(self):
        pid = Pid()
        for law in [lambda inputs: 0, lambda inputs: 3.2 * pid(inputs)]:
            [figures] = steertwin.servo("fca_wk2", controller=law, speeds_mps=[10]).speeds
            self.assertFalse(figures["small_step"]["passed"])
            self.assertIsNone(figures["loop"]["gain_margin_db"])
            self.assertIn("no stable loop", figures["loop"]["problem"])
        self.assertRaises(InputError, steertwin.servo, "fca_wk2", speeds_mps="30")

    def test_it_gives_what_the_program_gives(self):
        printed = self.steertwin("servo", "--platform", "ford_u6", "--speeds", "10").stdout
        analysis = steertwin.servo("ford_u6", speeds_mps=np.array([10]), out=self.folder / "ours")
        self.assertTrue(analysis.passed)
        self.assertIn(str(analysis).rpartition("\n")[0], printed)
        self.assertEqual(
            analysis.speeds, json.loads((self.out / "servo.json").read_text())["speeds"]
        )
        page = (self.folder / "ours" / "index.html").read_bytes()
        self.assertEqual(page, (self.out / "index.html").read_bytes())


if __name__ == "__main__":
    unittest.main()
