import runpy
import unittest

import lane_change
import numpy as np
from lqr import Lqr
from pid import Pid
from support import ROOT, STEERING
from twin_test import EXAMPLES

import steertwin


def step(controller, speed_mps=10):
    scenario = STEERING | {
        "duration": 2,
        "initial": {"speed_mps": speed_mps},
        "timeline": STEERING["timeline"][:1],
        "expect": [
            {"always": "steering.angle_deg < 33"},
            {"from": 1.5, "always": "abs(steering.angle_deg - 30) < 0.5 && module.spoofing"},
        ],
    }
    return steertwin.run(scenario, controller=controller)


class Examples(unittest.TestCase):
    def test_each_law_settles_a_step_at_each_speed(self):
        for controller in [Pid(), Lqr()]:
            for speed_mps in [3, 10, 30]:
                for run in step(controller, speed_mps):
                    self.assertEqual(run.failures, [], (controller, speed_mps, run))

    def test_the_library_is_the_python_pid(self):
        angles_deg = [
            step(controller)[0].signals["steering.angle_deg"]
            for controller in [Pid(), EXAMPLES / "pid_controller.so"]
        ]
        np.testing.assert_allclose(*angles_deg, atol=1e-6)

    def test_the_lane_change_keeps_to_its_path(self):
        for platform in ["fca_wk2", "ford_u6"]:
            for speed_mps in [10, 15, 20]:
                twin, worst_m = lane_change.drive(platform, speed_mps)
                self.assertLess(worst_m, 0.2)
                self.assertGreater(twin["vehicle.x_m"], lane_change.END_M - 2)
                self.assertEqual((twin["UlcReport.STEER"], twin.failures), (1, []))
        self.assertAlmostEqual(lane_change.path_y_m(80), 3.5)

    def test_each_runs_as_a_script(self):
        for path in (ROOT / "examples").glob("*.py"):
            names = runpy.run_path(path, run_name="__main__")
            self.assertTrue(
                names["analysis"].passed if "analysis" in names else names["twin"].passed
            )


if __name__ == "__main__":
    unittest.main()
