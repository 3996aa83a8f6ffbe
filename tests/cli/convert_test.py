"""Conversion of logs, against what python-can and tshark read and write."""

import gzip
import json
import os
import random
import re
import resource
import signal
import subprocess
import time
import unittest
from pathlib import Path

import can
from support import PROGRAM, ROOT, ProgramTest

REFERENCE = ROOT.parent / "shared/data/can-logs"
START_S = 1709648130
LINE = "(1709648130.251000) can0 064#2C01010000000000\n"


def random_messages(count=500):
    draw = random.Random(1)
    for index in range(count):
        extended, remote, size = draw.random() < 0.4, draw.random() < 0.1, draw.randrange(9)
        yield can.Message(
            timestamp=START_S + (index * 1700 + draw.randrange(1000) * bool(index)) / 1e6,
            channel=draw.randrange(3),
            is_rx=draw.random() < 0.7,
            arbitration_id=draw.getrandbits(draw.choice([8, 29]) if extended else 11),
            is_extended_id=extended,
            is_remote_frame=remote,
            dlc=size,
            data=None if remote else draw.randbytes(size),
        )


def candump_of(messages):
    def line(message):
        name = f"{message.arbitration_id:0{8 if message.is_extended_id else 3}X}"
        remote = f"R{message.dlc or ''}"
        content = remote if message.is_remote_frame else message.data.hex().upper()
        channel = can.util.channel2int(message.channel)
        flag = "" if message.is_rx else " T"
        return f"({message.timestamp:017.6f}) can{channel} {name}#{content}{flag}"

    return [line(message) for message in messages]


class ConvertTest(ProgramTest):
    def setUp(self):
        super().setUp()
        self.messages = list(random_messages())
        self.lines = candump_of(self.messages)
        self.write("in.log", "\n".join(self.lines) + "\n")

    def convert(self, source, target, status=0):
        return self.steertwin("convert", source, target, status=status)

    def lines_of(self, name):
        return (self.folder / name).read_text().splitlines()


class OtherTools(ConvertTest):
    def test_python_can_reads_our_candump_and_asc(self):
        self.convert("in.log", "out.asc")
        self.convert("out.asc", "out.log")
        with can.ASCReader(self.folder / "out.asc", relative_timestamp=False) as reader:
            self.assertEqual(candump_of(reader), self.lines)
        with can.CanutilsLogReader(self.folder / "out.log") as reader:
            self.assertEqual(candump_of(reader), self.lines)

    def test_tshark_reads_our_pcap(self):
        self.convert("in.log", "out.pcap")
        fields = "frame.time_epoch can.id can.flags.xtd can.flags.rtr can.len data.data"
        rows = subprocess.run(
            ["tshark", "-r", self.folder / "out.pcap", "-T", "fields"]
            + [f"-e{field}" for field in fields.split()],
            capture_output=True,
            text=True,
            check=True,
        ).stdout.splitlines()
        for row, message in zip(rows, self.messages, strict=True):
            time_s, name, extended, remote, size, data = row.split("\t")
            self.assertEqual(time_s, f"{message.timestamp:.6f}000")
            self.assertEqual((int(name, 0), int(size)), (message.arbitration_id, message.dlc))
            self.assertEqual(extended in ("1", "True"), message.is_extended_id)
            self.assertEqual(remote in ("1", "True"), message.is_remote_frame)
            if not message.is_remote_frame:
                self.assertEqual(data, message.data.hex())

    def test_we_read_what_python_can_writes(self):
        # Its candump and TRC writers do not keep a remote frame whole.
        messages = [message for message in self.messages if not message.is_remote_frame]
        for name in ["a.log", "a.asc", "a.asc.gz", "a.blf", "a.trc"]:
            with self.subTest(name):
                with can.Logger(self.folder / name) as writer:
                    for message in messages:
                        writer.on_message_received(message)
                self.assertNotIn("passed over", self.convert(name, "out.log").stdout)
                with can.CanutilsLogReader(self.folder / "out.log") as reader:
                    for ours, theirs in zip(reader, messages, strict=True):
                        ours.channel = can.util.channel2int(ours.channel)
                        self.assertTrue(ours.equals(theirs, timestamp_delta=2e-6), (ours, theirs))


class Notes(ConvertTest):
    def test_it_says_what_it_passed_over_and_what_it_could_not_carry(self):
        self.write(
            "in.log",
            "(1709648130.0000004) can0 064#\n(1709648130.1) can0 064##1\nhello \x9b\n"
            "(1709648129.9) vcan0 065#01 T\n(1709648130.2) can0 06",
        )
        read = [
            "note: passed over 1 CAN FD frame at line 2",
            "note: passed over 1 unreadable line at line 3: "
            'expected a channel and a frame, found "hello \ufffd\ufffd"',
            "note: the log is cut off at line 5, and was read up to there",
        ]
        self.assertEqual(
            self.convert("in.log", "OUT.ASC").stdout.splitlines(),
            [
                "2 frames on 2 channels: in.log (candump) -> OUT.ASC (Vector ASC)",
                *read,
                "note: channel can0 is now 1, vcan0 is now 2",
                "note: rounded 1 stamp to the microsecond",
                "note: ASC has no time before its start, so 1 stamp moved up to it",
            ],
        )
        self.assertEqual(
            self.convert("in.log", "out.pcap").stdout.splitlines()[1:],
            [
                *read,
                "note: pcap has no channels, so the 2 are merged",
                "note: pcap has no directions, so 1 sent frame lost that mark",
            ],
        )

    def test_a_log_without_stamps_is_at_time_zero(self):
        self.write("in.txt", "  {}%s  064   [1]  2C\n")
        self.assertIn("no time stamps", self.convert("in.txt", "out.log").stdout)
        self.assertEqual(self.lines_of("out.log"), ["(0000000000.000000) {}%s 064#2C"])


