"""Keeps a copy of the project that holds every mutant, and builds it."""

import re
import subprocess
import sys
from pathlib import Path

from schemata import Mutant, Schemata
from syntax import names_for_the_compiler, parse

ROOT = Path(__file__).resolve().parents[2]
FOLDER = ROOT / "build-mutation"
SOURCE = FOLDER / "source"
BUILD = FOLDER / "build"
PROGRAM = BUILD / "steertwin"
TEST_PROGRAMS = [BUILD / "tests" / layer / f"{layer}_tests" for layer in ("firmware_core", "sim")]

# These call the firmware from constexpr code, which they cannot in the copy.
CALLERS = ["examples", "sim/rig/rig.cpp", "tests/firmware_core"]
CALLING_CONSTEXPR = re.compile(rb"\bconstexpr (?=auto |bool |std::array |\w+ \w+\{\};)")
# Each file has its own range, so that an edit rebuilds only what includes that file.
NUMBERS_PER_FILE = 1000
# An index or a shift that is out of range ends the program, as it does in the sanitizer build.
TRAPS = "-D_GLIBCXX_ASSERTIONS -fsanitize=bounds,shift-exponent -fsanitize-undefined-trap-on-error"
FLAGS = f"-O2 -w -Wno-narrowing {TRAPS}"


def read_project() -> dict[Path, bytes]:
    folders = [path for path in ROOT.iterdir() if not path.name.startswith((".", "build"))]
    paths = [ROOT / "CMakeLists.txt", *(path for folder in folders for path in folder.rglob("*"))]
    return {path.relative_to(ROOT): path.read_bytes() for path in sorted(paths) if path.is_file()}


def plant_mutants(files: dict[Path, bytes]) -> list[Mutant]:
    """Rewrites the firmware among the files."""
    trees = {
        path: parse(str(path), source)
        for path, source in files.items()
        if path.is_relative_to("firmware_core") and path.suffix in (".cpp", ".hpp")
    }
    fixed = names_for_the_compiler(trees.values())

    mutants: list[Mutant] = []
    for index, (path, tree) in enumerate(trees.items(), start=1):
        name = str(path.relative_to("firmware_core"))
        schemata = Schemata(name, files[path], index * NUMBERS_PER_FILE, fixed)
        files[path] = f'#include "tests/mutation/switch.hpp"\n{schemata.rewrite(tree)}'.encode()
        if len(schemata.mutants) > NUMBERS_PER_FILE:
            raise SystemExit(f"error: {path} has more than {NUMBERS_PER_FILE} mutants")
        mutants += schemata.mutants
    return mutants


def relax_callers(files: dict[Path, bytes]) -> None:
    for path, source in files.items():
        if any(path.is_relative_to(folder) for folder in CALLERS):
            files[path] = CALLING_CONSTEXPR.sub(b"const ", source)


def update_copy() -> list[Mutant]:
    """Leaves alone the files that are up to date, so that they are not built again."""
    files = read_project()
    mutants = plant_mutants(files)
    relax_callers(files)
    for path in SOURCE.rglob("*"):
        if path.is_file() and path.relative_to(SOURCE) not in files:
            path.unlink()
    for path, content in files.items():
        copy = SOURCE / path
        if not copy.exists() or copy.read_bytes() != content:
            copy.parent.mkdir(parents=True, exist_ok=True)
            copy.write_bytes(content)
    return mutants


def build() -> None:
    # A build type of its own has no link-time optimisation, which would take minutes each time.
    options = ["-DCMAKE_BUILD_TYPE=Mutation", f"-DCMAKE_CXX_FLAGS={FLAGS}", "--log-level=WARNING"]
    targets = [program.name for program in (PROGRAM, *TEST_PROGRAMS)]
    for arguments in (
        ["-S", str(SOURCE), "-B", str(BUILD), "-G", "Ninja", *options],
        ["--build", str(BUILD), "--target", *targets],
    ):
        if subprocess.run(["cmake", *arguments], stdout=sys.stderr).returncode != 0:
            raise SystemExit(f"error: the copy in {SOURCE} does not build")
