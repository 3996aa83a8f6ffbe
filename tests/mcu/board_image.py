"""Measures a platform's minimal image, and runs it."""

import socket
import struct
import subprocess
import tempfile
import threading
from dataclasses import dataclass
from pathlib import Path

from support import IMAGES, PLATFORMS, output_of, qemu_command

# A `CanFrame`: id, extended, remote, dlc and payload.
FRAME = struct.Struct("<I??BxQ")
STACK_PAINT = b"\xa5"
PATIENCE_S = 30


@dataclass
class Sizes:
    flash_bytes: int
    static_bytes: int


def sizes_of(platform):
    rows = output_of("arm-none-eabi-size", IMAGES / f"{platform}.elf").splitlines()
    text, data, bss = map(int, rows[1].split()[:3])
    return Sizes(flash_bytes=text + data, static_bytes=data + bss - len(stack_of(platform)))


def stack_of(platform):
    """The addresses that are set aside for it."""
    listing = output_of("arm-none-eabi-nm", "--portability", IMAGES / f"{platform}.elf")
    addresses = {words[0]: words[2] for words in map(str.split, listing.splitlines())}
    return range(int(addresses["stack_limit"], 16), int(addresses["stack_top"], 16))


def main_loop_stack_bytes(platform):
    """What is on the stack as a tick starts, by the compiler's own account."""
    (report,) = IMAGES.rglob("main_loop.*.su")
    rows = [line.split("\t") for line in report.read_text().splitlines()]
    others = set(PLATFORMS) - {platform}
    return sum(int(size) for name, size, _ in rows if not any(other in name for other in others))


def run_until(platform, command, is_answer):
    """Sends the image a frame until it answers. Returns the bytes of stack that it has taken."""
    stack = stack_of(platform)
    links = ["-serial", "stdio", "-monitor", "unix:monitor,server=on,wait=off"]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with (
        tempfile.TemporaryDirectory() as folder,
        subprocess.Popen([*qemu_command(platform), *links], cwd=folder, **pipes) as qemu,
        socket.socket(socket.AF_UNIX) as monitor,
    ):
        deadline = threading.Timer(PATIENCE_S, qemu.kill)
        deadline.start()
        try:
            converse(qemu, command, is_answer)
            monitor.connect(f"{folder}/monitor")
            monitor.sendall(f'memsave {stack.start} {len(stack)} "stack"\nquit\n'.encode())
            qemu.communicate()
        finally:
            deadline.cancel()
            qemu.kill()
        return len(Path(folder, "stack").read_bytes().lstrip(STACK_PAINT))


def converse(qemu, command, is_answer):
    command_id, command_payload = command
    while len(heard := qemu.stdout.read(FRAME.size)) == FRAME.size:
        frame_id, *_, payload = FRAME.unpack(heard)
        if is_answer(frame_id, payload):
            return
        qemu.stdin.write(FRAME.pack(command_id, False, False, 8, command_payload))
        qemu.stdin.flush()
    raise AssertionError(f"the image did not answer\n{qemu.stderr.read().decode()}")
