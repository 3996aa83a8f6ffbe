"""`steertwin run --firmware`, with libraries that are built as users build them."""

import json
import os
import re
import resource
import shlex
import subprocess
import unittest
from pathlib import Path

from support import FAILING, PROGRAM, ROOT, STEERING, ProgramTest

HEADER = ROOT / "firmware_core" / "port" / "steertwin_firmware.h"
FIXTURES = Path(__file__).parent / "firmware"
EXAMPLE = ROOT / "examples" / "oscc_steering.c"
BUILT = Path(PROGRAM).parent / "examples"
SCENARIOS = ROOT / "scenarios"
IDLE = {"platforms": ["fca_wk2"], "duration": "10ms", "timeline": []}


class FirmwareTest(ProgramTest):
    def build(self, source, *options, name="lib.so", include=HEADER.parent):
        compiler = os.environ["CXX" if source.suffix == ".cpp" else "CC"]
        command = [compiler, "-shared", "-fPIC", "-I", include, source, "-o", name, *options]
        subprocess.run(command, cwd=self.folder, check=True)
        return name

    def puppet(self, *options, **macros):
        defines = [f"-D{name}={text}" for name, text in macros.items()]
        return self.build(FIXTURES / "puppet.c", *defines, *options)

    def run_idle(self, library, *arguments, status=1, **changes):
        """The puppet closes its relay unasked, so a run of it that comes to its end fails."""
        path = self.scenario("a.json", **IDLE | changes)
        return self.steertwin("run", path, "--firmware", library, *arguments, status=status)

    def said(self):
        """What the puppet gave as the cause of its one disengagement."""
        engaged, disengaged = self.runs()[0]["events"]
        self.assertEqual(engaged["event"], "steering engaged")
        self.assertEqual(disengaged["event"], "steering disengaged")
        return disengaged["cause"]

    def digests(self, *arguments):
        self.steertwin("run", *arguments, "--trace", "none")
        return {(run["scenario"], run["platform"]): run["digest"] for run in self.runs()}


class ShippedLibraries(FirmwareTest):
    def assert_core_matches(self, *arguments):
        built_in = self.digests(*arguments)
        loaded = self.digests(*arguments, "--firmware", BUILT / "core_steering.so")
        self.assertEqual(loaded, built_in)
        for run in self.runs():
            self.assertNotIn("the firmware gave no cause", [e["cause"] for e in run["events"]])

    def test_the_core_gives_the_built_in_digests_on_every_scenario(self):
        self.assert_core_matches(SCENARIOS, "--shard", os.environ.get("STEERTWIN_SHARD", "1/1"))

    def test_the_core_takes_each_kind_of_parameter(self):
        path = self.scenario("a.json", duration="2s", platforms=["fca_wk2"])
        values = {
            "firmware.build_date": "2031/02/03",
            "firmware.mac_low": 77,
            "license.trial": True,
            "servo.smoothing_ms": 40,
            "ulc.jerk_mps3": 3,
            "watchdog.max_count_step": 2,
        }
        self.assert_core_matches(path, "--parameters", self.write("p.json", json.dumps(values)))
        self.assertNotIn("does not take", (self.out / "results.json").read_text())

    def test_the_example_passes_the_oscc_scenarios_that_set_no_firmware_parameter(self):
        paths = sorted((SCENARIOS / "oscc").rglob("*.json"))
        paths = [path for path in paths if '"firmware.' not in path.read_text()]
        shard = os.environ.get("STEERTWIN_SHARD", "1/1")
        self.assertTrue(
            self.digests(*paths, "--shard", shard, "--firmware", BUILT / "oscc_steering.so")
        )


class Globals(FirmwareTest):
    def check_clean_starts(self, library):
        """Far more power-ups than the process may have open files."""
        resets = [
            {"at": f"{ms}ms", "fault": "module_reset", "module": "steering", "for": "1ms"}
            for ms in range(4, 100, 5)
        ]
        for index in range(8):
            self.scenario(f"in/{index}.json", **IDLE | {"duration": "99ms", "timeline": resets})
        done = subprocess.run(
            [PROGRAM, "run", "in", "--firmware", library, "--jobs", "4"],
            cwd=self.folder,
            capture_output=True,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (40, 40)),
        )
        self.assertEqual(done.stderr, b"")
        self.assertEqual(len(self.runs()), 8)
        for run in self.runs():
            counts = re.findall(r" 700#(\w+)", (self.out / run["files"]["can_log"]).read_text())
            self.assertEqual(counts.count("00000000"), len(resets))
            self.assertEqual(set(counts), {"00000000", "01010101", "02020202", "03030303"})

    def test_a_sketch_starts_clean_at_each_power_up(self):
        self.check_clean_starts(self.build(FIXTURES / "sketch.cpp"))

    def test_so_does_one_that_cannot_be_unloaded(self):
        self.check_clean_starts(self.build(FIXTURES / "sketch.cpp", "-Wl,-z,nodelete"))


