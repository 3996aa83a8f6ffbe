"""steertwin replay, and drives as people have them."""

import gzip
import subprocess
import sys
import unittest

import numpy as np
from drives import MOTION, DriveTest, by_hand, by_wire, csv_text, pedals, read_columns, weaving
from support import PROGRAM, ROOT

DURATION_S = 20


class ReplayTest(DriveTest):
    def winding_road(self, steering, **options):
        return self.simulate(
            [*pedals(DURATION_S), *steering(weaving(DURATION_S))], DURATION_S, **options
        )

    def rmse(self):
        return {name: score["rmse"] for name, score in self.result("scores.json")["scores"].items()}

    def predicted(self):
        return read_columns(self.out / "signals.csv")


class Prediction(ReplayTest):
    def assert_rmse_below(self, **bounds):
        self.assertEqual(self.rmse().keys(), bounds.keys())
        for name, bound in bounds.items():
            self.assertLess(self.rmse()[name], bound, name)

    def test_it_gives_back_a_run_by_wire(self):
        self.winding_road(by_wire)
        self.replay("car/drive/fca_wk2/signals.csv")
        self.assert_rmse_below(
            steering_angle_deg=0.15,
            column_torque_nm=0.06,
            yaw_rate_radps=0.0005,
            lateral_accel_mps2=0.01,
        )

    def test_it_gives_back_a_run_by_hand(self):
        for platform in ["fca_wk2", "oscc_v1_2"]:
            self.winding_road(by_hand, platform=platform)
            self.replay(f"car/drive/{platform}/signals.csv", platform=platform)
            self.assert_rmse_below(
                column_torque_nm=0.04, yaw_rate_radps=0.0002, lateral_accel_mps2=0.005
            )

    def test_it_follows_a_log_from_wire_to_hand_and_into_reverse(self):
        timeline = [
            *by_wire({"sine": {"amplitude": 60, "frequency_hz": 0.5}}),
            {"at": 4, "stop": "SteeringCommand"},
            {"at": 4.5, "set": {"driver.grip": 1, "driver.angle_deg": 90}, "over": 1},
        ]
        self.simulate(timeline, 8, speed_mps=-4, platform="ford_u6")
        printed = self.replay("car/drive/ford_u6/can.log", platform="ford_u6").stdout
        self.assertRegex(printed, r"4\.\d s by command, through the firmware; 3\.\d s by hand")
        self.assertAlmostEqual(self.predicted()["vehicle.speed_mps"][-1], -4, delta=0.01)
        self.assertLess(self.rmse()["yaw_rate_radps"], 0.003)

    def test_it_reads_a_log_of_oscc(self):
        self.winding_road(by_hand, platform="oscc_v1_2")
        self.replay("car/drive/oscc_v1_2/can.log", platform="oscc_v1_2")
        scores = self.result("scores.json")["scores"]["yaw_rate_radps"]
        self.assertLess(scores["rmse"], scores["naive_rmse"] / 4)

    def test_what_it_predicts_does_not_steer_it(self):
        drive = self.winding_road(by_wire)
        self.replay(self.save(drive))
        honest = (self.out / "signals.csv").read_bytes()
        for name in [
            "steering_angle_deg",
            "column_torque_nm",
            "yaw_rate_radps",
            "lateral_accel_mps2",
        ]:
            drive[name][10:] = 0
        self.replay(self.save(drive))
        self.assertEqual((self.out / "signals.csv").read_bytes(), honest)
        expected = np.sqrt(
            np.mean((self.predicted()["steering.angle_deg"] - drive["steering_angle_deg"]) ** 2)
        )
        self.assertAlmostEqual(self.rmse()["steering_angle_deg"], expected, places=4)

    def test_it_keeps_the_drives_clock_and_leaves_its_gaps_empty(self):
        drive = self.winding_road(by_wire)
        drive["time_s"] += 1_700_000_000
        drive["steering_angle_deg"][700:900] = np.nan
        kept = np.random.default_rng(1).random(len(drive["time_s"])) < 0.6
        kept[1300:1500] = False
        printed = self.replay(self.save({name: drive[name][kept] for name in MOTION})).stdout
        predicted = self.predicted()
        np.testing.assert_allclose(predicted["time_s"], drive["time_s"][kept], rtol=0, atol=1e-6)
        unknown_s = predicted["time_s"][np.isnan(predicted["vehicle.yaw_rate_radps"])] % 100
        self.assertEqual((round(unknown_s.min()), round(unknown_s.max())), (7, 9))
        self.assertRegex(printed, r"[34]\.\d s have no speed or no steering")
        self.assertLess(self.rmse()["yaw_rate_radps"], 0.006)

    def test_a_module_that_lets_go_fails_it(self):
        drive = self.save(self.winding_road(by_wire))
        done = self.replay(drive, "--set=firmware.command_timeout_ms=5", status=1)
        self.assertIn("steering disengaged: no command for 5 ms", done.stdout)

    def test_the_validation_page_has_todays_figures(self):
        script = [sys.executable, "-B", ROOT / "benchmarks/validation.py", PROGRAM]
        rows = subprocess.run(
            script, check=True, capture_output=True, text=True
        ).stdout.splitlines()
        self.assertGreater(len(rows), 10)
        page = (ROOT / "docs/validation.md").read_text(encoding="utf-8")
        self.assertEqual([row for row in rows if row not in page], [])


