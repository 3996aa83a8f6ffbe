"""`steertwin serve`, driven by python-can. No test depends on how fast the machine is."""

import os
import pty
import signal
import socket
import subprocess
import unittest

import can
import cantools
from support import PROGRAM, ProgramTest

PATIENCE_S = 30
REPORT_ID = 0x65


class ServeTest(ProgramTest):
    def setUp(self):
        super().setUp()
        self.dbc = cantools.database.load_string(
            self.steertwin("dbc", "--platform", "fca_wk2").stdout
        )
        self.command = can.Message(
            arbitration_id=0x64, is_extended_id=False, data=bytes.fromhex("2C01010000000000")
        )

    def serve(self, *arguments):
        """Returns where each link is."""
        self.server = subprocess.Popen(
            [PROGRAM, "serve", *arguments], cwd=self.folder, stdout=subprocess.PIPE, text=True
        )
        self.enterContext(self.server)
        self.addCleanup(self.server.kill)
        links = []
        while " on " in (line := self.server.stdout.readline()):
            links.append(line.split()[-1])
        self.assertIn("is running", line)
        return links

    def end(self, how=signal.SIGINT):
        self.server.send_signal(how)
        printed = self.server.stdout.read()
        self.assertEqual(self.server.wait(PATIENCE_S), 0, printed)
        return printed

    def socketcand(self, address):
        host, port = address.split(":")
        bus = can.Bus("can0", "socketcand", host=host, port=int(port), tcp_tune=True)
        return self.enterContext(bus)

    def slcan(self, path):
        return can.Bus(path, "slcan", bitrate=500_000, sleep_after_open=0)

    def wait_for(self, bus, is_wanted, steering=False):
        """While steering, it answers each report with a command."""
        for _ in range(PATIENCE_S * 600):
            message = bus.recv(PATIENCE_S)
            self.assertNotEqual(message.arbitration_id, 0x64, "its own frame came back")
            if message.arbitration_id == REPORT_ID:
                if is_wanted(self.dbc.decode_message(REPORT_ID, message.data, False)):
                    return
                if steering:
                    bus.send(self.command)
        self.fail("the report never came")

    def steer_and_fall_silent(self, bus):
        self.wait_for(bus, lambda r: r["EN"] and abs(r["ANGLE"] - 30) < 1, steering=True)
        self.wait_for(bus, lambda r: r["TMOUT"] and not r["EN"])

    def assert_replays(self):
        [live] = self.runs()
        frames = (self.out / live["files"]["can_log"]).read_bytes()
        self.steertwin("run", live["scenario"], "--out", self.out / "replayed")
        self.out /= "replayed"
        [replay] = self.runs()
        self.assertEqual((self.out / replay["files"]["can_log"]).read_bytes(), frames)
        for key in ["digest", "checks", "events", "duration_s"]:
            self.assertEqual(replay[key], live[key])


class Clients(ServeTest):
    def test_python_can_steers_over_socketcand(self):
        [address] = self.serve("--platform", "fca_wk2", "--socketcand", "0")
        self.assertRegex(address, r"^127\.0\.0\.1:\d+$")
        self.steer_and_fall_silent(self.socketcand(address))
        self.assertRegex(self.end(), r"socketcand [\d.:]+: sent \d+ frames, received \d+\n")
        self.assertEqual(self.runs()[0]["events"][-1]["cause"], "no command for 100 ms")
        self.assertTrue((self.out / "index.html").exists())
        self.assert_replays()

    def test_python_can_steers_over_slcan_and_may_come_back(self):
        [path] = self.serve("--platform", "fca_wk2", "--slcan")
        for _ in range(2):
            with self.slcan(path) as bus:
                self.steer_and_fall_silent(bus)
        self.assertNotIn("bad message", self.end(signal.SIGTERM))
        self.assert_replays()

    def test_clients_of_both_kinds_hear_each_other(self):
        address, path = self.serve("--platform", "fca_wk2", "--socketcand", "0", "--slcan")
        over_tcp = self.socketcand(address)
        with self.slcan(path) as over_pty:
            over_pty.recv(PATIENCE_S)
            for sender, hearer in [(over_tcp, over_pty), (over_pty, over_tcp)]:
                hearer.set_filters([{"can_id": 0x1234567, "can_mask": 0x1FFFFFFF}])
                for data in [b"", b"\x80\x00\xff"]:
                    sender.send(can.Message(arbitration_id=0x1234567, data=data))
                    heard = hearer.recv(PATIENCE_S)
                    self.assertEqual((heard.is_extended_id, heard.data), (True, data))
        self.end()

    def test_bad_clients_cost_only_themselves(self):
        [address] = self.serve("--platform", "fca_wk2", "--socketcand", "0")
        port = int(address.split(":")[1])
        for words in [b"\xff<>" * 500, b"< send 700 0 >" * 3000, b"< send 00000064 0 >< se"]:
            with socket.create_connection(("127.0.0.1", port)) as link:
                link.sendall(b"< open can0 >< rawmode >" + words + b"< echo >")
                heard = b""
                while b"< echo >" not in heard:
                    heard += link.recv(4096)
        self.steer_and_fall_silent(self.socketcand(address))
        printed = self.end()
        self.assertIn("more dropped: too fast", printed)
        self.assertIn("1 had an extended id", printed)
        self.assertIn("1000 bad messages", printed)
        self.assert_replays()


