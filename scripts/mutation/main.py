"""Plants single faults in firmware_core, and sees which the scenarios and tests catch."""

import argparse
import os
import random
import re
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import survivors
import workshop
from checks import Check, SurveyedCheck, all_checks
from hunt import Hunt, read_history
from schemata import KINDS, Mutant

GOAL_PERCENT = 95


def pattern(text: str) -> re.Pattern[str]:
    try:
        return re.compile(text)
    except re.error as error:
        raise argparse.ArgumentTypeError(str(error)) from error


def count(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("must be at least 1")
    return int(text)


def read_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="scripts/mutate", description=__doc__)
    add = parser.add_argument
    add("--mutants", type=pattern, metavar="REGEX", help="only the mutants with such a name")
    add("--survivors", action="store_true", help="only those that earlier runs did not catch")
    add("--sample", type=count, metavar="N", help="only so many, drawn at random")
    add("--seed", type=int, default=1, help="of the sample (default: 1)")
    add("--list", action="store_true", help="print their numbers and names, and run nothing")
    add("--jobs", type=count, default=len(os.sched_getaffinity(0)), help="mutants at a time")
    against = parser.add_mutually_exclusive_group().add_argument
    against("--checks", type=pattern, metavar="REGEX", help="only such scenarios and test cases")
    against(
        "--command", help="a shell command in their place, which finds the program in $STEERTWIN"
    )
    return parser.parse_args()


def choose_mutants(planted: list[Mutant], options: argparse.Namespace) -> list[Mutant]:
    caught_before = read_history() if options.survivors else {}
    chosen = [
        mutant
        for mutant in planted
        if mutant.name not in caught_before
        and (not options.mutants or options.mutants.search(mutant.name))
    ]
    if options.sample and options.sample < len(chosen):
        chosen = random.Random(options.seed).sample(chosen, options.sample)
    return sorted(chosen, key=lambda mutant: mutant.number)


def choose_checks(options: argparse.Namespace) -> list[Check]:
    if options.command:
        return [Check(options.command, ["bash", "-c", options.command], Path.cwd())]
    checks = all_checks()
    return [check for check in checks if not options.checks or options.checks.search(check.name)]


def try_mutants(chosen: list[Mutant], hunt: Hunt, jobs: int) -> dict[Mutant, bool]:
    caught = {}
    pool = ThreadPoolExecutor(jobs)
    try:
        for mutant, is_caught in zip(chosen, pool.map(hunt.is_caught, chosen), strict=True):
            caught[mutant] = is_caught
            if not is_caught:
                print(f"survived {mutant.number:6} {mutant.name}", flush=True)
            if len(caught) % 250 == 0:
                print(f"tried {len(caught)} of {len(chosen)}", file=sys.stderr)
    finally:
        pool.shutdown(cancel_futures=True)
    return caught


def print_score(label: str, verdicts: list[bool]) -> None:
    if verdicts:
        share = sum(verdicts) / len(verdicts)
        print(f"{label:12} {sum(verdicts):5} of {len(verdicts):5} caught {share:7.1%}")


def main() -> int:
    options = read_options()
    listed = survivors.read_listed()
    planted = workshop.update_copy()
    chosen = choose_mutants(planted, options)
    if options.list:
        for mutant in chosen:
            print(f"{mutant.number:6} {mutant.name}")
        return 0

    workshop.build()
    checks = choose_checks(options)
    if not chosen or not checks:
        raise SystemExit("error: there is nothing to run")
    with ThreadPoolExecutor(options.jobs) as pool:
        hunt = Hunt(list(pool.map(SurveyedCheck, checks)), planted)
    caught = try_mutants(chosen, hunt, options.jobs)
    if not options.command:
        hunt.save()

    for kind in KINDS:
        print_score(kind, [caught[mutant] for mutant in chosen if mutant.kind == kind])
    print_score("all", list(caught.values()))

    # The list and the goal are for all checks together.
    if options.checks or options.command:
        return 0
    objections = survivors.objections(listed, planted, caught)
    if len(chosen) == len(planted) and 100 * sum(caught.values()) < GOAL_PERCENT * len(planted):
        objections.append(f"fewer than {GOAL_PERCENT}% were caught")
    for objection in objections:
        print(f"error: {objection}")
    return 1 if objections else 0


if __name__ == "__main__":
    sys.exit(main())
