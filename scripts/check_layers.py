"""Fails if an include breaks the architecture. Usage: check_layers.py ROOT"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

# What each folder may include, besides itself.
BELOW: dict[str, set[str]] = {
    "bus": set(),
    "firmware_core": set(),
    "mcu": {"firmware_core"},
    "models": set(),
    "spec": {"bus"},
    "sim": {"bus", "firmware_core", "models", "spec"},
    "reports": {"bus", "firmware_core", "models", "spec", "sim"},
    "cli": {"bus", "firmware_core", "models", "spec", "sim", "reports"},
    # The package has the program in it, and takes its options.
    "python": {"bus", "firmware_core", "models", "spec", "sim", "reports", "cli"},
}

# The only library headers in firmware_core. What it uses of them needs no heap and no system.
FREESTANDING = {"algorithm", "array", "bit", "cmath", "cstddef", "cstdint", "numbers", "span"}
FREESTANDING |= {"stdint.h"}  # for the header that users include from C

INCLUDE = re.compile(r'\s*#\s*include\s*([<"])([^>"]+)[>"]')


def objection(layer: str, header: str, quoted: bool) -> str | None:
    parts = Path(header).parts
    if ".." in parts or Path(header).is_absolute():
        return "name it from the project's root"
    if parts[0] == layer or parts[0] in BELOW[layer]:
        return None
    if quoted or parts[0] in BELOW:
        allowed = ", ".join(sorted(BELOW[layer] | {layer}))
        return f"{layer} may include only from {allowed}"
    if layer == "firmware_core" and header not in FREESTANDING:
        return "firmware_core is freestanding"
    return None


def violations(root: Path) -> Iterator[str]:
    for layer in BELOW:
        files = sorted(path for path in (root / layer).rglob("*") if path.is_file())
        for path in (path for path in files if "__pycache__" not in path.parts):
            for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), 1):
                include = INCLUDE.match(line)
                if include and (reason := objection(layer, include[2], include[1] == '"')):
                    yield f"{path.relative_to(root)}:{number}: {include[2]}: {reason}"


def main() -> int:
    root = Path(sys.argv[1])
    if not any((root / layer).is_dir() for layer in BELOW):
        print(f"{root} holds none of the layers")
        return 2
    found = list(violations(root))
    for violation in found:
        print(violation)
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
