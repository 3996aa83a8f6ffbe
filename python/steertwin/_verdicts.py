from collections.abc import Iterable
from dataclasses import dataclass, fields
from typing import Any, Literal, TypeVar


@dataclass(frozen=True, kw_only=True)
class Check:
    """An expectation, a monitor, an invariant or a note, as in results.json."""

    name: str
    status: Literal["passed", "failed", "not_exercised", "note"]
    message: str
    requirement: str | None = None
    time_s: float | None = None
    margin: float | None = None
    margin_unit: str | None = None


@dataclass(frozen=True, kw_only=True)
class Event:
    """An engagement, a disengagement, a refusal or a trip, with its first cause."""

    time_s: float
    event: str
    cause: str


Record = TypeVar("Record", Check, Event)


def records_of(kind: type[Record], entries: Iterable[dict[str, Any]]) -> list[Record]:
    names = {field.name for field in fields(kind)}
    return [kind(**{name: entry[name] for name in names & entry.keys()}) for entry in entries]


def failures_among(checks: Iterable[Check]) -> list[Check]:
    return [check for check in checks if check.status == "failed"]
