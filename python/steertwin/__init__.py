"""A deterministic simulator and digital twin for steer-by-wire modules on CAN."""

from ._campaign import Campaign, explore, sweep
from ._core import CONTROLLER_PERIOD_S, VERSION, ControllerInputs
from ._errors import InputError, SimulationError
from ._law import Controller
from ._run import Run, run
from ._servo import ServoAnalysis, servo
from ._twin import Twin
from ._verdicts import Check, Event

__version__ = VERSION

__all__ = [
    "CONTROLLER_PERIOD_S",
    "Campaign",
    "Check",
    "Controller",
    "ControllerInputs",
    "Event",
    "InputError",
    "Run",
    "ServoAnalysis",
    "SimulationError",
    "Twin",
    "explore",
    "run",
    "servo",
    "sweep",
]
