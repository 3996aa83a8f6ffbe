from __future__ import annotations

import copy
import json
from collections.abc import Mapping
from typing import SupportsFloat, TypeAlias

from . import _core
from ._arguments import Settings, StrPath, json_of, options_of
from ._copying import deep_copy
from ._errors import InputError, SimulationError, UnknownSignalError
from ._law import Controller, Law, law_of, raise_interruption
from ._verdicts import Check, Event, failures_among, records_of

Duration: TypeAlias = SupportsFloat | str
"""Seconds, or text such as "20ms"."""
Value: TypeAlias = SupportsFloat | str | Mapping[str, object]
"""A number, the name of one, or a waveform."""


def given(**options: object) -> dict[str, object]:
    return {name: value for name, value in options.items() if value is not None}


class Twin:
    """A car with its modules and its bus, which runs only in `step`. You are its host.

    Its actions are those of a scenario's timeline, and happen at the present time. A bad one raises
    InputError and changes nothing.
    """

    def __init__(
        self,
        platform: str,
        *,
        speed_mps: float = 0,
        seed: int | None = None,
        parameters: Settings | StrPath | None = None,
        controller: Controller | StrPath | None = None,
        firmware: StrPath | None = None,
        **initial: float | str,
    ) -> None:
        """`initial` takes the other keys of a scenario's "initial", such as `gear`."""
        options = options_of(
            platform=str(platform),
            seed=seed,
            parameters=parameters,
            controller=controller,
            firmware=firmware,
        )
        self._core = _core.Twin(options, json_of({"speed_mps": speed_mps, **initial}))
        self._law = law_of(controller)

    def send(
        self,
        message: str,
        /,
        *,
        every: Duration | None = None,
        jitter: Duration | None = None,
        dlc: SupportsFloat | None = None,
        **signals: Value,
    ) -> None:
        """Sends one frame, or with `every` starts a stream. Signals that are left out are raw 0."""
        self._act(
            {"send": message, "signals": signals} | given(every=every, jitter=jitter, dlc=dlc)
        )

    def update(self, message: str, /, **signals: Value) -> None:
        """Changes just these signals of a running stream."""
        self._act({"update": message, "signals": signals})

    def stop(self, message: str, /) -> None:
        """Ends a stream."""
        self._act({"stop": message})

    def frame(self, text: str, /) -> None:
        """Sends these very bytes, in the syntax of cansend: "064#2C01010000000000"."""
        self._act({"frame": text})

    def set(self, name: str, value: Value, /, *, over: Duration | None = None) -> None:
        """Changes an input such as "driver.torque_nm", at once or over a time."""
        self._act({"set": {str(name): value}} | given(over=over))

    def fault(self, name: str, /, *, duration: Duration | None = None, **options: Value) -> None:
        """Injects a fault. `duration` is a scenario's "for"."""
        self._act({**options, "fault": name} | given(**{"for": duration}))

    def step(self, seconds: Duration) -> None:
        """Runs for that long. Raises SimulationError if the run has halted."""
        self._run_until(self._ns_after(seconds))

    def __getitem__(self, signal: str) -> float:
        """Its present value. NaN before its first frame, and for an "unknown" code."""
        try:
            return self._core.read(str(signal))
        except InputError as error:
            raise UnknownSignalError(*error.args) from None

    def __contains__(self, signal: str) -> bool:
        try:
            self[signal]
        except UnknownSignalError:
            return False
        return True

    @property
    def time_s(self) -> float:
        return self._core.now_ns() / 1e9

    @property
    def digest(self) -> str:
        """A fingerprint of every frame so far, and of the plant's state."""
        return self._core.digest()

    @property
    def checks(self) -> list[Check]:
        """What the monitors and the invariants would say if the run ended now."""
        return records_of(Check, json.loads(self._core.checks()))

    @property
    def failures(self) -> list[Check]:
        return failures_among(self.checks)

    @property
    def passed(self) -> bool:
        return not self.failures

    @property
    def events(self) -> list[Event]:
        return records_of(Event, json.loads(self._core.events()))

    @property
    def controller(self) -> Controller | None:
        """Its Python controller. That of a copy is a deep copy."""
        return None if self._law is None else self._law.controller

    def copy(self) -> Twin:
        """A branch that goes on from this very state, with the same noise."""
        return copy.deepcopy(self)

    def __copy__(self) -> Twin:
        return self.copy()

    def __deepcopy__(self, memo: dict[int, object]) -> Twin:
        branch = memo[id(self)] = Twin.__new__(Twin)
        branch._core = self._core.copy()
        try:
            branch._law = None if self._law is None else Law(deep_copy(self._law.controller, memo))
        except TypeError as error:
            raise InputError(f"the controller cannot be copied: {error}") from error
        return branch

    def __repr__(self) -> str:
        return f"<steertwin.Twin at {self.time_s:.3f} s>"

    def _act(self, entry: Mapping[str, object]) -> None:
        self._core.act(json_of(entry))

    def _ns_after(self, seconds: Duration) -> int:
        if not isinstance(seconds, float):
            seconds = _core.seconds_in(json_of(seconds))
        return self._core.ns_after(seconds)

    def _run_until(self, end_ns: int, until_heard: bool = False) -> None:
        halt = self._core.run_until(end_ns, until_heard, self._law)
        if halt is not None:
            raise_interruption(self._law)
            message = f"at {self.time_s:.6f} s: {halt.decode(errors='backslashreplace')}"
            raise SimulationError(message) from (self._law.raised if self._law else None)
