"""The scenarios, the test cases or a user's command, each as a process that passes or fails."""

import array
import contextlib
import math
import os
import re
import resource
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

from schemata import Mutant
from workshop import PROGRAM, SOURCE, TEST_PROGRAMS

MEMORY_LIMIT_BYTES = 4 << 30


@dataclass(frozen=True)
class Check:
    name: str
    command: list[str]
    # A user's command is run where it was typed, and the others in a scratch folder.
    folder: Path | None = None


@dataclass(frozen=True)
class Outcome:
    passed: bool
    cpu_s: float


def scenarios() -> list[Check]:
    paths = sorted((SOURCE / "scenarios").rglob("*.json"))
    options = ["--trace", "none", "--jobs", "1"]
    return [
        Check(str(path.relative_to(SOURCE)), [str(PROGRAM), "run", str(path), *options])
        for path in paths
        if not path.name.endswith((".schema.json", ".campaign.json"))
    ]


def test_cases(program: Path) -> list[Check]:
    # The reference suite needs other people's data, on which the figures must not depend.
    command = [str(program), "--test-suite-exclude=reference", "--abort-after=1"]
    listing = subprocess.check_output([*command, "--list-test-cases"], text=True)
    names = re.split(r"^=+\n", listing, flags=re.MULTILINE)[1].splitlines()
    return [
        Check(f"{program.name}: {name}", [*command, f"--first={place}", f"--last={place}"])
        for place, name in enumerate(names, start=1)
    ]


def all_checks() -> list[Check]:
    return scenarios() + [case for program in TEST_PROGRAMS for case in test_cases(program)]


def execute(check: Check, variables: dict[str, str], limit_s: int | None = None) -> Outcome:
    """The limit is on processor time, so that a busy machine cannot make a check fail."""
    with tempfile.TemporaryDirectory() as scratch:
        process = subprocess.Popen(
            check.command,
            cwd=check.folder or scratch,
            env=os.environ | {"STEERTWIN": str(PROGRAM)} | variables,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        limits = {resource.RLIMIT_CORE: 0, resource.RLIMIT_AS: MEMORY_LIMIT_BYTES}
        if limit_s:
            limits[resource.RLIMIT_CPU] = limit_s
        with contextlib.suppress(ProcessLookupError):
            for kind, limit in limits.items():
                resource.prlimit(process.pid, kind, (limit, limit))
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    return Outcome(process.returncode == 0, usage.ru_utime + usage.ru_stime)


class SurveyedCheck:
    """A check that passes without a mutant, with what it costs and which mutants it reaches."""

    def __init__(self, check: Check) -> None:
        with tempfile.NamedTemporaryFile() as log:
            outcome = execute(check, {"STEERTWIN_REACHED": log.name, "STEERTWIN_MUTANT": "0"})
            self.reached = set(array.array("I", log.read()))
        if not outcome.passed:
            raise SystemExit(f"error: this fails without any mutant: {check.name}")
        self.check = check
        self.name = check.name
        self.cost_s = max(outcome.cpu_s, 0.001)

    def catches(self, mutant: Mutant) -> bool:
        """A crash or a hang counts too."""
        limit_s = math.ceil(1 + 10 * self.cost_s)
        return not execute(self.check, {"STEERTWIN_MUTANT": str(mutant.number)}, limit_s).passed
