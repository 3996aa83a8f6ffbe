"""The python-can interface "steertwin", whose clock is the twin's."""

from __future__ import annotations

import inspect
import logging
import math
import threading
from collections.abc import Callable, Sequence
from typing import Any, cast

import can
from can.typechecking import CanFilters, Channel

from . import _core
from ._errors import InputError
from ._twin import Duration, Twin

__all__ = ["Bus"]

LOG = logging.getLogger("can.steertwin")
# The bus has no other rate, and a stream no shorter period.
BITRATE = 500_000
SHORTEST_PERIOD_S = 100e-6
# python-can also passes on whatever its configuration files hold for other interfaces.
TWIN_OPTIONS = {*inspect.signature(Twin).parameters} - {"platform", "initial"}
TWIN_OPTIONS |= {"gear", "steering_angle_deg", "fuel_percent", "odometer_km"}

Modifier = Callable[[can.Message], None]


def text_of(message: can.Message) -> str:
    if message.is_fd or message.is_error_frame:
        raise can.CanOperationError("the bus is classic CAN, and a host sends no error frames")
    digits, largest = (8, 0x1FFF_FFFF) if message.is_extended_id else (3, 0x7FF)
    if not 0 <= message.arbitration_id <= largest:
        raise can.CanOperationError(f"the id {message.arbitration_id:#x} is not in 0..{largest:#x}")
    if (message.dlc if message.is_remote_frame else len(message.data)) not in range(9):
        raise can.CanOperationError("a frame has at most 8 bytes")
    content = f"R{message.dlc}" if message.is_remote_frame else message.data.hex()
    return f"{message.arbitration_id:0{digits}X}#{content}"


class PeriodicTask(can.ModifiableCyclicTaskABC, can.RestartableCyclicTaskABC):
    """Sends in simulated time, with no thread."""

    def __init__(
        self,
        twin: HostedTwin,
        messages: Sequence[can.Message] | can.Message,
        period: float,
        duration: float | None,
        modifier: Modifier | None,
    ) -> None:
        if not SHORTEST_PERIOD_S <= period < math.inf:
            raise InputError(f"the period must be at least {SHORTEST_PERIOD_S} s, not {period}")
        super().__init__(messages, period)
        self.duration = duration
        self.due_ns = 0
        self._twin = twin
        self._modifier = modifier
        self._end_ns = math.inf
        self._sent = 0

    def start(self) -> None:
        with self._twin.lock:
            if self not in self._twin.tasks:
                self.due_ns = self._twin.now_ns
                self._end_ns = self.due_ns + self.duration * 1e9 if self.duration else math.inf
                self._twin.tasks.append(self)
                self.send()

    def stop(self) -> None:
        self._retire()

    def send(self) -> None:
        message = self.messages[self._sent % len(self.messages)]
        self._sent += 1
        self.due_ns += self.period_ns
        if self.due_ns >= self._end_ns:
            self._retire()
        try:
            if self._modifier is not None:
                self._modifier(message)
            self._twin.transmit(message)
        except Exception:
            self._retire()  # as python-can's own tasks do
            raise

    def _retire(self) -> None:
        """Apart from `stop`, which python-can replaces with one that also forgets the task."""
        with self._twin.lock:
            if self in self._twin.tasks:
                self._twin.tasks.remove(self)


class Locked:
    """Lets threads share a core, as a `can.Notifier` and its program do."""

    def __init__(self, core: _core.Twin, lock: threading.RLock) -> None:
        self._core = core
        self._lock = lock

    def __getattr__(self, name: str) -> Callable[..., object]:
        method = getattr(self._core, name)

        def call(*arguments: object) -> object:
            with self._lock:
                return method(*arguments)

        setattr(self, name, call)
        return call


