"""Gets a campaign's rows from Dask, in order."""

import asyncio
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ._worker import Parcel, run_cases

try:
    import distributed
except ImportError as error:
    raise ImportError("a scheduler needs Dask: pip install 'steertwin[dask]'") from error

# Long beside the start of a process, and short beside what a lost worker may cost.
TASK_S = 3.0
FIRST_TASK_CASES = 8
TASKS_PER_THREAD = 3
# So that the progress shows, and new workers are noticed.
PATIENCE_S = 0.25


def same(parcel: Parcel) -> Parcel:
    return parcel


class Cluster:
    def __init__(self, client: Any, parcel: Parcel) -> None:
        self._client = client
        # As a task, which Dask can repeat if its worker is lost. Scattered data would be gone.
        self._parcel = client.submit(same, parcel, pure=False)
        self._tasks: deque[tuple[range, Any]] = deque()
        self._task_cases = FIRST_TASK_CASES

    def rows(self, first: int, end: int) -> Iterator[tuple[bytes, int]]:
        """Only a few tasks are out at a time, so that memory stays flat."""
        while first < end or self._tasks:
            threads = max(sum(self._client.nthreads().values()), 1)
            while first < end and len(self._tasks) < TASKS_PER_THREAD * threads:
                # Tasks shrink toward the end, so that the workers finish together.
                size = min(self._task_cases, max((end - first) // (2 * threads), FIRST_TASK_CASES))
                cases = range(first, min(first + size, end))
                self._tasks.append((cases, self._submit(cases)))
                first = cases.stop
            yield self._take_first()

    def cancel(self) -> None:
        self._client.cancel([self._parcel, *(future for _, future in self._tasks)])

    def _submit(self, cases: range) -> Any:
        return self._client.submit(
            run_cases, self._parcel, cases.start, cases.stop, pure=False, priority=-cases.start
        )

    def _take_first(self) -> tuple[bytes, int]:
        cases, future = self._tasks[0]
        try:
            future.exception(timeout=PATIENCE_S)  # it waits, but does not limit the transfer
            rows, took_s = future.result()
        except (TimeoutError, asyncio.TimeoutError):
            return b"", 0
        except distributed.KilledWorker:
            # Dask gives up on a task whose workers keep dying, but it is not this one's doing.
            self._tasks[0] = (cases, self._submit(cases))
            return b"", 0
        self._tasks.popleft()
        self._task_cases = max(round(len(cases) * TASK_S / took_s), 1)
        return rows, len(cases)


@contextmanager
def cluster_at(scheduler: object, parcel: Parcel) -> Iterator[Cluster]:
    """Takes an address, or a client that it leaves open."""
    connect: Any = distributed.Client
    is_lent = isinstance(scheduler, connect)
    client = scheduler if is_lent else connect(scheduler, set_as_default=False)
    cluster = Cluster(client, parcel)
    try:
        yield cluster
    finally:
        if is_lent:
            cluster.cancel()
        else:
            connect.close(client)
