"""`--controller` and `steertwin servo`, with libraries that are built as users build them."""

import json
import os
import subprocess
import unittest
from pathlib import Path

from support import PROGRAM, ROOT, ProgramTest

EXAMPLE = Path(PROGRAM).parent / "examples" / "pid_controller.so"
SOURCE = """
#include <cmath>
#include <stdexcept>
#include <steertwin_controller.h>
uint32_t steertwin_controller_abi_version() {{ return {version}; }}
void* steertwin_controller_create(const char* platform) {{ static int one; return {instance}; }}
void steertwin_controller_destroy(void*) {{}}
double steertwin_controller_step(void*, const steertwin_controller_inputs* in) {{ {step}; }}
"""


class ControllerTest(ProgramTest):
    def library(self, step="return 0", version=1, instance="&one"):
        self.write("law.cpp", SOURCE.format(step=step, version=version, instance=instance))
        include = ROOT / "firmware_core" / "port"
        command = [os.environ["CXX"], "-shared", "-fPIC", "-I", include, "law.cpp", "-o", "law.so"]
        subprocess.run(command, cwd=self.folder, check=True)
        return "law.so"

    def analysis(self):
        return json.loads((self.out / "servo.json").read_text(encoding="utf-8"))


class Run(ControllerTest):
    def test_the_example_steers_under_the_firmwares_supervision(self):
        expect = [{"at": 0.69, "that": "abs(steering.angle_deg - 30) < 3"}]
        path = self.scenario("a.json", expect=expect)
        self.steertwin("run", path)
        built_in = self.runs()[0]
        self.steertwin("run", path, "--controller", EXAMPLE)
        self.assertEqual(self.runs()[0]["events"], built_in["events"])
        self.assertNotEqual(self.runs()[0]["digest"], built_in["digest"])

    def test_no_number_or_an_exception_fails_the_run_with_the_cause(self):
        for step, cause in [
            ("return in->engaged_s < 0.25 ? 0 : NAN", "returned NaN"),
            ("return in->engaged_s < 0.25 ? 0 : -INFINITY", "returned an infinite torque"),
            ('if (in->engaged_s < 0.25) return 0; throw std::logic_error{"oh"}', 'exception: "oh"'),
            ("if (in->engaged_s < 0.25) return 0; throw 7", "threw an exception"),
        ]:
            with self.subTest(cause):
                arguments = ["run", self.scenario("a.json"), "--controller", self.library(step)]
                printed = self.steertwin(*arguments, status=1).stdout
                self.assertIn(cause, printed)
                self.assertIn("--controller law.so", printed)
                [failed] = [c for c in self.runs()[0]["checks"] if c["status"] == "failed"]
                self.assertAlmostEqual(failed["time_s"], 0.251, delta=0.002)

    def test_a_bad_library_is_refused_with_the_cause(self):
        path = self.scenario("a.json")
        firmware = EXAMPLE.with_name("oscc_steering.so")
        for make, cause in [
            (lambda: ["absent.so"], "cannot read it"),
            (lambda: [firmware], "steertwin_controller_abi_version"),
            (lambda: [self.library(version=9)], "version 9"),
            (lambda: [self.library(instance="nullptr")], "refuses this platform"),
            (lambda: [EXAMPLE, "--firmware", firmware], "cannot go with --firmware"),
        ]:
            with self.subTest(cause):
                done = self.steertwin("run", path, "--controller", *make(), status=2)
                self.assertIn(cause, done.stdout + done.stderr)

    def test_oscc_has_no_servo_to_replace(self):
        path = self.scenario("a.json", platforms=["oscc_v1_2"], timeline=[])
        self.assertIn("does nothing", self.steertwin("run", path, "--controller", EXAMPLE).stdout)


@unittest.skipIf("STEERTWIN_SHARD" in os.environ, "too slow under the sanitizers")
class Goals(ControllerTest):
    def test_the_built_in_servo_meets_them_on_both_platforms(self):
        for platform in ["fca_wk2", "ford_u6"]:
            printed = self.steertwin("servo", "--platform", platform).stdout
            speeds = self.analysis()["speeds"]
            self.assertEqual([each["speed_mps"] for each in speeds], [3, 10, 30])
            for each in speeds:
                self.assertGreaterEqual(each["loop"]["phase_margin_deg"], 45)
                self.assertGreaterEqual(each["loop"]["gain_margin_db"], 6)
                self.assertGreaterEqual(each["tracking"]["bandwidth_hz"], 2)
                self.assertGreater(each["hands_off"]["margin_nm"], 0)
                self.assertIn(f"{each['loop']['gain_margin_db']:.0f}", printed)

    def test_a_stronger_epas_takes_as_much_from_the_gain_margin(self):
        margins_db = []
        for gain in [3.5, 3.5 * 2**0.5]:
            linear = ["dead_band_nm=0", "curvature_per_nm=0", "gain_midpoint_mps=1"]
            arguments = [f"--set=epas.{each}" for each in [*linear, f"highway_gain={gain}"]]
            self.steertwin("servo", "--platform", "fca_wk2", "--speeds", "30", *arguments)
            margins_db.append(self.analysis()["speeds"][0]["loop"]["gain_margin_db"])
        self.assertAlmostEqual(margins_db[0] - margins_db[1], 3, delta=0.5)

    def test_the_limits_of_the_module_feign_no_margin(self):
        margins_db = []
        for radps in [130, 170, 250]:
            arguments = ["--speeds", "30", "--set", f"servo.motion_bandwidth_radps={radps}"]
            self.steertwin("servo", "--platform", "fca_wk2", *arguments, status=1)
            margins_db.append(self.analysis()["speeds"][0]["loop"]["gain_margin_db"])
        self.assertEqual(margins_db, sorted(margins_db, reverse=True))

    def test_a_servo_that_falls_short_fails(self):
        arguments = ["--speeds", "30", "--set", "servo.motion_bandwidth_radps=130"]
        done = self.steertwin("servo", "--platform", "fca_wk2", *arguments, status=1)
        self.assertIn("Gain margin", done.stdout.split("Margin to an override")[1])
        self.assertFalse(self.analysis()["passed"])


class Servo(ControllerTest):
    def test_a_law_that_fails_gives_the_cause_and_no_figures(self):
        arguments = ["--speeds", "10", "--controller", self.library("return NAN")]
        done = self.steertwin("servo", "--platform", "fca_wk2", *arguments, status=1)
        self.assertIn("the controller returned NaN", done.stdout)
        self.assertIsNone(self.analysis()["speeds"][0]["loop"]["phase_margin_deg"])

    def test_bad_usage(self):
        for arguments, cause in [
            (["oscc_v1_1"], "has no angle servo"),
            (["fca_wk2", "--speeds", "3,fast"], '"fast": expected numbers'),
            (["fca_wk2", "--speeds", "300"], "300"),
        ]:
            self.assertIn(cause, self.steertwin("servo", "--platform", *arguments, status=2).stderr)
        self.assertFalse(self.out.exists())


if __name__ == "__main__":
    unittest.main()
