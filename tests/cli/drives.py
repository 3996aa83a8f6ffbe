"""Simulated drives of a car whose parameters are known, and what a logger makes of them."""

import csv
import json
import math

import numpy as np
from support import ROOT, ProgramTest

GENESIS = ROOT.parent / "shared/data/drives/genesis-fast-lap.csv"

SIGNALS = {
    "time_s": "time_s",
    "speed_mps": "vehicle.speed_mps",
    "steering_angle_deg": "steering.angle_deg",
    "steering_command_deg": "SteeringCommand.SCMD",
    "column_torque_nm": "steering.column_torque_nm",
    "yaw_rate_radps": "vehicle.yaw_rate_radps",
    "lateral_accel_mps2": "vehicle.lateral_accel_mps2",
}
MOTION = ["time_s", "speed_mps", "steering_angle_deg", "yaw_rate_radps"]
# Standard deviations, a little above those of a car's own sensors.
NOISE = {
    "speed_mps": 0.05,
    "steering_angle_deg": 0.1,
    "column_torque_nm": 0.05,
    "yaw_rate_radps": 0.003,
    "lateral_accel_mps2": 0.1,
}
CYCLE_S = 40


def speed_near(time_s):
    """Roughly what the pedals below give."""
    return 3 + 24 * (1 - abs(time_s % CYCLE_S / (CYCLE_S / 2) - 1))


def pedals(duration_s):
    for start_s in range(0, duration_s, CYCLE_S):
        yield {"at": start_s, "set": {"driver.throttle": 0.33, "driver.brake": 0}}
        yield {"at": start_s + CYCLE_S / 2, "set": {"driver.throttle": 0, "driver.brake": 0.075}}


def weaving(duration_s):
    """Slow and quick turns together, of about the same lateral acceleration at any speed."""

    def angle_deg(time_s):
        waves = sum(
            share * math.sin(2 * math.pi * frequency_hz * time_s)
            for share, frequency_hz in [(1, 0.07), (0.6, 0.31), (0.25, 0.83), (0.1, 1.7)]
        )
        return round(waves * min(12 + 3500 / speed_near(time_s) ** 2, 70), 1)

    return {"table": [[step / 50, angle_deg(step / 50)] for step in range(duration_s * 50 + 1)]}


def by_wire(angle, at=0):
    signals = {"EN": 1, "SCMD": angle}
    # Just ahead of the rows of signals.csv, as a host that logs what it sends has them.
    return [{"at": at + 0.019, "send": "SteeringCommand", "every": "20ms", "signals": signals}]


def by_hand(angle):
    return [{"at": 0, "set": {"driver.grip": 1, "driver.angle_deg": angle}}]


def read_columns(path):
    """By heading, with NaN for an empty cell."""
    with path.open(encoding="utf-8") as file:
        headings, *rows = csv.reader(file)
    return {
        heading: np.array([float(row[place] or "nan") for row in rows])
        for place, heading in enumerate(headings)
        if heading in SIGNALS or heading in SIGNALS.values()
    }


def csv_text(columns):
    rows = zip(*columns.values(), strict=True)
    lines = [",".join("" if math.isnan(x) else f"{x:.12g}" for x in row) for row in rows]
    return "\n".join([",".join(columns), *lines]) + "\n"


def noisy(columns, seed=1):
    random = np.random.default_rng(seed)
    return {
        name: values + random.normal(0, NOISE.get(name, 0), len(values))
        for name, values in columns.items()
    }


class DriveTest(ProgramTest):
    def simulate(self, timeline, duration_s, parameters=None, speed_mps=3, platform="fca_wk2"):
        """Returns the true columns. The traces stay in car/drive/PLATFORM."""
        scenario = {
            "version": 1,
            "platforms": [platform],
            "duration": duration_s,
            "initial": {"speed_mps": speed_mps},
            "parameters": parameters or {},
            "timeline": timeline,
        }
        self.write("drive.json", json.dumps(scenario))
        self.steertwin("run", "drive.json", "--out", "car")
        signals = read_columns(self.folder / "car/drive" / platform / "signals.csv")
        return {name: signals[signal] for name, signal in SIGNALS.items() if signal in signals}

    def save(self, columns, names=None, name="drive.csv"):
        self.write(name, csv_text({each: columns[each] for each in names or columns}))
        return name

    def result(self, name):
        return json.loads((self.out / name).read_text(encoding="utf-8"))

    def replay(self, drive, *options, platform="fca_wk2", status=0):
        return self.steertwin("replay", drive, "--platform", platform, *options, status=status)

    def fit(self, drive, *options, platform="fca_wk2"):
        """Returns the estimates by name."""
        self.printed = self.steertwin("fit", drive, "--platform", platform, *options).stdout
        return {each["name"]: each for each in self.result("fit.json")["estimates"]}
