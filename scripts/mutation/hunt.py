"""Finds a check that catches a mutant, trying the likeliest first."""

import json
from collections import Counter

from checks import SurveyedCheck
from schemata import Mutant
from workshop import FOLDER

HISTORY = FOLDER / "caught-by.json"


def read_history() -> dict[str, str]:
    """The check that last caught each mutant. It sets the order of trials, but no verdict."""
    history: dict[str, str] = json.loads(HISTORY.read_text()) if HISTORY.exists() else {}
    return history


class Hunt:
    def __init__(self, checks: list[SurveyedCheck], mutants: list[Mutant]) -> None:
        self.checks = checks
        self.history = read_history()
        self.catches: Counter[tuple[str, ...]] = Counter()
        for mutant in mutants:
            if mutant.name in self.history:
                self.credit(self.history[mutant.name], mutant)

    def is_caught(self, mutant: Mutant) -> bool:
        reaching = [check for check in self.checks if mutant.number in check.reached]
        for check in sorted(reaching, key=lambda check: self.promise(check, mutant), reverse=True):
            if check.catches(mutant):
                self.history[mutant.name] = check.name
                self.credit(check.name, mutant)
                return True
        if any(check.name == self.history.get(mutant.name) for check in self.checks):
            del self.history[mutant.name]
        return False

    def save(self) -> None:
        HISTORY.write_text(json.dumps(self.history, indent=0, sort_keys=True, ensure_ascii=False))

    def credit(self, check_name: str, mutant: Mutant) -> None:
        self.catches.update([(check_name, mutant.file), (check_name, mutant.file, mutant.scope)])

    def promise(self, check: SurveyedCheck, mutant: Mutant) -> tuple[bool, float]:
        """The one that caught it before; then those that catch its neighbours, for their cost."""
        in_file = self.catches[check.name, mutant.file]
        in_scope = self.catches[check.name, mutant.file, mutant.scope]
        chance = 1 + min(in_file, 5) + 5 * min(in_scope, 5)
        return self.history.get(mutant.name) == check.name, chance / check.cost_s