class Scenarios(ServeTest):
    def test_a_driver_takes_the_wheel_from_a_client_and_the_replay_needs_no_options(self):
        grab = {"at": 1, "set": {"driver.torque_nm": "$grab_nm"}, "over": 0.5}
        self.scenario("grab.json", duration="1h", variables={"grab_nm": 0}, timeline=[grab])
        self.write("p.json", '{"vehicle.mass_kg": 2600}')
        options = "--platform ford_u6 --seed 7 --set grab_nm=4 --parameters p.json --socketcand 0"
        [address] = self.serve("grab.json", *options.split(), "--set", "servo.friction_nm=2")
        self.wait_for(self.socketcand(address), lambda report: report["OVERRIDE"], steering=True)
        self.end()
        self.assert_replays()

    def test_it_ends_with_its_duration_and_keeps_every_replay(self):
        for _ in range(2):
            self.steertwin("serve", "--platform", "oscc_v1_2", "--slcan", "--duration", "50ms")
        self.assertEqual(self.runs()[0]["duration_s"], 0.05)
        self.assertEqual(
            {p.name for p in self.out.glob("replay*.json")}, {"replay.json", "replay-2.json"}
        )
        self.assert_replays()

    def test_a_terminal_gets_a_status_line(self):
        self.scenario("a.json", platforms=["fca_wk2"], duration="1.2s")
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        command = [PROGRAM, "serve", "a.json", "--slcan"]
        environment = os.environ | {"TERM": "xterm"}
        with subprocess.Popen(
            command, cwd=self.folder, stdout=theirs, stderr=theirs, env=environment
        ):
            os.close(theirs)
            shown = b""
            while b"replay it" not in shown:
                shown += os.read(ours, 4096)
        self.assertRegex(shown, rb"(29|30)\.\d deg +10\.0 m/s +ENGAGED")
        self.assertRegex(shown, rb"off +0 clients +steering disengaged: no command for 100 ms")


class Refusals(ServeTest):
    def refusal(self, *arguments):
        stderr = self.steertwin("serve", "--duration", "10ms", *arguments, status=2).stderr
        self.assertFalse(self.out.exists())
        return stderr

    def test_each_names_its_cause(self):
        jeep = ["--platform", "fca_wk2"]
        self.assertIn("needs --platform", self.refusal())
        self.assertIn("choose one with --platform", self.refusal(self.scenario("a.json")))
        self.assertIn("expected a port", self.refusal(*jeep, "--socketcand", "70000"))
        self.assertIn("expected an IP address", self.refusal(*jeep, "--listen", "here"))
        with socket.create_server(("127.0.0.1", 0)) as taken:
            port = str(taken.getsockname()[1])
            self.assertIn("already in use", self.refusal(*jeep, "--socketcand", port))

    def test_socketcan_that_is_not_there(self):
        try:
            socket.socket(socket.AF_CAN, socket.SOCK_RAW, socket.CAN_RAW).close()
            cause = "cannot use it as a CAN interface"
        except OSError:
            cause = "this kernel has no SocketCAN"
        self.assertIn(cause, self.refusal("--platform", "fca_wk2", "--socketcan", "absent9"))


if __name__ == "__main__":
    unittest.main()
