import threading
import unittest

import can

from steertwin import InputError
from steertwin.bus import Bus

REPORTS = [{"can_id": 0x65, "can_mask": 0x7FF}]
NOTHING = [{"can_id": 0x7FF, "can_mask": 0x7FF}]


def command(angle_deg=30):
    data = (10 * angle_deg).to_bytes(2, "little", signed=True) + b"\1\0\0\0\0\0"
    return can.Message(arbitration_id=0x64, is_extended_id=False, data=data)


class BusTest(unittest.TestCase):
    def bus(self, **options):
        return self.enterContext(Bus("fca_wk2", speed_mps=10, **options))


class Receiving(BusTest):
    def host(self):
        bus = self.bus(can_filters=REPORTS)
        reports = []
        while bus.twin.time_s < 1.5:
            reports.append(bus.recv())
            if reports[-1].timestamp < 1:
                bus.send(command())
        return [(report.timestamp, bytes(report.data)) for report in reports]

    def test_a_host_steers_sees_its_timeout_and_repeats(self):
        reports = self.host()
        self.assertAlmostEqual(int.from_bytes(reports[49][1][:2], "little"), 300, delta=3)
        timed_out_s = next(time_s for time_s, data in reports[10:] if data[7] & 0x80)
        self.assertAlmostEqual(timed_out_s, reports[49][0] + 0.11, delta=0.011)
        self.assertEqual(self.host(), reports)

    def test_waiting_takes_just_the_time_to_the_frame_or_the_timeout(self):
        bus = self.bus()
        self.assertIsNone(bus.recv(0))
        self.assertEqual(bus.recv(5).timestamp, bus.twin.time_s)
        bus.set_filters(NOTHING)
        start_s = bus.twin.time_s
        self.assertIsNone(bus.recv(2.5))
        self.assertAlmostEqual(bus.twin.time_s, start_s + 2.5, 9)

    def test_frames_queue_up_during_a_step(self):
        bus = self.bus(can_filters=REPORTS)
        bus.twin.step(1)
        self.assertEqual(len(list(iter(lambda: bus.recv(0), None))), 50)
        bus.twin.step(300)
        with self.assertLogs("can.steertwin"):
            self.assertGreater(bus.recv(0).timestamp, 50)

    def test_its_own_frames_come_back_only_on_request(self):
        sent = can.Message(arbitration_id=0x1234567, is_remote_frame=True, dlc=3)
        for wanted in [False, True]:
            filters = [{"can_id": sent.arbitration_id, "can_mask": 0x1FFFFFFF}]
            bus = self.bus(receive_own_messages=wanted, can_filters=filters)
            bus.send(sent)
            heard = bus.recv(0.1)
            self.assertEqual(heard is not None, wanted)
        self.assertTrue(heard.equals(sent, None, check_channel=False, check_direction=False))
        self.assertFalse(heard.is_rx)

    def test_a_notifier_may_drive_it_while_another_thread_sends(self):
        bus = self.bus(can_filters=REPORTS, controller=lambda inputs: 0)
        engaged = threading.Event()
        with can.Notifier(bus, [lambda report: report.data[7] & 1 and engaged.set()]) as notifier:
            while not engaged.wait(0.001) and notifier.exception is None:
                bus.send(command())
                bus.twin.set("driver.brake", 0)
                self.assertGreaterEqual(bus.twin["time_s"], 0)
        self.assertIsNone(notifier.exception)


class Periodic(BusTest):
    def sent_s(self, bus):
        frames = iter(lambda: bus.recv(0), None)
        return [round(frame.timestamp, 2) for frame in frames if not frame.is_rx]

    def test_a_task_keeps_simulated_time_and_can_be_changed_stopped_and_restarted(self):
        bus = self.bus(can_filters=NOTHING)
        task = bus.send_periodic(command(), 0.02)
        bus.recv(1)
        self.assertAlmostEqual(bus.twin["steering.angle_deg"], 30, 0)
        task.modify_data(command(-10))
        bus.twin.step(1)
        self.assertAlmostEqual(bus.twin["steering.angle_deg"], -10, 0)
        task.stop()
        bus.twin.step(0.2)
        task.start()
        bus.twin.step(0.2)
        causes = [event.cause for event in bus.twin.events]
        self.assertEqual(causes, ["it was asked to", "no command for 100 ms", "it was asked to"])

    def test_a_duration_and_a_modifier(self):
        bus = self.bus(receive_own_messages=True)
        modified = []
        bus.send_periodic(command(), 0.1, duration=0.3, modifier_callback=modified.append)
        bus.twin.step(1)
        self.assertEqual((self.sent_s(bus), len(modified)), ([0, 0.1, 0.2], 3))


class Refusals(BusTest):
    def test_frames_that_the_bus_cannot_carry(self):
        bus = self.bus()
        for message in [
            can.Message(is_fd=True),
            can.Message(is_error_frame=True),
            can.Message(arbitration_id=0x800, is_extended_id=False),
            can.Message(data=bytes(9)),
        ]:
            self.assertRaises(can.CanOperationError, bus.send, message)
            self.assertRaises(can.CanOperationError, bus.send_periodic, message, 0.1)
        bus.twin.step(1)
        with self.assertLogs("can.steertwin") as logs:
            bus.send(can.Message(arbitration_id=0x64))
        self.assertIn("is_extended_id=False", logs.output[0])
        bus.shutdown()
        self.assertRaises(can.CanOperationError, bus.recv)

    def test_options(self):
        self.assertRaisesRegex(InputError, "fca_wk2", Bus, "can0")
        self.assertRaisesRegex(can.CanInitializationError, "500000", self.bus, bitrate=250_000)
        self.assertRaisesRegex(InputError, "period", self.bus().send_periodic, command(), 0)
        with self.assertLogs("can.steertwin") as logs:
            self.bus(sped_mps=3)
        self.assertIn("sped_mps", logs.output[0])


if __name__ == "__main__":
    unittest.main()
