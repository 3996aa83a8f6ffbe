from collections.abc import Callable, Iterator
from typing import TypeAlias, final

import numpy as np
from numpy.typing import NDArray

VERSION: str
CONTROLLER_PERIOD_S: float

@final
class ControllerInputs:
    """What the module can sense in one tick. Left and forward are positive."""

    @property
    def ignore_driver(self) -> bool:
        """Whether the command has IGNORE."""
    @property
    def engaged_s(self) -> float:
        """Exactly 0 when steering starts, which is the time to reset all state."""
    @property
    def command_deg(self) -> float:
        """From the host or the ULC, within the platform's range."""
    @property
    def max_rate_degps(self) -> float:
        """SVEL, which the law itself must keep to."""
    @property
    def angle_deg(self) -> float:
        """Of the wheel, from the car's latest sample, in steps of 0.1."""
    @property
    def rate_degps(self) -> float:
        """From the same sample, in steps of 1."""
    @property
    def speed_mps(self) -> float: ...
    @property
    def yaw_rate_radps(self) -> float: ...
    @property
    def sample_age_s(self) -> float:
        """Since that sample arrived. It was a few ms old even then."""
    @property
    def column_torque_nm(self) -> float:
        """From the torque sensor, in this tick."""
    @property
    def applied_torque_nm(self) -> float:
        """What the EPAS was shown in the last tick, after all limits."""

# It returns a torque, or why it has failed.
_Law: TypeAlias = Callable[[ControllerInputs], float | str] | None

class Options:
    def __init__(
        self,
        *,
        platform: bytes | None,
        seed: bytes | None,
        settings: list[bytes],
        parameter_files: list[bytes],
        firmware: bytes | None,
        controller: bytes | None,
        has_law: bool,
    ) -> None: ...

class PlannedRun:
    def execute(
        self, signals: list[str] | None, law: _Law
    ) -> tuple[str, list[str], NDArray[np.float64]]:
        """Its entry of results.json, and the names and the rows of its signals."""

class Twin:
    def __init__(self, options: Options, initial_json: str, /) -> None: ...
    def copy(self) -> Twin: ...
    def act(self, entry_json: str, /) -> None: ...
    def now_ns(self) -> int: ...
    def ns_after(self, seconds: float, /) -> int: ...
    def run_until(self, end_ns: int, until_heard: bool, law: _Law) -> bytes | None:
        """Returns why it has halted, if it has."""
    def read(self, signal: str, /) -> float: ...
    def digest(self) -> str: ...
    def checks(self) -> str: ...
    def events(self) -> str: ...
    def listen(self) -> None: ...
    def take_heard(self) -> tuple[float, int, bool, bool, int, bytes, bool] | None:
        """Its time in s, id, extended, remote, DLC, data, and whether the host sent it."""
    def frames_dropped(self) -> int: ...

# It takes the first index and the end, and gives the next rows and their number.
_RowSource: TypeAlias = Callable[[int, int], Iterator[tuple[bytes, int]]]

class Job:
    def __init__(
        self,
        options: Options,
        *,
        campaign: bytes | None,
        scenario: bytes | None,
        runs: bytes,
        jobs: bytes | None,
        shard: bytes,
        out: bytes,
        restart: bool,
    ) -> None: ...
    def scenario_path(self) -> bytes: ...
    def fingerprints(self) -> dict[str, str]: ...
    def rows(self, first: int, end: int, /) -> bytes: ...
    def carry_out(self, source: _RowSource | None) -> str:
        """Writes the output folder, and returns what the program would print."""

def plan_path(path: bytes, options: Options, /) -> list[PlannedRun]: ...
def plan_document(json: str, options: Options, /) -> list[PlannedRun]: ...
def analyse_servo(
    options: Options, speeds_mps: list[float], law: _Law, name: str, out: bytes | None
) -> tuple[str, str]:
    """servo.json, and the table."""

def seconds_in(time_json: str, /) -> float: ...
def index_of_signal(name: str, names: list[str], /) -> int: ...
def run_program(command_line: list[bytes], /) -> int: ...