class Output(ConvertTest):
    def setUp(self):
        super().setUp()
        self.old = self.write("out.log", "old\n")

    def assert_untouched(self):
        self.assertEqual(self.old.read_text(), "old\n")
        self.assertEqual(list(self.folder.glob(".*")), [])

    def start_on_a_pipe(self):
        process = subprocess.Popen(
            [PROGRAM, "convert", "-", "out.log"],
            cwd=self.folder,
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
        )
        self.enterContext(process)
        # This is more than a pipe holds, so the program is under way when the write returns.
        process.stdin.write(LINE.encode() * 20_000)
        return process

    def test_a_failure_names_its_cause_and_leaves_the_output(self):
        packed = gzip.compress(LINE.encode() * 20_000)
        (self.folder / "damaged.gz").write_bytes(packed[:-8] + bytes(8))
        self.write("fd.log", "(1.0) can0 064##100\n")
        (self.folder / "link.log").symlink_to("out.log")
        (self.folder / "folder.log").mkdir()
        for source, target, cause in [
            ("absent.log", "out.log", "absent.log: cannot read it: No such file"),
            ("damaged.gz", "out.log", "damaged.gz: its compressed data is damaged"),
            ("fd.log", "out.log", "fd.log: it is candump, but has no classic CAN frame"),
            ("link.log", "out.log", "out.log: it is the input too"),
            ("in.log", "out.blf", "out.blf: its suffix picks the format"),
            ("in.log", "absent/out.log", "absent/out.log: cannot write it: No such file"),
            ("in.log", "folder.log", "folder.log: cannot write it: it is not a regular file"),
        ]:
            with self.subTest(cause):
                self.assertIn(cause, self.convert(source, target, status=2).stderr)
                self.assert_untouched()

    def test_a_failed_write_leaves_the_output(self):
        done = subprocess.run(
            [PROGRAM, "convert", "in.log", "out.log"],
            cwd=self.folder,
            capture_output=True,
            text=True,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000)),
        )
        self.assertEqual(done.returncode, 2)
        self.assertIn("out.log: cannot write it: File too large", done.stderr)
        self.assert_untouched()

    def test_an_interruption_leaves_the_output(self):
        process = self.start_on_a_pipe()
        process.stdin.flush()
        self.assertEqual(len(list(self.folder.glob(".*"))), 1)
        process.terminate()
        self.assertEqual(process.wait(), -signal.SIGTERM)
        self.assert_untouched()

    def test_replacing_keeps_a_link_and_the_permissions(self):
        self.old.chmod(0o640)
        (self.folder / "link.log").symlink_to("out.log")
        self.convert("in.log", "link.log")
        self.assertEqual(self.lines_of("out.log"), self.lines)
        self.assertEqual(self.old.stat().st_mode & 0o777, 0o640)

    def test_memory_does_not_grow_with_the_log(self):
        process = self.start_on_a_pipe()

        def peak_kib():
            status = Path(f"/proc/{process.pid}/status").read_text()
            return int(re.search(r"VmHWM:\s*(\d+)", status)[1])

        before_kib = peak_kib()
        process.stdin.write(LINE.encode() * 180_000)
        self.assertLess(peak_kib() - before_kib, 1024)
        process.stdin.close()
        self.assertEqual(process.wait(), 0)
        self.assertEqual(self.old.stat().st_size, len(LINE) * 200_000)


@unittest.skipUnless(REFERENCE.is_dir(), "no reference logs")
class Reference(ConvertTest):
    def test_every_file_is_read_or_refused_by_name(self):
        for path in sorted(REFERENCE.glob("*/*.*")):
            with self.subTest(path.name):
                done = subprocess.run(
                    [PROGRAM, "convert", path, self.folder / "out.log"],
                    capture_output=True,
                    text=True,
                )
                if done.returncode != 0:
                    refusals = {"LICENSE": "not a CAN log", "CarBusAnalyzer": "is a CarBusAnalyzer"}
                    self.assertIn(refusals.get(path.stem, "no classic CAN frame"), done.stderr)
                # Two of cantools' files have bad lines on purpose.
                spoilt = path.name in ("candump.txt", "candump_log.txt")
                self.assertEqual("unreadable" in done.stdout, spoilt)
                self.assertNotIn("cut off", done.stdout)

    def test_the_frames_are_those_that_python_can_reads(self):
        def content(messages):
            return [(one.arbitration_id, one.is_remote_frame, one.data) for one in messages]

        summaries = json.loads((REFERENCE / "expected.json").read_text())
        # It takes every CANFD line as CAN FD, whatever its flags, and 64 bytes as a classic frame.
        for disputed in ["logfile.asc", "test_CanFdRemoteMessage.asc", "single_frame.asc"]:
            del summaries[f"python-can/{disputed}"]
        for name, summary in summaries.items():
            with self.subTest(name), can.LogReader(REFERENCE / name) as reader:
                theirs = [one for one in reader if not one.is_fd and not one.is_error_frame]
                self.convert(REFERENCE / name, "out.log", status=0 if theirs else 2)
                if not theirs:
                    continue
                ours = list(can.LogReader(self.folder / "out.log"))
                self.assertEqual(content(ours), content(theirs))
                if len(ours) == summary["frames"]:
                    span_s = ours[-1].timestamp - ours[0].timestamp
                    self.assertAlmostEqual(span_s, summary["span_s"], delta=1e-6)


if __name__ == "__main__":
    # A date in a log has no zone. We take it as UTC, and python-can as local time.
    os.environ["TZ"] = "UTC"
    time.tzset()
    unittest.main(defaultTest=["OtherTools", "Notes", "Output"])