class Forms(ReplayTest):
    def setUp(self):
        super().setUp()
        drive = self.winding_road(by_wire)
        self.drive = {name: drive[name] for name in [*MOTION, "lateral_accel_mps2"]}
        self.text = csv_text(self.drive)
        self.replay(self.save(self.drive))
        self.expected = self.rmse()

    def assert_same(self, content, *options):
        (self.folder / "other.csv").write_bytes(
            content if isinstance(content, bytes) else content.encode()
        )
        printed = self.replay("other.csv", *options).stdout
        self.assertEqual(self.rmse().keys(), self.expected.keys())
        for name, rmse in self.rmse().items():
            self.assertAlmostEqual(rmse / self.expected[name], 1, delta=0.02)
        return printed

    def refusal(self, text, *options):
        self.write("bad.csv", text)
        error = self.replay("bad.csv", *options, status=2).stderr
        self.assertEqual(error.count("\n"), 1)
        return error

    def changed(self, name, factor, without=()):
        columns = self.drive | {name: self.drive[name] * factor}
        return csv_text({each: values for each, values in columns.items() if each not in without})

    def test_as_spreadsheets_and_loggers_save_it(self):
        header, *rows = self.text.splitlines()
        european = self.text.replace(",", ";").replace(".", ",")
        quoted = "\n".join('"' + line.replace(";", '","') + '"' for line in european.splitlines())
        forms = {
            "semicolons": "\ufeffTest drive; 3 May\r\n\r\n"
            + european.upper().replace("\n", "\r\n"),
            "quoted commas": quoted,
            "tabs in UTF-16": self.text.replace(",", "\t").encode("utf-16"),
            "aligned": self.text.replace(",", "   "),
            "gzipped": gzip.compress(self.text.encode()),
            "newest first": "\n".join([header, *reversed(rows)]),
            "each row twice": "\n".join(
                [header, *sorted(rows * 2, key=lambda row: float(row.split(",")[0]))]
            ),
            "extra columns": "\n".join(
                [f"note,{header},", *(f'"a, ""b""\nc",{row},' for row in rows)]
            ),
            "units in words": self.text.replace(
                header,
                "Time (s),Speed [m/s],Steering angle (°),Yaw rate (rad/s),Lateral accel (m/s²)",
            ).encode("cp1252"),
            "clock times": "\n".join(
                [
                    header,
                    *(
                        f"2024-05-03T10:00:{float(row.split(',')[0]):05.2f}Z,{row.partition(',')[2]}"
                        for row in rows
                    ),
                ]
            ),
        }
        for name, content in forms.items():
            with self.subTest(name):
                self.assertNotIn("note:", self.assert_same(content))

    def test_what_it_passes_over_it_names(self):
        header, *rows = self.text.splitlines()
        rows[100] = rows[100].rpartition(",")[0] + ",ERR"
        rows[200] = "2.0,,NaN,,"
        rows[300] = "3.0,,3276.7,,"
        printed = self.assert_same("\n".join([header, "s,m/s,deg,rad/s,m/s2", *rows, "20.01,27."]))
        for words in [
            'line 2 has "s"',
            'line 103 has "ERR"',
            "the first 3276.7 at 3 s",
            "line 2004, at which",
        ]:
            self.assertIn(words, printed)

    def test_other_names_and_units(self):
        other = {
            "t": self.drive["time_s"] * 1000,
            "speed_kph": self.drive["speed_mps"] * 3.6,
            "can:swa": self.drive["steering_angle_deg"] * 10,
            "Gyro Z": -np.degrees(self.drive["yaw_rate_radps"]),
            "lateral_accel_mps2": self.drive["lateral_accel_mps2"] / 9.80665,
        }
        mappings = [
            "time_s=T:ms",
            "steering_angle_deg=can:swa:0.1",
            "yaw_rate_radps=gyro z:-deg/s",
            "lateral_accel_mps2=:g",
        ]
        self.assert_same(csv_text(other), *(f"--column={mapping}" for mapping in mappings))
        self.replay("drive.csv", "--column=yaw_rate_radps=")
        self.assertEqual(list(self.rmse()), ["lateral_accel_mps2"])

    def test_a_mapping_without_a_heading_finds_the_usual_one(self):
        other = dict(self.drive)
        other["Yaw Rate (deg/s)"] = -np.degrees(other.pop("yaw_rate_radps"))
        other["vehicle.speed_mps"] = other.pop("speed_mps") * 3.6
        self.assert_same(csv_text(other), "--column=yaw_rate_radps=:-", "--column=speed_mps=:km/h")

    def test_the_exact_heading_wins_wherever_it_stands(self):
        zeros = 0 * self.drive["speed_mps"]
        self.assert_same(csv_text({"speed_kph": zeros, "speed_mph": zeros, **self.drive}))

    def test_another_unit_is_named_with_the_option_that_mends_it(self):
        for name, factor, unit, without in [
            ("time_s", 1000, "ms", []),
            ("speed_mps", 3.6, "km/h", []),
            ("speed_mps", 2.23694, "mph", []),
            ("speed_mps", 2.23694, "mph", ["lateral_accel_mps2"]),
            ("steering_angle_deg", np.pi / 180, "rad", []),
            ("steering_angle_deg", 10, "0.1", ["lateral_accel_mps2"]),
            ("yaw_rate_radps", 180 / np.pi, "deg/s", []),
            ("lateral_accel_mps2", 1 / 9.80665, "g", []),
        ]:
            with self.subTest(name, unit=unit):
                option = f"--column {name}={name}:{unit}"
                self.assertIn(option, self.refusal(self.changed(name, factor, without)))
                self.assert_same(self.changed(name, factor), *option.split())

    def test_a_turned_sign_gets_a_note(self):
        self.write("turned.csv", self.changed("steering_angle_deg", -1))
        self.assertIn("have opposite signs", self.replay("turned.csv").stdout)
        self.assert_same(self.changed("steering_angle_deg", -1), "--column=steering_angle_deg=:-")

    def test_other_mistakes(self):
        header, *rows = self.text.splitlines(keepends=True)
        for text, options, words in [
            (self.text.replace("speed_mps", "velocity"), [], "give --column speed_mps=velocity"),
            (self.text.replace("steering_angle_deg", "x"), [], "no column steering_angle_deg, nor"),
            ("a,b,c\ns,m,deg\n1,2,3\n", [], 'no column time_s. Its columns are "a", "b", "c"'),
            (self.text.replace("yaw_rate_radps", "SPEED_MPS"), [], "columns 2 and 4 are both"),
            (self.text, ["--column=speed_mps=v"], 'no column "v"'),
            (self.text, ["--column=speed_mps=:deg"], "takes m/s, km/h, mph"),
            (self.text, ["--column=sped_mps=v"], 'did you mean "speed_mps"'),
            (self.text.replace(".", ","), [], "Decimal commas need quotes"),
            (self.text + "".join(rows), [], "at line 2003 its time goes back"),
            (header + "0,a,0\n1,b,0\n2,c,0\n", [], 'line 2 has "a"'),
            (self.text + "1e17,5,0,0,0\n", [], "time_s reaches 1e+17 s"),
            (header, [], "fewer than two rows"),
            ("", [], "it is empty"),
        ]:
            with self.subTest(words):
                self.assertIn(words, self.refusal(text, *options))


if __name__ == "__main__":
    unittest.main()
