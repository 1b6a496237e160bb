"""A program that prints p(n) in hexadecimal. It imports nothing of powerparts, so that it starts quickly.

No other thread can run while python-flint sums. So `watch n` starts `sum n` in a process of its own, and ends
that as soon as its standard input is closed or has a byte.
"""

import os
import signal
import subprocess
import sys
import threading


def _sum(n: str) -> int:
    from flint import fmpz

    print(f"{int(fmpz(int(n)).partitions_p()):x}")
    return 0


def _watch(n: str) -> int:
    worker = subprocess.Popen([sys.executable, "-P", __file__, "sum", n], stdin=subprocess.DEVNULL)

    def end_it_when_told() -> None:
        os.read(sys.stdin.fileno(), 1)
        worker.kill()

    threading.Thread(target=end_it_when_told, daemon=True).start()
    return worker.wait()


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the caller hears Ctrl-C too, and decides
    role, weight = sys.argv[1:]
    sys.exit({"watch": _watch, "sum": _sum}[role](weight))
