"""How late `steertwin serve` delivers its frames. Usage: scripts/bench pacing [SECONDS]

A frame's lateness is its arrival less its simulated time, counted from the promptest frame's.
A bare timer runs beside it, to show what the machine itself allows.
"""

import re
import socket
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor

import numpy as np
from figures import PROGRAM

COMMAND = b"< send 064 8 2c 1 1 0 0 0 0 0 >"
# Past the pause that follows the handshake.
WARM_UP_S = 1


def listen(port: int) -> list[tuple[float, float]]:
    """Steers at 50 Hz, and returns each frame's simulated time and arrival."""
    stamps: list[tuple[float, float]] = []
    with socket.create_connection(("127.0.0.1", port)) as link:
        link.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        link.sendall(b"< open can0 >< rawmode >")
        pending = b""
        try:
            while received := link.recv(65536):
                arrival_s = time.perf_counter()
                whole, _, pending = (pending + received).rpartition(b">")
                stamps += [(float(s), arrival_s) for s in re.findall(rb"frame \w+ (\S+)", whole)]
                if b"frame 065" in whole:
                    link.sendall(COMMAND)
        except ConnectionError:  # it ended with a command unread
            pass
    return [stamp for stamp in stamps if stamp[0] > WARM_UP_S]


def bare_timer(seconds: float) -> list[tuple[float, float]]:
    stamps = []
    origin_s = time.perf_counter()
    for due_s in np.arange(0, seconds, 0.002).tolist():
        time.sleep(max(origin_s + due_s - time.perf_counter(), 0))
        stamps.append((due_s, time.perf_counter()))
    return stamps


def report(name: str, stamps: list[tuple[float, float]]) -> None:
    due_s, arrival_s = np.array(stamps).T
    late_ms = 1000 * (arrival_s - due_s)
    late_ms -= late_ms.min()
    first, *_, last = np.array_split(late_ms, 10)
    figures = [*np.percentile(late_ms, [50, 99, 100]), np.median(last) - np.median(first)]
    print(f"{name:14} {len(stamps):8}", *(f"{figure:8.3f}" for figure in figures))


def main() -> None:
    seconds = float(sys.argv[1]) if len(sys.argv) > 1 else 60
    serve = f"serve --platform fca_wk2 --socketcand 0 --duration {seconds}".split()
    with (
        tempfile.TemporaryDirectory() as out,
        ProcessPoolExecutor(1) as pool,
        subprocess.Popen([PROGRAM, *serve, "--out", out], stdout=subprocess.PIPE) as server,
    ):
        assert server.stdout is not None
        port = int(server.stdout.readline().rpartition(b":")[2])
        timer = pool.submit(bare_timer, seconds)
        frames = listen(port)
        server.communicate()
    print(f"{'Lateness, ms':14}", *(f"{h:>8}" for h in ["count", "median", "99%", "most", "drift"]))
    report("serve", frames)
    report("a bare timer", timer.result())


if __name__ == "__main__":
    main()