class Loading(FirmwareTest):
    def assert_refused(self, library, cause):
        error = self.run_idle(library, status=2).stderr
        self.assertIn(f"error: --firmware {library}: ", error)
        self.assertIn(cause, error)
        self.assertFalse(self.out.exists())

    def test_what_is_no_library(self):
        image = (self.folder / self.puppet()).read_bytes()
        (self.folder / "short.so").write_bytes(image[: len(image) // 2])
        (self.folder / "arm.so").write_bytes(image[:18] + b"\x28\x00" + image[20:])
        self.write("empty.so", "")
        for library, cause in [
            ("missing.so", "No such file"),
            ("libm.so.6", "No such file"),
            (".", "not a file"),
            ("a.json", "not a shared library"),
            ("empty.so", "not a shared library"),
            (self.build(FIXTURES / "puppet.c", "-c", name="lib.o"), "not a shared library"),
            ("short.so", "cut short"),
            ("arm.so", "another processor"),
        ]:
            with self.subTest(library):
                self.assert_refused(library, cause)

    def test_a_missing_symbol(self):
        for call in ["abi_version", "create", "tick", "destroy"]:
            symbol = f"steertwin_firmware_{call}"
            self.assert_refused(self.puppet(**{symbol: "other"}), f"lacks the symbol {symbol};")
        self.assert_refused(self.puppet(TICK="from_dependency()"), "symbol: from_dependency")

    def test_a_wrong_abi_version(self):
        self.assert_refused(self.puppet(ABI_VERSION=2), "ABI version 2, but this release takes")

    def test_a_dependency_is_found_through_origin(self):
        source = self.write("deps/dep.c", 'const char* from_dependency(void) { return "found"; }')
        self.build(source, name="deps/libdep.so")
        options = ["-Ldeps", "-ldep", "-Wl,-rpath,$ORIGIN/deps"]
        self.run_idle(self.puppet(*options, CAUSE="from_dependency()"))
        self.assertEqual(self.said(), "found")

    def test_fast_math_in_a_library_does_not_reach_the_thread(self):
        cause = '({ volatile float tiny = 1e-37F; tiny /= 100; *(int*)&tiny ? "kept" : "lost"; })'
        self.run_idle(self.puppet("-ffast-math", CAUSE=cause))
        self.assertEqual(self.said(), "kept")

    def test_a_refused_platform_stops_only_its_own_run(self):
        done = self.run_idle(self.puppet(), status=2, platforms=["ford_u6", "oscc_v1_2"])
        self.assertIn("a.json: on ford_u6: the firmware refuses this platform", done.stderr)
        self.assertIn("failed, 1 ended in an error", done.stdout)
        refused, ran = self.runs()
        self.assertEqual((refused["platform"], refused["passed"]), ("ford_u6", False))
        self.assertEqual(ran["events"][1]["cause"], "oscc_v1_2 10")


class OtherHeaders(FirmwareTest):
    def header(self, pattern, replacement, count):
        text, made = re.subn(pattern, replacement, HEADER.read_text(), flags=re.DOTALL)
        self.assertEqual(made, count)
        return self.write("other/steertwin_firmware.h", text).parent

    def test_a_library_that_knows_shorter_structs(self):
        include = self.header(r"  (uint16_t supply_mv|uint8_t chime);.*?\n}", "}", 2)
        timeline = [{"at": "50ms", "send": "SteeringEnable"}]
        path = self.scenario("a.json", platforms=["oscc_v1_1"], timeline=timeline)
        self.assertEqual(
            self.digests(path, "--firmware", self.build(EXAMPLE, include=include)),
            self.digests(path, "--firmware", BUILT / "oscc_steering.so"),
        )
        self.assertEqual(len(self.runs()[0]["events"]), 2)

    def test_a_library_that_knows_longer_structs(self):
        include = self.header(r"(} steertwin_(firmware|vehicle)_\w+;)", r"char later[3000];\1", 4)
        tick = """static const char zeros[3000];
            snprintf(heard, sizeof heard, "%d %d %d %d",
                     in->size == offsetof(steertwin_firmware_inputs, later),
                     out->size == offsetof(steertwin_firmware_outputs, later),
                     in->vehicle->size == offsetof(steertwin_vehicle_data, later),
                     !memcmp(in->later, zeros, 3000) && !memcmp(in->vehicle->later, zeros, 3000));
            memset(out->later, 0xFF, 3000)"""
        define = "-DTICK=" + " ".join(tick.split())
        self.run_idle(self.build(FIXTURES / "puppet.c", define, include=include))
        self.assertEqual(self.said(), "1 1 1 1")


class Parameters(FirmwareTest):
    def test_the_last_value_of_each_reaches_the_library(self):
        base = {"firmware.a": -1, "firmware.b": -1, "firmware.c": True, "vehicle.mass_kg": 2000}
        self.run_idle(
            self.puppet(),
            *("--parameters", self.write("p.json", json.dumps(base))),
            *("--set", "firmware.b=slow", "--set", "ULC.jerk_mps3=4"),
            parameters={"firmware.a": 2.5, "firmware.b": -1, "brake.driver_nm": 60},
        )
        self.assertEqual(
            self.said(),
            "fca_wk2 12, firmware.c 1 true, firmware.a 2.5 2.5, firmware.b nan slow, "
            "ulc.jerk_mps3 4 4",
        )

    def test_one_of_the_catalog_that_it_does_not_take_gives_a_note(self):
        done = self.run_idle(self.puppet(), "--set", "firmware.chime_ms=5")
        self.assertIn("note: the firmware does not take firmware.chime_ms", done.stdout)
        self.assertIn("firmware.chime_ms", self.runs()[0]["checks"][-1]["message"])

    def test_what_nobody_takes_is_an_error(self):
        library = self.puppet()
        for setting, cause in [
            ("firmware.unheard=1", 'unknown parameter "firmware.unheard"'),
            ("firmware.chime_mss=1", 'did you mean "firmware.chime_ms"'),
            ("firmware.a=-1", 'refuses the value "-1" for "firmware.a"'),
            ("firmware.a=-2", "answered 7"),
            ("servo.a=1", 'unknown parameter "servo.a"'),
        ]:
            with self.subTest(setting):
                self.assertIn(cause, self.run_idle(library, "--set", setting, status=2).stderr)
        self.steertwin("run", "a.json", "--set", "firmware.a=1", status=2)


class Outputs(FirmwareTest):
    def test_nonsense_ends_its_own_run_and_keeps_the_traces(self):
        frame = "out->frame_count = 1, out->frames[0] = (steertwin_can_frame)"
        for tick, cause in [
            ("out->frame_count = 17", "a frame_count of 17"),
            (frame + "{.id = 0x800}", "a standard id of 2048 (0x800)"),
            (frame + "{.id = 1 << 29, .extended = 9}", "an extended id of"),
            (frame + "{.dlc = 16}", "a dlc of 16"),
            ("out->dac[1] = 4096", "a DAC code of 4096"),
            ("out->turn_signal = 3", "a turn_signal of 3"),
        ]:
            with self.subTest(tick):
                library = self.puppet(TICK=f"if (ticks == 8 && heard[0] == 'f') {tick}")
                self.run_idle(library, status=2, platforms=["fca_wk2", "oscc_v1_1"])
                broken, sound = self.runs()
                self.assertIn(f"tick 8 after power-up, the firmware gave {cause}", broken["error"])
                self.assertTrue((self.out / broken["files"]["can_log"]).exists())
                self.assertEqual(sound["duration_s"], 0.01)

    def test_any_valid_outputs_are_judged(self):
        tick = """static unsigned state = 1;
            for (size_t at = 0; at < sizeof *out; ++at) {
              ((unsigned char*)out)[at] = (state = state * 1664525 + 1013904223) >> 24;
            }
            for (steertwin_can_frame* frame = out->frames; frame < out->frames + 16; ++frame) {
              frame->id %= 0x100, frame->dlc %= 16, frame->extended &= 64, frame->remote &= 64;
            }
            out->frame_count %= 17, out->dac[0] %= 4096, out->dac[1] %= 4096;
            out->turn_signal %= 3, out->relay_closed &= 128"""
        library = self.puppet(TICK=" ".join(tick.split()))
        self.run_idle(library, duration="2s", platforms=["fca_wk2", "oscc_v1_2"])
        self.assertEqual([run["duration_s"] for run in self.runs()], [2, 2])

    def test_an_exception_ends_the_run(self):
        text = (FIXTURES / "sketch.cpp").read_text().replace("frame.dlc = 4", "throw 4")
        done = self.run_idle(self.build(self.write("throws.cpp", text)), status=2)
        self.assertIn("the firmware threw an exception", done.stderr)

    def test_a_cause_is_users_text(self):
        library = self.puppet(CAUSE=r'"\033[2J\xFF<' + "x" * 300 + '"')
        done = self.run_idle(
            library, timeline=STEERING["timeline"][:1], expect=[{"at": "9ms", "that": "time_s < 0"}]
        )
        self.assertIn("<xxx", done.stdout)
        self.assertNotIn("\033", done.stdout)
        self.assertEqual(len(self.said()), 200)

    def test_a_cause_is_optional(self):
        for macros in [{"CAUSE": "NULL"}, {"steertwin_firmware_disengage_cause": "other"}]:
            self.run_idle(self.puppet(**macros))
            self.assertEqual(self.said(), "the firmware gave no cause")

    def test_a_failure_is_reproduced_with_the_library(self):
        (self.folder / "-my core.so").symlink_to(BUILT / "core_steering.so")
        path = self.scenario("a.json", platforms=["fca_wk2"], **FAILING)
        done = self.steertwin("run", path, "--firmware=-my core.so", status=1)
        command = shlex.split(re.search("reproduce: (.*)", done.stdout)[1])
        self.assertEqual(command[-2:], ["--firmware", "./-my core.so"])
        self.steertwin(*command[1:], status=1)


if __name__ == "__main__":
    unittest.main()
