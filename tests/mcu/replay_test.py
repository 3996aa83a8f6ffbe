"""On a Cortex-M4F the steering module gives the host's outputs, and keeps within its budget."""

import unittest
from concurrent.futures import ThreadPoolExecutor

import board_image
from support import PLATFORMS, record, replay

FLASH_BYTES = 48 * 1024
RAM_BYTES = 4 * 1024
TICK_INSTRUCTIONS = 5000

OSCC_MAGIC = 0xCC05
# A command's id and payload, and then the id of the report that shows it, and how it does.
ECHO_OF_SCMD = (0x064, 300), 0x065, lambda payload: payload >> 16 & 0x7FFF == 300
EXCHANGES = {
    "fca_wk2": ECHO_OF_SCMD,
    "ford_u6": ECHO_OF_SCMD,
    "oscc_v1_1": ((0x054, OSCC_MAGIC), 0x065, lambda payload: payload >> 16 & 1),
    "oscc_v1_2": ((0x080, OSCC_MAGIC), 0x083, lambda payload: payload >> 16 & 1),
}


def replayed(platform, folder, crowded=False):
    status, text = replay(record(platform, [folder], crowded))
    assert status == 0, text
    return dict(line.split(": ", 1) for line in text.splitlines())


def measure(platform):
    shipped = replayed(platform, "scenarios")
    crowded = replayed(platform, "tests/mcu", crowded=True)
    worst = max(shipped, crowded, key=lambda figures: int(figures["worst instructions"]))

    command, report_id, shows = EXCHANGES[platform]
    start_up_stack_bytes = board_image.run_until(
        platform, command, lambda frame_id, payload: frame_id == report_id and shows(payload)
    )
    tick_stack_bytes = max(int(run["stack bytes"]) for run in (shipped, crowded))
    stack_bytes = max(
        start_up_stack_bytes, board_image.main_loop_stack_bytes(platform) + tick_stack_bytes
    )
    sizes = board_image.sizes_of(platform)
    return {
        "ticks of scenarios": int(shipped["ticks"]),
        "flash bytes": sizes.flash_bytes,
        "static bytes": sizes.static_bytes,
        "stack bytes": stack_bytes,
        "RAM bytes": sizes.static_bytes + stack_bytes,
        "mean instructions": int(shipped["mean instructions"]),
        "worst instructions in scenarios": int(shipped["worst instructions"]),
        "worst instructions": int(worst["worst instructions"]),
        "worst tick": worst["worst tick"],
    }


class Replay(unittest.TestCase):
    def test_each_platform(self):
        with ThreadPoolExecutor() as pool:
            measurements = {platform: pool.submit(measure, platform) for platform in PLATFORMS}
        for platform, measurement in measurements.items():
            with self.subTest(platform):
                figures = measurement.result()
                print(platform, *(f"  {name}: {figures[name]}" for name in figures), sep="\n")
                self.assertLessEqual(figures["flash bytes"], FLASH_BYTES)
                self.assertLessEqual(figures["RAM bytes"], RAM_BYTES)
                self.assertLessEqual(figures["worst instructions"], TICK_INSTRUCTIONS)


if __name__ == "__main__":
    unittest.main()
