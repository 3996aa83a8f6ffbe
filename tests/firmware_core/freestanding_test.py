"""The built firmware has no variables of its own, and calls for no heap, exception or system."""

import subprocess
import sys

# What any freestanding C environment supplies, and built-ins that become one instruction.
ALLOWED_CALLS = {"memcpy", "memmove", "memset", "memcmp", "sqrtf", "copysignf", "__stack_chk_fail"}
ALLOWED_CALLS |= {"_GLOBAL_OFFSET_TABLE_"}  # no call: the linker makes it for -fPIC
WRITABLE_KINDS = set("bBdDCsSgG")

nm, archive = sys.argv[1:]
listing = subprocess.run([nm, "--portability", archive], capture_output=True, text=True, check=True)
symbols = [line.split()[:2] for line in listing.stdout.splitlines() if not line.endswith(":")]
defined = {name for name, kind in symbols if kind != "U"}
outside = {name for name, kind in symbols if kind == "U"} - defined - ALLOWED_CALLS
variables = {name for name, kind in symbols if kind in WRITABLE_KINDS}

assert any("SteeringModule" in name for name in defined), "this is not the firmware"
assert not outside, f"it calls {sorted(outside)}"
assert not variables, f"it has global state: {sorted(variables)}"
