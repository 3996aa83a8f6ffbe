"""How many times real time a twin runs from Python. Usage: scripts/bench twin"""

import math
import statistics
import time
from collections.abc import Callable

import can

import steertwin
from steertwin.bus import Bus

SIMULATED_S = 60
PERIOD_S = 0.02
ROUNDS = 15


def host_loop(controller: steertwin.Controller | None = None) -> None:
    twin = steertwin.Twin("fca_wk2", speed_mps=10, controller=controller)
    for step in range(round(SIMULATED_S / PERIOD_S)):
        twin.send("SteeringCommand", EN=1, SCMD=30 * math.sin(step * PERIOD_S))
        twin.step(PERIOD_S)
        twin["SteeringReport.ANGLE"]


def proportional(inputs: steertwin.ControllerInputs) -> float:
    return 0.05 * (inputs.command_deg - inputs.angle_deg)


def python_can() -> None:
    with Bus("fca_wk2", speed_mps=10) as bus:
        command = can.Message(arbitration_id=0x64, is_extended_id=False, data=b"\x2c\1\1\0\0\0\0\0")
        bus.send_periodic(command, PERIOD_S)
        while (message := bus.recv()) is not None and message.timestamp < SIMULATED_S:
            pass


CASES: dict[str, Callable[[], None]] = {
    "send, step and read at 50 Hz": host_loop,
    "the same, with a Python controller": lambda: host_loop(proportional),
    "python-can, receiving every frame": python_can,
}


def main() -> None:
    ratios: dict[str, list[float]] = {name: [] for name in CASES}
    for _ in range(ROUNDS):
        for name, case in CASES.items():
            start_s = time.perf_counter()
            case()
            ratios[name].append(SIMULATED_S / (time.perf_counter() - start_s))
    print(f"{'Times real time':36} {'least':>7} {'median':>7} {'most':>7}")
    for name, found in ratios.items():
        print(f"{name:36} {min(found):7.0f} {statistics.median(found):7.0f} {max(found):7.0f}")


if __name__ == "__main__":
    main()