class HostedTwin(Twin):
    """A twin whose steps also run the periodic tasks."""

    def __init__(self, platform: str, **options: Any) -> None:
        super().__init__(platform, **options)
        self._core.listen()
        self.lock = threading.RLock()
        self._core = cast(_core.Twin, Locked(self._core, self.lock))
        self.tasks: list[PeriodicTask] = []
        self._warnings: set[str] = set()

    @property
    def now_ns(self) -> int:
        return self._core.now_ns()

    def ns_after(self, seconds: Duration) -> int:
        return self._ns_after(seconds)

    def transmit(self, message: can.Message) -> None:
        self.frame(text_of(message))
        if message.is_extended_id and message.arbitration_id <= 0x7FF:
            self._warn_once("no module reads an extended id; python-can needs is_extended_id=False")

    def receive(self, end_ns: int) -> can.Message | None:
        """The oldest frame in the inbox, or else the first that comes by then."""
        with self.lock:
            if self._core.frames_dropped():
                self._warn_once("the receive queue has overflowed, and its oldest frames are lost")
            while (heard := self._core.take_heard()) is None:
                if self.now_ns >= end_ns:
                    return None
                self._run_to_next_task(end_ns, until_heard=True)
        time_s, can_id, extended, remote, dlc, data, own = heard
        return can.Message(
            timestamp=time_s,
            arbitration_id=can_id,
            is_extended_id=extended,
            is_remote_frame=remote,
            dlc=min(dlc, 8),
            data=data,
            is_rx=not own,
        )

    def step(self, seconds: Duration) -> None:
        with self.lock:
            end_ns = self.ns_after(seconds)
            while self.now_ns < end_ns:
                self._run_to_next_task(end_ns, until_heard=False)

    def _warn_once(self, warning: str) -> None:
        if warning not in self._warnings:
            self._warnings.add(warning)
            LOG.warning(warning)

    def _run_to_next_task(self, end_ns: int, until_heard: bool) -> None:
        self._run_until(min([end_ns, *(task.due_ns for task in self.tasks)]), until_heard)
        for task in list(self.tasks):
            if task.due_ns <= self.now_ns and task in self.tasks:
                task.send()


class Bus(can.BusABC):
    """The channel is a platform. It takes the options of `steertwin.Twin`, which is `twin`."""

    def __init__(
        self,
        channel: Channel = "fca_wk2",
        can_filters: CanFilters | None = None,
        receive_own_messages: bool = False,
        bitrate: int = BITRATE,
        **options: Any,
    ) -> None:
        if bitrate != BITRATE:
            raise can.CanInitializationError(f"the bus runs at {BITRATE} bit/s, not {bitrate}")
        if unknown := sorted(options.keys() - TWIN_OPTIONS):
            LOG.warning("these options mean nothing to steertwin: %s", ", ".join(unknown))
        self._twin = HostedTwin(
            str(channel), **{name: options[name] for name in options.keys() & TWIN_OPTIONS}
        )
        self._channel = channel
        self._receives_own = receive_own_messages
        self.channel_info = f"steertwin {channel}"
        super().__init__(channel, can_filters)

    @property
    def twin(self) -> Twin:
        return self._twin

    def send(self, msg: can.Message, timeout: float | None = None) -> None:
        self._check_open()
        self._twin.transmit(msg)

    def recv(self, timeout: float | None = None) -> can.Message | None:
        """Runs the twin until a frame passes the filters, for at most `timeout` of its time."""
        self._check_open()
        while timeout is None or timeout == math.inf:
            if (message := self.recv(1.0)) is not None:
                return message
        end_ns = self._twin.ns_after(max(timeout, 0))
        while (message := self._twin.receive(end_ns)) is not None:
            if (message.is_rx or self._receives_own) and self._matches_filters(message):
                message.channel = self._channel
                return message
        return None

    def _send_periodic_internal(
        self,
        msgs: Sequence[can.Message] | can.Message,
        period: float,
        duration: float | None = None,
        autostart: bool = True,
        modifier_callback: Modifier | None = None,
    ) -> PeriodicTask:
        self._check_open()
        task = PeriodicTask(self._twin, msgs, period, duration, modifier_callback)
        if autostart:
            task.start()
        return task

    def _check_open(self) -> None:
        if self._is_shutdown:
            raise can.CanOperationError("the bus has been shut down")
