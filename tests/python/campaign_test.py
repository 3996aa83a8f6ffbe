"""Campaigns from Python, here and on a real Dask scheduler with two workers, all on loopback."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import distributed
from campaigns import CampaignTest
from support import PROGRAM

import steertwin

BUILT = Path(PROGRAM).parent / "examples"
VARY = {"limit": {"uniform": [4, 9]}, "vehicle.mass_kg": [2000, 2500]}
PLANTED = {"firmware.command_timeout_ms": 130}


class InFolder(CampaignTest):
    def setUp(self):
        super().setUp()
        self.addCleanup(os.chdir, Path.cwd())
        os.chdir(self.folder)


class Here(InFolder):
    def test_it_writes_what_the_program_writes(self):
        path = self.campaign(VARY, samples=10)
        result = steertwin.sweep(path, seed=4, variables={"cue": "2ms"})
        self.steertwin("sweep", path, "--seed=4", "--set=cue=2ms", "--out=program", status=1)
        self.assert_same_results("program", result.out)
        self.assertFalse(result.passed)
        self.assertEqual(result.summary["cases"], 40)
        self.assertIn("cases failed", str(result))

    def test_bad_input_raises_before_anything_is_written(self):
        with self.assertRaisesRegex(steertwin.InputError, "neither a parameter"):
            steertwin.sweep(self.campaign({"limt": [1]}))
        with self.assertRaisesRegex(steertwin.InputError, "path of a library"):
            steertwin.explore("fca_wk2", controller=lambda inputs: 0)
        self.assertFalse(self.out.exists())


class OnDask(InFolder):
    def start(self, *arguments):
        """In a folder of its own, so that it cannot lean on the client's files."""
        options = ("--scheduler-file", self.cluster / "scheduler.json", "--host", "127.0.0.1")
        no_dashboard = ("--no-dashboard", "--dashboard-address", "127.0.0.1:0")
        process = subprocess.Popen(
            [sys.executable, "-m", "dask", *arguments, *options, *no_dashboard],
            cwd=self.cluster,
            env=os.environ | {"TMPDIR": str(self.cluster)},
            stderr=subprocess.DEVNULL,
        )
        self.addCleanup(process.wait)
        self.addCleanup(process.kill)
        return process

    def setUp(self):
        super().setUp()
        self.cluster = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.cluster, ignore_errors=True)
        self.start("scheduler", "--port", "0")
        self.workers = {
            name: self.start("worker", "--no-nanny", "--nthreads", "1", "--name", name)
            for name in ("first", "second")
        }
        scheduler_file = self.cluster / "scheduler.json"
        self.client = distributed.Client(scheduler_file=scheduler_file, set_as_default=False)
        self.addCleanup(self.client.close)
        self.client.wait_for_workers(2, timeout=120)
        self.address = json.loads(scheduler_file.read_text())["address"]

    def is_busy(self, name):
        workers = self.client.scheduler_info()["workers"]
        [address] = [address for address, worker in workers.items() if worker["name"] == name]
        return any(key.startswith("run_cases") for key in self.client.processing()[address])

    def test_a_sweep_outlives_a_worker_and_gives_the_same_files_as_a_local_one(self):
        path = self.campaign(VARY, {"duration": "10s"}, samples=400)
        with ThreadPoolExecutor() as thread:
            running = thread.submit(steertwin.sweep, path, scheduler=self.address)
            self.wait_for_rows(1, lambda: not running.done())
            while not self.is_busy("first"):
                self.assertFalse(running.done())
                time.sleep(0.01)
            self.workers["first"].kill()
            self.assertLess(self.count_rows(), 1600)
            running.result()
        self.assertEqual(len(self.client.nthreads()), 1)
        self.steertwin("sweep", path, "--out", "local", status=1)
        self.assert_same_results("local", "steertwin-out")

    def test_a_search_takes_its_files_along_and_a_crash_spares_the_workers(self):
        shutil.copy(BUILT / "core_steering.so", "mine.so")
        self.write("p.json", json.dumps(PLANTED))
        options = {"runs": 40, "parameters": "p.json", "firmware": "mine.so"}
        result = steertwin.explore("ford_u6", scheduler=self.client, **options)
        self.assertTrue(list(result.out.glob("failure-*.json")))
        self.assert_same_results(
            steertwin.explore("ford_u6", out="local", **options).out, result.out
        )

        headers = Path(__file__).parents[2] / "firmware_core/port"
        puppet = Path(__file__).parents[1] / "cli/firmware/puppet.c"
        build = [os.environ["CC"], "-shared", "-fPIC", "-I", headers, puppet, "-o", "crashing.so"]
        subprocess.run([*build, "-DTICK=__builtin_trap()"], check=True)
        with self.assertRaisesRegex(steertwin.SimulationError, "died in cases 0 to 7"):
            steertwin.explore("fca_wk2", firmware="crashing.so", scheduler=self.client)
        self.assertEqual([worker.poll() for worker in self.workers.values()], [None, None])


if __name__ == "__main__":
    unittest.main()
