"""steertwin check, on logs that the simulator writes and that are then spoilt as loggers do."""

import gzip
import json
import os
import random
import subprocess
import unittest

from support import PROGRAM, ROOT, ProgramTest

EPOCH_S = 1_700_000_000
# The sanitizers are too slow for the whole suite.
SHARD = os.environ.get("STEERTWIN_SHARD", "1/1")


def command(at, **signals):
    return {"at": at, "send": "SteeringCommand", "every": "20ms", "signals": {"EN": 1} | signals}


def stop(at):
    return {"at": at, "stop": "SteeringCommand"}


def frames_of(path):
    lines = (line.split() for line in path.read_text().splitlines())
    return [(float(stamp.strip("()")), frame) for stamp, _, frame in lines]


def text_of(frames, origin_s=0, channel="can0"):
    return "".join(f"({origin_s + time_s:.6f}) {channel} {frame}\n" for time_s, frame in frames)


def spoilt(frames, seed):
    """Starts mid-drive, loses frames singly and in a burst, and jitters, in order or not."""
    dice = random.Random(seed)
    jitter_s = dice.choice([0.0005, 0.001, 0.002])
    loss = dice.choice([0.002, 0.01, 0.03])
    kept = frames[dice.randrange(len(frames) // 4) :]
    burst = dice.randrange(len(kept))
    del kept[burst : burst + len(kept) // 30]
    kept = [(t + dice.uniform(-jitter_s, jitter_s), f) for t, f in kept if dice.random() > loss]
    return sorted(kept) if dice.random() < 0.5 else kept


def with_byte(frame, index, change):
    start = 4 + 2 * index
    return f"{frame[:start]}{change(int(frame[start : start + 2], 16)):02X}{frame[start + 2 :]}"


class CheckTest(ProgramTest):
    def record(self, timeline, platform="fca_wk2", duration=3, **members):
        self.scenario(
            "s.json", platforms=[platform], duration=duration, timeline=timeline, **members
        )
        subprocess.run(
            [PROGRAM, "run", "s.json"], cwd=self.folder, capture_output=True, check=False
        )
        return frames_of(self.out / self.runs()[0]["files"]["can_log"])

    def check(self, frames, *arguments, status=0):
        self.write("drive.log", frames if isinstance(frames, str) else text_of(frames))
        self.done = self.steertwin("check", "drive.log", *arguments, status=status)
        return self.runs()[0] if status < 2 else self.done.stderr

    @staticmethod
    def with_status(run, status):
        return {
            c["requirement"] for c in run["checks"] if c["status"] == status and "requirement" in c
        }

    @staticmethod
    def told(run):
        return [(event["event"], event["party"]) for event in run["events"]]


class Events(CheckTest):
    def test_each_disengagement_and_refusal_has_its_cause_and_its_party(self):
        frames = self.record(
            [
                command(0.2),
                stop(0.5),
                command(0.8),
                {"at": 1.0, "update": "SteeringCommand", "signals": {"EN": 0}},
                command(1.2),
                {"at": 1.4, "set": {"driver.torque_nm": 5}},
                {"at": 1.5, "update": "SteeringCommand", "signals": {"EN": 0}},
                command(1.6),
                {"at": 1.8, "set": {"driver.torque_nm": 0}, "over": 0.5},
                command(2.9, CLEAR=1),
                {"at": 3.2, "fault": "vehicle_bus_silent"},
            ],
            duration=4,
        )
        for seed, log in enumerate([frames, [f for n, f in enumerate(frames) if n % 97]]):
            with self.subTest(seed):
                run = self.check(log)
                events = [e for e in run["events"] if e["event"] != "steering engaged"]
                self.assertEqual(
                    [(e["event"][9:], e["party"], e["cause"].split(":")[0]) for e in events],
                    [
                        ("disengaged", "host", "no command for 100 ms"),
                        ("disengaged", "host", "the host sent EN = 0"),
                        ("disengaged", "driver", "driver override"),
                        ("engagement refused", "driver", "driver override"),
                        ("disengaged", "car", "no data from the vehicle's bus"),
                    ],
                )
                self.assertEqual(len(run["events"]) - len(events), 4)

    def test_the_frames_of_an_event_are_the_lines_that_it_names(self):
        frames = self.record([command(0.2), stop(0.51), command(0.65)])
        run = self.check(frames)
        timeout = run["events"][1]
        self.assertIn("the gap was 150.0 ms", timeout["cause"])
        self.assertEqual([f["frame"][:3] for f in timeout["frames"]], ["064", "065", "064"])
        for shown in timeout["frames"]:
            self.assertEqual(frames[shown["line"] - 1], (shown["time_s"], shown["frame"]))
            self.assertIn(shown["frame"], self.done.stdout)
        margin = next(t for t in run["timeouts"] if t["message"] == "SteeringCommand")
        self.assertAlmostEqual(margin["margin_ms"], -50, delta=0.3)
        self.assertEqual(margin["gaps_over"], 1)

    def test_a_module_that_lets_go_unasked_is_to_blame(self):
        frames = [
            (t, with_byte(f, 7, lambda b: b & ~1) if f[:3] == "065" and t > 1 else f)
            for t, f in self.record([command(0.2)])
        ]
        run = self.check(frames, status=1)
        self.assertEqual(self.told(run)[-1], ("steering disengaged", "module"))
        self.assertEqual(self.with_status(run, "failed"), {"STEER-ENGAGE"})
        self.assertIn("<failure", (self.out / "junit.xml").read_text())

    def test_a_silent_module_is_told_from_a_silent_logger(self):
        frames = self.record(
            [command(0.2), {"at": 1, "fault": "module_hang", "module": "steering"}]
        )
        self.assertEqual(self.told(self.check(frames))[-1], ("steering fell silent", "module"))
        frames = self.record([command(0.2), stop(1.2)])
        run = self.check([(t, f) for t, f in frames if not 1 < t < 2])
        self.assertEqual(self.told(run)[-1], ("steering disengaged", "unknown"))

    def test_a_trip_of_the_watchdog_is_traced_to_the_count(self):
        self.steertwin("run", str(ROOT / "scenarios/watchdog/three-dropped-frames.json"))
        run = self.check(frames_of(self.out / self.runs()[0]["files"]["can_log"]))
        event = next(e for e in run["events"] if e["event"] == "steering disengaged")
        self.assertEqual(event["party"], "host")
        self.assertIn("COUNT", event["cause"])

    def test_periods_jitter_and_losses_are_measured(self):
        frames = self.record([command(0.2) | {"every": "50ms"}], duration=10)
        dice = random.Random(1)
        reports = [f for f in frames if f[1][:3] == "065"]
        frames = [f for f in frames if f not in reports[100:102]]
        run = self.check([(t + dice.uniform(0, 0.001) * (f[:3] == "064"), f) for t, f in frames])
        messages = {message["name"]: message for message in run["messages"]}
        self.assertAlmostEqual(messages["SteeringCommand"]["period_ms"], 50, delta=0.02)
        self.assertAlmostEqual(messages["SteeringCommand"]["jitter_ms"], 6**-0.5, delta=0.1)
        self.assertAlmostEqual(messages["SteeringReport"]["period_ms"], 20, delta=0.01)
        self.assertEqual(messages["SteeringReport"]["missing"], 2)
        self.assertAlmostEqual(run["timeouts"][0]["margin_ms"], 49, delta=0.5)


class Verdicts(CheckTest):
    def test_no_log_of_a_sound_module_fails_however_it_is_spoilt(self):
        self.steertwin("run", str(ROOT / "scenarios"), "--shard", SHARD, "--out", "suite")
        runs = json.loads((self.folder / "suite/results.json").read_text())["runs"]
        sound = [r for r in runs if not any("as intended" in c["message"] for c in r["checks"])]
        for seed, run in enumerate(run for run in sound if run["duration_s"] <= 10):
            frames = frames_of(self.folder / "suite" / run["files"]["can_log"])
            arguments = ["--platform", run["platform"]]
            if "disable-allowed" in run["scenario"]:
                arguments += ["--set", "watchdog.trips_on_disable=0"]
            with self.subTest(run["scenario"], platform=run["platform"]):
                self.check(frames, *arguments)
                self.check(text_of(spoilt(frames, seed), EPOCH_S), *arguments)

    def test_documented_faults_fail_even_in_a_spoilt_log(self):
        pauses = [step for n in range(8) for step in (command(n + 0.2), stop(n + 0.6))]
        lean = [command(0.2), {"at": 1, "set": {"driver.torque_nm": 4.5}, "over": 2}]
        for requirement, name, value, timeline in [
            ("STEER-TIMEOUT", "command_timeout_ms", 200, pauses),
            ("STEER-TIMEOUT", "command_timeout_ms", 60, pauses),
            ("STEER-OVERRIDE", "override_torque_nm", 5.5, lean),
            ("REPORT-PERIOD", "report_period_ms", 25, pauses),
            ("REPORT-PERIOD", "report_period_ms", 40, pauses),
        ]:
            frames = self.record(timeline, duration=8, parameters={f"firmware.{name}": value})
            for seed in range(3):
                with self.subTest(name, value=value, seed=seed):
                    log = text_of(spoilt(frames, seed), EPOCH_S) if seed else frames
                    run = self.check(log, status=1)
                    self.assertEqual(self.with_status(run, "failed"), {requirement})

    def test_the_tolerances_and_the_threshold_are_settable(self):
        gaps = [command(0.2) | {"every": "108ms"}]
        frames = self.record(gaps, parameters={"firmware.command_timeout_ms": 110})
        self.assertEqual(self.check(frames, status=1)["log"]["jitter_ms"], 0.5)
        self.assertEqual(self.check(frames, "--jitter-ms", "5")["log"]["jitter_ms"], 5)
        self.check(frames, "--drift-ppm", "80000")

        lean = [command(0.2), {"at": 1, "set": {"driver.torque_nm": 4.5}, "over": 1.5}]
        frames = self.record(lean, parameters={"firmware.override_torque_nm": 5.5})
        self.check(frames, status=1)
        self.assertIn("--set firmware.override_torque_nm", self.done.stdout)
        self.check(frames, "--set", "firmware.override_torque_nm=5.5")

        del frames[next(n for n, (t, f) in enumerate(frames) if t > 0.5 and f[:3] == "06A")]
        run = self.check(
            frames, "--set", "firmware.override_torque_nm=5.5", "--lost-frames", "0", status=1
        )
        self.assertEqual(self.with_status(run, "failed"), {"REPORT-PERIOD"})

    def test_a_departure_from_our_own_reading_is_a_note(self):
        frames = self.record([command(0.2, SCMD=10)])
        run = self.check(
            [(t, with_byte(f, 2, lambda b: 7) if f[:3] == "065" else f) for t, f in frames]
        )
        self.assertEqual(self.with_status(run, "note"), {"STEER-RANGE"})

    def test_what_never_happened_is_not_passed(self):
        run = self.check(self.record([command(0.2)]))
        listed = self.steertwin("list", "requirements").stdout
        idle = self.with_status(run, "not_exercised")
        self.assertLessEqual({"STEER-TIMEOUT", "STEER-OVERRIDE", "STEER-CHIME", "WDC-COUNT"}, idle)
        self.assertEqual(
            self.with_status(run, "passed"), {"STEER-ENGAGE", "REPORT-PERIOD", "REPORT-LICENSE"}
        )
        ids = {line.split()[0] for line in listed.splitlines() if "-" in line.split(" ")[0]}
        self.assertEqual({c["requirement"] for c in run["checks"]}, ids)

    def test_a_logger_that_omits_the_hosts_frames_blames_nobody(self):
        frames = [(t, f) for t, f in self.record([command(0.2), stop(2)]) if f[:3] != "064"]
        run = self.check(frames)
        self.assertIn("no frame of the host's", self.done.stdout)
        self.assertEqual({party for _, party in self.told(run)}, {"unknown"})


class Oscc(CheckTest):
    @staticmethod
    def released(timeout_s):
        """As oscc_v1_1 is released: fast reports, a late timeout, and repeated fault reports."""
        trip_s = 1 + timeout_s
        frames = [(0.1, "054#05CC000000000000")]
        frames += [(0.1 + n * 0.05 + 0.001, "064#05CC000800080000") for n in range(19)]
        frames += [(trip_s + n * 0.2, "099#05CC010000000000") for n in range(3)]
        for time_s in (n * 0.016384 for n in range(200)):
            frames.append((time_s, f"065#05CC{0.1 < time_s < trip_s:02X}00005A5A5A"))
        return sorted(frames)

    def test_the_released_firmwares_departures_are_notes(self):
        run = self.check(self.released(0.39))
        self.assertEqual(run["platform"], "oscc_v1_1")
        self.assertEqual(
            self.with_status(run, "note"), {"OSCC-REPORT", "OSCC-TIMEOUT", "OSCC-FAULT-ONCE"}
        )
        self.assertEqual(
            self.told(run), [("steering engaged", "host"), ("steering disengaged", "host")]
        )

    def test_a_module_that_stays_on_fails(self):
        self.assertEqual(
            self.with_status(self.check(self.released(1), status=1), "failed"), {"OSCC-TIMEOUT"}
        )
        frames = sorted([*self.released(0.3), (0.5, "055#05CC000000000000")])
        self.assertEqual(self.with_status(self.check(frames, status=1), "failed"), {"OSCC-ENABLE"})


class Input(CheckTest):
    def test_the_platform_and_the_channel_are_told_from_the_frames(self):
        for platform in ["fca_wk2", "ford_u6", "oscc_v1_1", "oscc_v1_2"]:
            frames = self.record([], platform)
            foreign = [(t, f"{n % 2 + 0x64:03X}#{n:016X}") for n, (t, _) in enumerate(frames)]
            log = text_of(foreign, EPOCH_S, "body") + text_of(frames, EPOCH_S, "kit")
            run = self.check(log + f"({EPOCH_S}.5) kit 1FFFFFFF#00\n({EPOCH_S}.6) kit 7DF##100\n")
            self.assertEqual((run["platform"], run["log"]["channel"]), (platform, "kit"))
            self.assertEqual(run["log"]["frames_judged"], len(frames))
            self.assertIn("1 CAN FD frame", self.done.stdout)

    def test_a_log_with_nothing_to_judge_is_an_input_error(self):
        frames = self.record([command(0.2)])
        no_version = [(t, f) for t, f in frames if f[:3] != "07F"]
        for log, arguments, cause in [
            ([(0, "123#00"), (1, "076#0000000000000000")], [], "no steering command or report"),
            (frames, ["--platform", "oscc_v1_1"], "looks like a log of fca_wk2"),
            (frames, ["--platform", "ford_u6"], "is of fca_wk2, not of ford_u6"),
            (frames, ["--channel", "can9"], "but only can0"),
            (frames, ["--jitter-ms", "much"], "--jitter-ms"),
            (frames, ["--lost-frames", "1.5"], "whole number"),
            ([f for f in frames if f[1][:3] != "065"], [], "no module to judge"),
            (no_version, [], "Give --platform"),
            (
                "  can0  065   [8]  00 00 00 00 00 00 00 80\n",
                ["--platform", "fca_wk2"],
                "no time stamps",
            ),
        ]:
            with self.subTest(cause):
                self.assertIn(cause, self.check(log, *arguments, status=2))
        self.check(no_version, "--platform", "fca_wk2")

    def test_every_form_of_a_log_gives_the_same_findings(self):
        text = text_of(self.record([command(0.2), stop(1)]), EPOCH_S)
        plain = self.check(text)
        self.steertwin("convert", "drive.log", "drive.asc")
        self.steertwin("check", "drive.asc")
        self.assertEqual(self.runs()[0]["digest"], plain["digest"])
        subprocess.run(
            [PROGRAM, "check", "-"],
            cwd=self.folder,
            input=gzip.compress(text.encode()),
            capture_output=True,
            check=True,
        )
        self.assertEqual(self.runs()[0]["events"], plain["events"])

    def test_two_logs_joined_end_to_end_are_judged_in_turn(self):
        frames = self.record([command(0.2), stop(1)])
        run = self.check(frames + frames)
        self.assertEqual([name for name, _ in self.told(run)].count("steering disengaged"), 2)
        self.assertIn("step back 1 time", self.done.stdout)

    def test_a_log_in_the_output_folder_survives_and_stays_ours(self):
        self.record([command(0.2)])
        log = self.out / self.runs()[0]["files"]["can_log"]
        self.steertwin("check", str(log))
        self.assertTrue(log.exists())
        self.steertwin("run", "s.json")


if __name__ == "__main__":
    unittest.main()
