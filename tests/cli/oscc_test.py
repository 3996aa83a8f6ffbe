"""OSCC's traces as cantools reads them, and what the program tells an OSCC user."""

import csv
import unittest

import cantools
from dbc_test import frames_in, microseconds
from support import ROOT, ProgramTest

# Other people's files, which are kept outside the project.
OSCC_DATA = ROOT.parent / "shared" / "data" / "oscc"
THEIR_DBC = {"oscc_v1_1": "oscc_v1.1.1_kia_soul_petrol.dbc", "oscc_v1_2": "oscc_v1.2.4.dbc"}
THEIR_NAMES = {
    "torque_request": "TORQUE",
    "operator_override": "OVERRIDE",
    "fault_origin_id": "ORIGIN",
}
COMMANDS = {"oscc_v1_1": {"SPOOF_HIGH": 2359, "SPOOF_LOW": 1606}, "oscc_v1_2": {"TORQUE": -0.25}}


def our_column(message, signal):
    """From names such as STEERING_REPORT and steering_report_dtcs."""
    field = signal.lower().removeprefix(message.lower() + "_")
    return f"{message.title().replace('_', '')}.{THEIR_NAMES.get(field, field.upper())}"


class OsccTest(ProgramTest):
    def on(self, platform, *timeline, **changes):
        return self.scenario("a.json", platforms=[platform], timeline=timeline, **changes)

    def trace(self, platform):
        """The frames and the rows of a run in which each message is sent."""
        self.on(
            platform,
            {"at": "12ms", "send": "SteeringEnable"},
            {
                "at": "32ms",
                "send": "SteeringCommand",
                "every": "50ms",
                "signals": COMMANDS[platform],
            },
            {"at": "500ms", "set": {"driver.torque_nm": -9}},
            {"at": "902ms", "send": "SteeringDisable"},
        )
        self.steertwin("run", "a.json")
        files = self.runs()[0]["files"]
        with (self.out / files["signals"]).open() as file:
            return list(frames_in(self.out / files["can_log"])), list(csv.DictReader(file))

    def compare(self, database, platform, column_of):
        """Each frame's values must be those of the next row. Returns the values of each column."""
        frames, rows = self.trace(platform)
        known_ids = {message.frame_id for message in database.messages}
        seen = {}
        for frame in (frame for frame in frames if frame.id in known_ids):
            row = next(row for row in rows if microseconds(row["time_s"]) > frame.time_us)
            message = database.get_message_by_frame_id(frame.id)
            for signal, value in message.decode(frame.data, decode_choices=False).items():
                column = column_of(message.name, signal)
                expected = 0 if column.endswith("RESERVED") else float(row[column])
                # The gateway's first two angles fall before the same row.
                if frame.time_us > 10_000:
                    self.assertAlmostEqual(value, expected, msg=column, delta=1e-6)
                seen.setdefault(column, set()).add(value)
        self.assertEqual(seen["SteeringReport.ENABLED"], {0, 1})
        self.assertEqual(seen["SteeringReport.DTCS"], {0, 2})
        self.assertEqual((seen["FaultReport.ORIGIN"], seen["FaultReport.DTCS"]), ({1}, {2}))
        self.assertEqual(seen["SteeringDisable.MAGIC"], {0xCC05})
        for signal, value in COMMANDS[platform].items():
            self.assertEqual(seen[f"SteeringCommand.{signal}"], {value})
        return seen


class Oscc(OsccTest):
    def test_cantools_decodes_the_log_with_our_dbc(self):
        for platform in COMMANDS:
            with self.subTest(platform):
                text = self.steertwin("dbc", "--platform", platform).stdout
                database = cantools.database.load_string(text, database_format="dbc", strict=True)
                seen = self.compare(database, platform, "{}.{}".format)
                self.assertGreater(max(seen["SteeringAngle.ANGLE"]), 10)
                self.assertIn(22.36, seen["WheelSpeed.RL"])

    def test_a_host_of_the_other_version_is_told_so(self):
        for platform, other, enable in [
            ("oscc_v1_1", "oscc_v1_2", "080#05CC000000000000"),
            ("oscc_v1_2", "oscc_v1_1", "054#05CC000000000000"),
        ]:
            self.on(platform, {"frame": enable})
            self.assertRegex(self.steertwin("run", "a.json").stdout, f"note: .*{other}")

    def test_a_parameter_of_another_platform_gives_a_note(self):
        self.on("oscc_v1_2")
        printed = self.steertwin("run", "a.json", "--set", "firmware.override_torque_nm=3").stdout
        self.assertIn("oscc_v1_2 has no parameter firmware.override_torque_nm", printed)

    def test_a_timeout_that_is_off_and_a_latched_fault_give_notes(self):
        self.on("oscc_v1_2")
        printed = self.steertwin("run", "a.json", "--set", "firmware.command_timeout_ms=250").stdout
        self.assertIn("does nothing while firmware.times_out is 0", printed)
        self.on("oscc_v1_1", {"send": "SteeringEnable"}, {"at": 0.1, "send": "SteeringCommand"})
        self.assertRegex(self.steertwin("run", "a.json").stdout, "note: .*EPAS.*implausible pair")

    def test_what_the_platform_lacks_is_refused(self):
        def loop(**changes):
            law = {"measured": "SteeringAngle.ANGLE", "target": 0, "kp": 1} | changes
            return {"send": "SteeringCommand", "every": "20ms", "signals": {"TORQUE": {"pid": law}}}

        for action, cause in [
            ({"send": "UlcCommand"}, "SteeringEnable"),
            ({"send": "SteeringAngle"}, "the host does not send"),
            ({"send": "SteeringCommand", "signals": {"SPOOF_LOW": 1}}, "TORQUE"),
            ({"send": "SteeringCommand", "signals": {"TORQUE": 1e39}}, "1e+39"),
            ({"fault": "module_hang", "module": "brake"}, "steering"),
            ({"fault": "calibration_lost"}, "unknown fault"),
            ({"set": {"button.LDOK": 1}}, "unknown input"),
            ({"set": {"driver.torque_nm": {"pid": {}}}}, "only a signal of a stream"),
            (loop(measured="steering.angle_deg"), "only what is on the bus"),
            (loop(min=1, max=-1), "min is above its max"),
            (loop(target={"count": 1}), "cannot count"),
        ]:
            with self.subTest(action):
                done = self.steertwin("run", self.on("oscc_v1_2", action), status=2)
                self.assertIn(cause, done.stdout + done.stderr)


@unittest.skipUnless(OSCC_DATA.is_dir(), "OSCC's own DBC files are absent")
class Reference(OsccTest):
    def test_cantools_decodes_the_log_with_the_dbc_files_of_oscc(self):
        for platform, name in THEIR_DBC.items():
            with self.subTest(platform):
                self.compare(cantools.database.load_file(OSCC_DATA / name), platform, our_column)


if __name__ == "__main__":
    unittest.main(defaultTest="Oscc")
