import json
import os
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from . import _core
from ._arguments import Settings, StrPath, options_of, word_of
from ._errors import InputError
from ._law import Controller, law_of, raise_interruption


@dataclass(frozen=True, kw_only=True)
class ServoAnalysis:
    """It prints as the table of `steertwin servo`."""

    passed: bool
    speeds: list[dict[str, Any]] = field(repr=False)
    """The experiments at each speed, as in servo.json."""
    _table: str = field(repr=False)

    def __str__(self) -> str:
        return self._table


def name_of(controller: Controller | StrPath | None) -> str:
    if callable(controller):
        return str(getattr(controller, "__name__", type(controller).__name__))
    return "" if controller is None else word_of(os.fspath(controller)).decode()


def servo(
    platform: str,
    *,
    controller: Controller | StrPath | None = None,
    speeds_mps: Iterable[float] = (3, 10, 30),
    seed: int | None = None,
    parameters: Settings | StrPath | None = None,
    out: StrPath | None = None,
) -> ServoAnalysis:
    """Measures the built-in angle servo, or a controller in its place.

    With `out`, it writes servo.json and the plots of index.html into that folder.
    """
    options = options_of(
        platform=str(platform), seed=seed, parameters=parameters, controller=controller
    )
    if isinstance(speeds_mps, str) or not isinstance(speeds_mps, Iterable):
        raise InputError("speeds_mps is a list of numbers, such as [3, 10, 30]")
    law = law_of(controller)
    text, table = _core.analyse_servo(
        options,
        [float(speed_mps) for speed_mps in speeds_mps],
        law,
        name_of(controller),
        None if out is None else os.fsencode(out),
    )
    raise_interruption(law)
    analysis = json.loads(text)
    return ServoAnalysis(passed=analysis["passed"], speeds=analysis["speeds"], _table=table)
