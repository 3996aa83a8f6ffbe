"""Records scenarios on the host, and runs the images under QEMU."""

import os
import subprocess
import tempfile
from pathlib import Path

ROOT = Path(__file__).parents[2]
IMAGES = Path(os.environ["STEERTWIN_IMAGES"]).resolve()
RECORDER = Path(os.environ["STEERTWIN_RECORDER"]).resolve()
PLATFORMS = ["fca_wk2", "ford_u6", "oscc_v1_1", "oscc_v1_2"]
TIMEOUT_S = 600

# An instruction takes 128 ns, which is over three counts of the board's 25 MHz clock.
COUNTING = ["-icount", "shift=7"]


def qemu_command(image):
    machine = ["-machine", "mps2-an386", "-nodefaults", "-nic", "none", "-display", "none"]
    return ["qemu-system-arm", *machine, "-kernel", IMAGES / f"{image}.elf"]


def output_of(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, timeout=TIMEOUT_S, **options)
    assert done.returncode == 0, f"{command[0]} failed:\n{done.stdout}{done.stderr}"
    return done.stdout


def record(platform, scenarios, crowded=False):
    """The paths are from the project's root. Scenarios for other platforms are passed over."""
    with tempfile.NamedTemporaryFile() as file:
        settings = {
            "STEERTWIN_RECORD_PLATFORM": platform,
            "STEERTWIN_RECORD_SCENARIOS": "\n".join(scenarios),
            "STEERTWIN_RECORD_CROWDED": str(int(crowded)),
            "STEERTWIN_RECORD_FILE": file.name,
        }
        case = "--test-case=record for the microcontroller"
        output_of(RECORDER, case, "--no-skip", cwd=ROOT, env=os.environ | settings)
        return file.read()


def replay(recording, timing=COUNTING):
    """Returns the exit status, and what the image printed."""
    console = ["-chardev", "stdio,id=console"]
    semihosting = ["-semihosting-config", "enable=on,chardev=console,arg=recording"]
    with tempfile.TemporaryDirectory() as folder:
        if recording is not None:
            Path(folder, "recording").write_bytes(recording)
        done = subprocess.run(
            [*qemu_command("replay"), *timing, *console, *semihosting],
            cwd=folder,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            timeout=TIMEOUT_S,
        )
    # QEMU warns of the board's unused Ethernet controller, so its own words matter only alone.
    return done.returncode, done.stdout or done.stderr
