import json
import os
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from . import _core
from ._arguments import Settings, StrPath
from ._errors import InputError
from ._request import Request


@dataclass(frozen=True, kw_only=True)
class Campaign:
    """What came of a sweep or a search. It prints as the command does."""

    passed: bool
    out: Path
    """The folder that has cases.csv, the report, and any failure-*.json."""
    summary: dict[str, Any] = field(repr=False)
    """As in summary.json."""
    _text: str = field(repr=False)

    def __str__(self) -> str:
        return self._text


def carry_out_on(scheduler: object, request: Request, job: _core.Job) -> str:
    # Here, as Dask is optional and slow to import, and the worker's module is also run as a script.
    from ._cluster import cluster_at
    from ._worker import Parcel

    if request.campaign is not None:
        request = replace(request, scenario=os.fsdecode(job.scenario_path()))
    with cluster_at(scheduler, Parcel(request, request.files(), job.fingerprints())) as cluster:
        return job.carry_out(cluster.rows)


def carry_out(
    request: Request, out: StrPath, scheduler: object, jobs: int | None, shard: str, restart: bool
) -> Campaign:
    if callable(request.controller):
        raise InputError("a campaign's controller is the path of a library, not a Python callable")
    job = request.job(jobs=jobs, out=out, shard=shard, restart=restart)
    text = job.carry_out(None) if scheduler is None else carry_out_on(scheduler, request, job)
    summary = json.loads(Path(out, "summary.json").read_bytes())
    return Campaign(passed=summary["passed"], out=Path(out), summary=summary, _text=text)


def sweep(
    campaign: StrPath,
    *,
    out: StrPath = "steertwin-out",
    scheduler: object = None,
    platform: str | None = None,
    seed: int | None = None,
    parameters: Settings | StrPath | None = None,
    variables: Settings | None = None,
    controller: StrPath | None = None,
    firmware: StrPath | None = None,
    jobs: int | None = None,
    shard: str = "1/1",
    restart: bool = False,
) -> Campaign:
    """Runs a campaign file as `steertwin sweep` does, and writes the same files.

    `scheduler` is the address of a Dask scheduler, or a `distributed.Client`. Without one, it runs
    on this machine. An interrupted call resumes when it is made again. Bad input raises InputError.
    """
    if not isinstance(campaign, str | os.PathLike):
        raise InputError("a campaign is the path of a file")
    request = Request(
        campaign=campaign,
        platform=platform,
        seed=seed,
        parameters=parameters,
        variables=variables,
        controller=controller,
        firmware=firmware,
    )
    return carry_out(request, out, scheduler, jobs, shard, restart)


def explore(
    platform: str | None = None,
    *,
    runs: int = 1000,
    seed: int | None = None,
    out: StrPath = "steertwin-out",
    scheduler: object = None,
    parameters: Settings | StrPath | None = None,
    controller: StrPath | None = None,
    firmware: StrPath | None = None,
    jobs: int | None = None,
    shard: str = "1/1",
    restart: bool = False,
) -> Campaign:
    """Searches random timelines as `steertwin explore` does. The options are those of `sweep`."""
    request = Request(
        runs=runs,
        platform=platform,
        seed=seed,
        parameters=parameters,
        controller=controller,
        firmware=firmware,
    )
    return carry_out(request, out, scheduler, jobs, shard, restart)
