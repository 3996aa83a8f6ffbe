"""Holds the survivors of a run to the list of those that are known, and explained."""

import tomllib
from schemata import Mutant
from workshop import ROOT

LIST = "tests/mutation/survivors.toml"


def read_listed() -> set[str]:
    listed: set[str] = set()
    for group in tomllib.loads((ROOT / LIST).read_text(encoding="utf-8"))["survivors"]:
        for name in group["mutants"]:
            if name in listed or not group.get("reason"):
                raise SystemExit(f"error: {LIST}: this needs exactly one reason: {name}")
            listed.add(name)
    return listed


def objections(listed: set[str], planted: list[Mutant], caught: dict[Mutant, bool]) -> list[str]:
    """`caught` has the mutants that were tried, which may be only some of those planted."""
    gone = listed - {mutant.name for mutant in planted}
    found = [f"listed, but there is no such mutant: {name}" for name in sorted(gone)]
    for mutant, is_caught in caught.items():
        if is_caught and mutant.name in listed:
            found.append(f"listed, but caught: {mutant.name}")
        elif not is_caught and mutant.name not in listed:
            found.append(f"survived, but not listed: {mutant.name}")
    return found
