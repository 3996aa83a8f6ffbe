"""Each way to install gives a program that runs a scenario from outside the checkout.

It builds the whole project once more, for the wheel, so scripts/test leaves it to .ci/run.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).parents[2]
BUILD = ROOT / "build"
SCENARIO = "timeout/silent-host.json"

CONSUMER = """
cmake_minimum_required(VERSION 3.25)
project(consumer C)
find_package(steertwin 0.1 REQUIRED)
foreach(name pid_controller oscc_steering)
  add_library(${name} MODULE ${steertwin_SCENARIOS_DIR}/../examples/${name}.c)
  target_link_libraries(${name} PRIVATE steertwin::headers m)
endforeach()
add_custom_target(check ALL COMMAND steertwin::steertwin run ${steertwin_SCENARIOS_DIR}/%s
                  --controller $<TARGET_FILE:pid_controller>)
"""

PYTHON_USER = """
import importlib.metadata, importlib.resources, sys
import can, steertwin

assert steertwin.__file__.startswith(sys.prefix)
assert steertwin.__version__ == importlib.metadata.version("steertwin")
for name in ["py.typed", "_core.pyi"]:
    assert (importlib.resources.files("steertwin") / name).is_file()
assert all(run.passed and run.signals["time_s"].size for run in steertwin.run("a.json"))
with can.Bus(interface="steertwin", channel="fca_wk2", speed_mps=10) as bus:
    assert bus.recv(1).timestamp == bus.twin.time_s
    assert bus.twin["vehicle.speed_mps"] == 10
"""


class Install(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def call(self, *command, cwd=None, status=0):
        environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
        done = subprocess.run(
            command, cwd=cwd or self.folder, env=environment, capture_output=True, text=True
        )
        self.assertEqual(done.returncode, status, done.stdout[-4000:] + done.stderr[-4000:])
        return done.stdout

    def assert_runs(self, program, scenario):
        self.call(program, "run", scenario)
        results = self.folder / "steertwin-out"
        runs = json.loads((results / "results.json").read_text())["runs"]
        self.assertEqual([run["passed"] for run in runs], [True, True])
        self.assertIn("Dygraph", (results / "index.html").read_text())
        self.call(program, "run", scenario, "--set", "firmware.command_timeout_ms=150", status=1)

    def test_cmake_install_can_be_moved_and_found(self):
        self.call("cmake", "--install", BUILD, "--prefix", "first")
        prefix = (self.folder / "first").rename(self.folder / "moved")
        self.assert_runs(prefix / "bin/steertwin", prefix / "share/steertwin/scenarios" / SCENARIO)
        (self.folder / "CMakeLists.txt").write_text(CONSUMER % SCENARIO)
        self.call("cmake", "-G", "Ninja", "-B", "consumer", f"-DCMAKE_PREFIX_PATH={prefix}")
        self.assertIn("2 runs passed", self.call("cmake", "--build", "consumer"))

    def test_the_deb(self):
        self.call("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", "packages")
        [package] = self.folder.glob("packages/steertwin_*.deb")
        self.assertIn("libfmt", self.call("dpkg-deb", "--field", package, "Depends"))
        self.call("dpkg-deb", "--extract", package, "root")
        usr = self.folder / "root/usr"
        self.assertEqual({path.name for path in usr.parent.iterdir()}, {"usr"})
        self.assertEqual(len(list(usr.glob("include/steertwin_*.h"))), 2)
        self.assert_runs(usr / "bin/steertwin", usr / "share/steertwin/scenarios" / SCENARIO)

    def repository(self):
        """Of the working tree, which need not be committed, nor even a repository."""
        copy = self.folder / "source"
        shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns(".git", "build", "build-*"))
        who = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
        for words in [["init"], ["add", "."], [*who, "commit", "--no-gpg-sign", "-m", "Test"]]:
            self.call("git", *words, cwd=copy)
        return copy

    def assert_pip_installs(self, name, *arguments):
        scripts = self.folder / name / "bin"
        self.call(sys.executable, "-m", "venv", name)
        self.call(scripts / "pip", "install", "--cache-dir", self.folder / "cache", *arguments)
        self.assert_runs(scripts / "steertwin", "a.json")
        self.call(scripts / "python", "-c", PYTHON_USER)

    def test_pip_installs_a_git_url_and_the_wheel_that_it_built(self):
        shutil.copy(ROOT / "scenarios" / SCENARIO, self.folder / "a.json")
        source = self.repository()
        commit = self.call("git", "rev-parse", "HEAD", cwd=source).strip()
        # pip keeps the wheel of a pinned commit.
        self.assert_pip_installs("from-git", f"git+{source.as_uri()}@{commit}")
        shutil.rmtree(source)
        [wheel] = self.folder.glob("cache/wheels/**/steertwin-*.whl")
        self.assert_pip_installs("from-wheel", wheel)


if __name__ == "__main__":
    unittest.main()
