from __future__ import annotations

import json
import os
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from . import _core
from ._arguments import Settings, StrPath, json_of, options_of
from ._errors import InputError, UnknownSignalError
from ._law import Controller, Law, law_of, raise_interruption
from ._verdicts import Check, Event, failures_among, records_of

if TYPE_CHECKING:  # the program starts sooner without NumPy
    import numpy as np
    from numpy.typing import NDArray


class Signals(Mapping[str, "NDArray[np.float64]"]):
    """The columns of signals.csv. Names match in any letter case."""

    def __init__(self, names: list[str], rows: NDArray[np.float64]) -> None:
        self._names = names
        self._rows = rows

    def __getitem__(self, name: str) -> NDArray[np.float64]:
        try:
            return self._rows[:, _core.index_of_signal(str(name), self._names)]
        except InputError as error:
            raise UnknownSignalError(*error.args) from None

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def __repr__(self) -> str:
        return f"<{len(self)} signals of {len(self._rows)} samples>"


@dataclass(frozen=True, kw_only=True, eq=False)
class Run:
    """What came of one scenario on one platform."""

    scenario: str
    """Its path, or empty for a dict."""
    name: str
    platform: str
    seed: int
    passed: bool
    duration_s: float
    digest: str
    checks: list[Check] = field(repr=False)
    events: list[Event] = field(repr=False)
    signals: Mapping[str, NDArray[np.float64]] = field(repr=False)
    """NaN before a signal's first frame, and for an "unknown" code."""

    @property
    def failures(self) -> list[Check]:
        return failures_among(self.checks)


def execute(planned: _core.PlannedRun, signals: list[str] | None, law: Law | None) -> Run:
    text, names, rows = planned.execute(signals, law)
    raise_interruption(law)
    entry = json.loads(text)
    return Run(
        scenario=entry["scenario"],
        name=entry["name"],
        platform=entry["platform"],
        seed=entry["seed"],
        passed=entry["passed"],
        duration_s=entry["duration_s"],
        digest=entry["digest"],
        checks=records_of(Check, entry["checks"]),
        events=records_of(Event, entry["events"]),
        signals=Signals(names, rows),
    )


def run(
    scenario: StrPath | Mapping[str, object],
    *,
    platform: str | None = None,
    seed: int | None = None,
    parameters: Settings | StrPath | None = None,
    variables: Settings | None = None,
    controller: Controller | StrPath | None = None,
    firmware: StrPath | None = None,
    signals: Iterable[str] | None = None,
) -> list[Run]:
    """Runs a scenario file, a folder of them or a dict, on each of its platforms.

    The options are those of `steertwin run`. `parameters` acts as `--set` if it is a mapping, and
    as `--parameters` if it is a path. `signals` names those to keep, by default all.
    It writes no file. Bad input raises InputError.
    """
    options = options_of(
        platform=platform,
        seed=seed,
        parameters=parameters,
        variables=variables,
        controller=controller,
        firmware=firmware,
    )
    if isinstance(scenario, str | os.PathLike):
        plan = _core.plan_path(os.fsencode(scenario), options)
    else:
        plan = _core.plan_document(json_of(scenario), options)
    if isinstance(signals, str):
        signals = [signals]
    wanted = None if signals is None else [str(name) for name in signals]
    return [execute(planned, wanted, law_of(controller)) for planned in plan]
