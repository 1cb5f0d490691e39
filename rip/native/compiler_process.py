"""Compiling a kernel in a process of its own, while the job gets on with other work."""

import os
import subprocess
import sys
import threading

from rip.native.store import KernelName

# It lives for seconds, so it neither collects garbage nor tidies up. Numba would import scipy only to find BLAS.
_PROGRAM = """
import gc, os, sys
gc.disable()
sys.modules["scipy"] = None
from rip.native.build import build
from rip.native.processor import target_machine
sys.stdout.buffer.write(build(sys.argv[1], target_machine(), only=sys.argv[2]))
sys.stdout.flush()
os._exit(0)
"""


class CompilerProcess:
    def __init__(self, kernel: KernelName) -> None:
        self._reading = threading.Lock()
        self._output = b""
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-c", _PROGRAM, f"rip.{kernel.module}", kernel.function],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(map(str, sys.path)), "OPENBLAS_NUM_THREADS": "1"},
        )

    def result(self) -> bytes | None:
        """Waits for what `build` makes. None if the process failed, or if something else wrote to its output."""
        with self._reading:
            if self._process.returncode is None:
                self._output, _ = self._process.communicate()
        return self._output if self._process.returncode == 0 and self._output.startswith(b'{"') else None

    def stop(self) -> None:
        """Ends the process, if it has not ended. A thread that is waiting for the result gets None."""
        self._process.kill()
        with self._reading, self._process:  # which closes the pipe, and waits
            pass
