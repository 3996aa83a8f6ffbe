"""Prints the instructions of the benchmarks that are named, such as tick/fca_wk2/ulc, as JSON."""

import json
import struct
import sys

from support import ROOT, record, replay

# A record of RecordKind::meter_servo, with one byte that says yes.
METER_SERVO = struct.pack("<HH?", 7, 1, True)
SUFFIXES = {"tick": "", "servo": " of the servo"}


def figures_of(platform, mode):
    scenarios = [str(path) for path in (ROOT / "benchmarks/modes").glob(f"{mode}.*")]
    status, text = replay(METER_SERVO + record(platform, scenarios))
    assert status == 0, text
    return dict(line.split(": ", 1) for line in text.splitlines())


def main():
    counts, figures = {}, {}
    for name in sys.argv[1:]:
        code, platform, mode = name.split("/")
        if (platform, mode) not in figures:
            figures[platform, mode] = figures_of(platform, mode)
        keys = [f"{which} instructions{SUFFIXES[code]}" for which in ("mean", "worst")]
        counts[name] = [int(figures[platform, mode][key]) for key in keys]
    print(json.dumps(counts))


if __name__ == "__main__":
    main()
