"""Runs a range of cases for a cluster. Usage: python -m steertwin._worker FOLDER

It is a process of its own, so that a user's library that crashes takes no Dask worker with it.
"""

import pickle
import signal
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from ._errors import InputError, SimulationError
from ._request import Request


@dataclass(frozen=True)
class Parcel:
    """What each task needs. Workers need share no folder with the client."""

    request: Request
    files: dict[str, bytes]
    fingerprints: dict[str, str]


def run_cases(parcel: Parcel, first: int, end: int) -> tuple[bytes, float]:
    """The task: it gives the rows, and the seconds that they took."""
    start_s = time.monotonic()
    with tempfile.TemporaryDirectory(prefix="steertwin-") as name:
        folder = Path(name)
        (folder / "task").write_bytes(pickle.dumps((parcel, first, end)))
        command = [sys.executable, "-m", "steertwin._worker", name]
        done = subprocess.run(command, stderr=subprocess.PIPE, text=True, errors="replace")
        if (folder / "refusal").exists():
            raise InputError((folder / "refusal").read_text(encoding="utf-8"))
        if done.returncode != 0:
            cause = signal.strsignal(-done.returncode) if done.returncode < 0 else done.stderr
            raise SimulationError(f"the simulator died in cases {first} to {end - 1}: {cause}")
        return (folder / "rows").read_bytes(), time.monotonic() - start_s


def rows_of(parcel: Parcel, first: int, end: int, folder: Path) -> bytes:
    job = parcel.request.unpacked(parcel.files, folder).job(jobs=1)
    for name, fingerprint in job.fingerprints().items():
        if parcel.fingerprints.get(name) != fingerprint:
            raise InputError(f"it differs from the client in its {name}")
    return job.rows(first, end)


def main(folder: Path) -> None:
    parcel, first, end = pickle.loads((folder / "task").read_bytes())
    try:
        (folder / "rows").write_bytes(rows_of(parcel, first, end, folder))
    except InputError as error:
        (folder / "refusal").write_text(f"on a worker: {error}", encoding="utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
