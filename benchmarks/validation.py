"""Prints the simulated figures of docs/validation.md. Usage: validation.py [PROGRAM]"""

import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import numpy as np
from figures import PROGRAM, ROOT
from numpy.typing import NDArray

PLATFORMS = ["fca_wk2", "ford_u6", "oscc_v1_2"]
GRAVITY_MPS2 = 9.81

Signals = dict[str, NDArray[np.float64]]
Figures = dict[str, str]


def read_signals(path: Path) -> Signals:
    names = path.read_text(encoding="utf-8").partition("\n")[0].split(",")
    return dict(zip(names, np.genfromtxt(path, delimiter=",", skip_header=1).T, strict=True))


def first_time_s(signals: Signals, name: str, level: float) -> float:
    """When the signal first rises to the level."""
    after = int(np.argmax(signals[name] >= level))
    around = slice(after - 1, after + 1)
    return float(np.interp(level, signals[name][around], signals["time_s"][around]))


def steady_circle(signals: Signals, car: dict[str, float]) -> Figures:
    settled = np.isin(signals["time_s"], [4, 8, 12, 16])
    accel_g = signals["vehicle.lateral_accel_mps2"] / GRAVITY_MPS2
    curvature_per_m = signals["vehicle.yaw_rate_radps"] / signals["vehicle.speed_mps"]
    road_wheel_deg = signals["steering.angle_deg"] / car["vehicle.steering_ratio"]
    excess_deg = road_wheel_deg - np.degrees(car["vehicle.wheelbase_m"] * curvature_per_m)
    understeer = np.polyfit(accel_g[settled], excess_deg[settled], 1)[0]
    return {
        "Circle: understeer up to 0.4 g, deg/g": f"{understeer:.1f}",
        "Circle: most lateral acceleration, g": f"{accel_g.max():.2f}",
    }


def step_steer(signals: Signals, car: dict[str, float]) -> Figures:
    angle_deg = signals["steering.angle_deg"][-1]
    yaw_rate = signals["vehicle.yaw_rate_radps"]
    response_s = first_time_s(signals, "vehicle.yaw_rate_radps", 0.9 * yaw_rate[-1])
    response_s -= first_time_s(signals, "steering.angle_deg", angle_deg / 2)
    return {
        "Step: yaw rate over steering angle, 1/s": f"{np.degrees(yaw_rate[-1]) / angle_deg:.2f}",
        "Step: to 90% of the yaw rate, s": f"{response_s:.2f}",
        "Step: its overshoot, %": f"{100 * (yaw_rate.max() / yaw_rate[-1] - 1):.0f}",
    }


def on_centre_weave(signals: Signals, car: dict[str, float]) -> Figures:
    angle_deg = signals["steering.angle_deg"]
    near_centre = (np.abs(signals["time_s"] - 10) < 1) & (np.abs(angle_deg) < 3)
    torque_nm = signals["steering.column_torque_nm"][near_centre]
    stiffness, friction_nm = np.polyfit(angle_deg[near_centre], torque_nm, 1)
    return {
        "Weave: torque for each degree at the centre, Nm": f"{stiffness:.2f}",
        "Weave: torque at the centre, Nm": f"{friction_nm:.2f}",
    }


def parking_sweep(signals: Signals, car: dict[str, float]) -> Figures:
    crossing = np.abs(signals["time_s"] - 5) < 0.5
    hand_nm = -signals["steering.column_torque_nm"][crossing].mean()
    load_nm = signals["steering.tyre_torque_nm"][crossing].mean()
    return {
        "Parking: the tyres' load on the pinion, Nm": f"{load_nm:.0f}",
        "Parking: hand torque, Nm": f"{hand_nm:.1f}",
    }


MANOEUVRES: dict[str, Callable[[Signals, dict[str, float]], Figures]] = {
    "steady-circle": steady_circle,
    "step-steer": step_steer,
    "on-centre-weave": on_centre_weave,
    "parking-sweep": parking_sweep,
}


class Workshop:
    """Runs the program in a scratch folder."""

    def __init__(self, program: str, folder: Path) -> None:
        self.program = program
        self.folder = folder

    def steertwin(self, *arguments: str | Path) -> str:
        command = [self.program, *arguments]
        return subprocess.run(command, check=True, capture_output=True, text=True).stdout

    def manoeuvres(self, platform: str) -> Figures:
        listed = self.steertwin("list", "parameters", "--platform", platform).splitlines()
        wanted = ("vehicle.steering_ratio", "vehicle.wheelbase_m")
        car = {
            line.split()[0]: float(line.split()[1]) for line in listed if line.startswith(wanted)
        }
        scenarios = ROOT / "scenarios/manoeuvres"
        self.steertwin("run", scenarios, "--platform", platform, "--out", self.folder)
        figures: Figures = {}
        for name, measure in MANOEUVRES.items():
            figures |= measure(read_signals(self.folder / name / platform / "signals.csv"), car)
        return figures

    def follow(
        self, command: Callable[[float], float], speed_mps: float, *options: str | Path
    ) -> Signals:
        """The Aviator's answer to a host that sends at 50 Hz."""
        rows = [f"{step / 50},{speed_mps},{command(step / 50)}" for step in range(300)]
        drive = self.folder / "commands.csv"
        drive.write_text(
            "\n".join(["time_s,speed_mps,steering_command_deg", *rows]), encoding="utf-8"
        )
        self.steertwin("replay", drive, "--platform", "ford_u6", "--out", self.folder, *options)
        return read_signals(self.folder / "signals.csv")

    def step(self, size_deg: float, *options: str | Path) -> Figures:
        signals = self.follow(lambda time_s: size_deg * (time_s >= 1), 0, *options)
        angle_deg = signals["steering.angle_deg"]

        def reached_s(level_deg: float) -> str:
            return f"{first_time_s(signals, 'steering.angle_deg', level_deg) - 1:.2f}"

        return {
            "Steps: first movement, s": reached_s(0.1),
            "Steps: to 90%, s": reached_s(0.9 * size_deg),
            "Steps: to within 1 degree, s": reached_s(size_deg - 1),
            "Steps: peak rate, deg/s": f"{np.diff(angle_deg).max() * 50:.0f}",
            "Steps: overshoot, deg": f"{max(angle_deg.max() - size_deg, 0):.1f}",
        }

    def module(self, *options: str | Path) -> Figures:
        rate_degps = 20
        ramp = self.follow(lambda time_s: rate_degps * time_s, 5, *options)
        # A command that is held for 20 ms is on average 10 ms old.
        behind_s = ramp["time_s"] - 0.01 - ramp["steering.angle_deg"] / rate_degps
        small, large = self.step(90, *options), self.step(180, *options)
        steps = {name: f"{small[name]}, {large[name]}" for name in small}
        return {"Behind a slow command at 5 m/s, s": f"{behind_s[200:].mean():.2f}"} | steps


def rows_of(columns: list[Figures]) -> list[str]:
    return [f"| {name} | {' | '.join(column[name] for column in columns)} |" for name in columns[0]]


def main() -> None:
    program = sys.argv[1] if len(sys.argv) > 1 else str(PROGRAM)
    with tempfile.TemporaryDirectory() as folder:
        workshop = Workshop(program, Path(folder))
        cars = [workshop.manoeuvres(platform) for platform in PLATFORMS]
        slow = workshop.module("--parameters", ROOT / "parameters/dataspeed-mkz.json")
        print(*rows_of(cars), "", *rows_of([workshop.module(), slow]), sep="\n")


if __name__ == "__main__":
    main()
