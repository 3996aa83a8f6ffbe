"""The replay must itself be able to fail."""

import struct
import unittest

from support import record, replay

SCENARIO = "scenarios/timeout/clock-wrap.json"
LAST_TICK = 3999
END_RECORD_BYTES = 8
# The outputs that every tick ends with, and their sizes.
LAST_OUTPUTS = {
    "nap_ticks": 4,
    "dac[0]": 2,
    "dac[1]": 2,
    "relay_closed": 1,
    "chime": 1,
    "alert_lamp": 1,
    "airbag_lamp": 1,
    "turn_signal": 1,
}


def with_bit_flipped(recording, offset):
    changed = bytearray(recording)
    changed[offset] ^= 1
    return changed


class Mismatch(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.recording = record("fca_wk2", [SCENARIO])

    def assert_fails(self, outcome, status, text):
        self.assertEqual(outcome[0], status, outcome[1])
        self.assertIn(text, outcome[1])

    def test_one_bit_of_any_pin(self):
        offset = -END_RECORD_BYTES - sum(LAST_OUTPUTS.values())
        for field, size in LAST_OUTPUTS.items():
            with self.subTest(field):
                outcome = replay(with_bit_flipped(self.recording, offset))
                self.assert_fails(outcome, 1, f"{SCENARIO}, tick {LAST_TICK}: {field} is ")
            offset += size

    def test_one_bit_of_a_frame(self):
        report_header = struct.pack("<I??B", 0x065, False, False, 8)
        last_byte = self.recording.index(report_header) + len(report_header) + 7
        outcome = replay(with_bit_flipped(self.recording, last_byte))
        self.assert_fails(outcome, 1, f"{SCENARIO}, tick 3: frame.payload is ")

    def test_a_firmware_that_times_out_a_tick_late(self):
        # The command timeout is the first number of the configuration.
        late = self.recording.replace(struct.pack("<f", 100), struct.pack("<f", 101), 1)
        text = f"{SCENARIO}, tick 1040: number of events is 0x0, but on the host 0x1"
        self.assert_fails(replay(late), 1, text)

    def test_a_bad_recording_is_no_pass(self):
        self.assert_fails(replay(None), 2, "cannot open recording")
        self.assert_fails(replay(self.recording[:-END_RECORD_BYTES]), 2, "is cut short")
        self.assert_fails(replay(self.recording[-END_RECORD_BYTES:]), 2, "lacks ticks")
        self.assert_fails(replay(b"something else"), 2, "not a recording")

    def test_a_timer_that_cannot_count_instructions_is_noticed(self):
        outcome = replay(self.recording, timing=["-icount", "shift=0"])
        self.assert_fails(outcome, 2, "cannot count instructions")


if __name__ == "__main__":
    unittest.main()
