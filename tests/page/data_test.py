"""What the page reads from its packs, against what the program wrote to its other files."""

import csv
import math
import unittest

from browser import PageTest, expect
from support import ROOT, STEERING

VALUES_AT = """
  const recording = await open(0);
  const valueAt = (name, timeS) =>
    recording.series(name).map((series) => series.valueAt(timeS)).find(Number.isFinite) ?? null;
  return argument.names.map((name) => argument.times.map((timeS) => valueAt(name, timeS)));
"""

DRAWN = """
  const recording = await open(0);
  return recording.series(argument)[0].pointsIn(recording.plots.run_s, 500);
"""


class Data(PageTest):
    def rows(self):
        with (self.out / self.runs()[0]["files"]["signals"]).open() as file:
            return list(csv.DictReader(file))

    def test_every_signal_has_the_values_of_signals_csv(self):
        for name, platform in [
            ("ulc/preempt-steering.json", "ford_u6"),
            ("override/grab-mid-turn.json", "fca_wk2"),
            ("oscc/enable.json", "oscc_v1_1"),
            ("oscc/handover.json", "oscc_v1_2"),
        ]:
            self.steertwin("run", ROOT / "scenarios" / name, "--platform", platform)
            rows = self.rows()[::7]
            times = [float(row.pop("time_s")) for row in rows]
            self.open()
            found = self.evaluate(VALUES_AT, {"names": list(rows[0]), "times": times})
            for signal, values in zip(rows[0], found, strict=True):
                for row, time_s, value in zip(rows, times, values, strict=True):
                    where = f"{signal} at {time_s} s in {name}"
                    self.assertEqual(value is None, row[signal] == "", where)
                    if value is not None:
                        self.assertAlmostEqual(value, float(row[signal]), delta=6e-3, msg=where)

    def test_frames_have_the_stamps_of_can_log(self):
        self.scenario("a.json")
        self.steertwin("run", "a.json")
        lines = (self.out / "a/fca_wk2/can.log").read_text().splitlines()
        self.open()
        times = self.evaluate("return (await open(0)).frames.tracks.flatMap((t) => [...t.times]);")
        self.assertEqual(sorted(times), [float(line[1:18]) for line in lines])

    def test_the_path_of_a_log_is_near_the_true_one(self):
        timeline = STEERING["timeline"][:1]
        for platform in STEERING["platforms"]:
            self.scenario("a.json", platforms=[platform], duration="10s", timeline=timeline)
            self.steertwin("run", "a.json")
            names = ["vehicle.x_m", "vehicle.y_m"]
            true_m = [float(self.rows()[-1][name]) for name in names]
            self.steertwin("check", self.out / f"a/{platform}/can.log")
            self.open()
            (x_m,), (y_m,) = self.evaluate(VALUES_AT, {"names": names, "times": [10]})
            self.assertGreater(true_m[1], 30)
            self.assertLess(math.dist(true_m, [x_m, y_m]), 3, platform)  # in 100 m

    def test_a_long_run_keeps_its_pulses_and_its_failure(self):
        timeline = [
            STEERING["timeline"][0],
            {"at": "100.003s", "set": {"supply.power_v": 15}},
            {"at": "100.004s", "set": {"supply.power_v": 12}},
            {"at": "200.01s", "update": "SteeringCommand", "signals": {"QUIET": 1}},
            {"at": "200.03s", "update": "SteeringCommand", "signals": {"QUIET": 0}},
        ]
        failing = [{"at": "250s", "that": "SteeringReport.ANGLE < 0"}]
        self.scenario("a.json", duration="310s", timeline=timeline, expect=failing)
        self.steertwin("run", "a.json", "--platform", "fca_wk2", "--trace", "failed", status=1)
        page = self.open()
        thinned = "const { plots } = results.runs[0]; return plots.thinned_s;"
        for time_s, wanted in [(100, True), (200, True), (250, False)]:
            self.assertEqual(any(a < time_s < b for a, b in self.evaluate(thinned)), wanted)
        self.assertIn([100.003, 15], self.evaluate(DRAWN, "supply.power_v"))
        quiet = [time_s for time_s, on in self.evaluate(DRAWN, "SteeringCommand.QUIET") if on]
        self.assertEqual([round(time_s, 2) for time_s in quiet], [200.02])
        noise_v = [float(row["sensor.channel_1_v"]) for row in self.rows()[9000:11000]]
        drawn = self.evaluate(DRAWN, "sensor.channel_1_v")
        drawn_v = [volts for time_s, volts in drawn if 89 < time_s < 111]
        self.assertGreaterEqual(max(drawn_v), round(max(noise_v), 3))
        self.assertLessEqual(min(drawn_v), round(min(noise_v), 3))
        self.assertEqual(self.cursor_s(), 250)
        expect(page.locator(".frames .now")).to_have_text("250.000000 s")


if __name__ == "__main__":
    unittest.main()
