import traceback
from collections.abc import Callable
from typing import Any, TypeAlias

from ._core import ControllerInputs

Controller: TypeAlias = Callable[[ControllerInputs], float]
"""Called in each tick that steers to an angle. Returns the torque in Nm to show the EPAS."""


class Law:
    """Calls a user's controller, and keeps its exceptions out of the firmware."""

    def __init__(self, controller: Controller) -> None:
        self.controller = controller
        self.raised: BaseException | None = None

    def __call__(self, inputs: ControllerInputs) -> float | str:
        if self.interruption is not None:
            return "the controller was interrupted"
        try:
            torque_nm: Any = self.controller(inputs)
            if getattr(torque_nm, "size", None) == 1:  # such as NumPy's K @ x
                torque_nm = torque_nm.item()
            if hasattr(torque_nm, "size") or not hasattr(torque_nm, "__float__"):
                return f"the controller returned {type(torque_nm).__name__}, not a number"
            return float(torque_nm)
        except BaseException as error:
            self.raised = error
            return describe(error)

    @property
    def interruption(self) -> BaseException | None:
        """Ctrl-C and its like, which must end more than one run."""
        return None if isinstance(self.raised, Exception) else self.raised


def describe(error: BaseException) -> str:
    text = "the controller raised " + traceback.format_exception_only(error)[-1].strip()
    if frames := traceback.extract_tb(error.__traceback__)[1:]:
        text += f" ({frames[-1].filename}:{frames[-1].lineno})"
    return text.encode(errors="backslashreplace").decode()


def law_of(controller: object) -> Law | None:
    return Law(controller) if callable(controller) else None


def raise_interruption(law: Law | None) -> None:
    if law is not None and (interruption := law.interruption) is not None:
        law.raised = None
        raise interruption
