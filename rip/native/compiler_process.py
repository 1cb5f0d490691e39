"""Compiling some kernels of one module in a process of their own, while the job gets on with other work."""

import json
import os
import subprocess
import sys
import threading
from collections.abc import Iterable
from contextlib import suppress

# It lives for seconds, so it neither collects garbage nor tidies up. Numba would import scipy only to find BLAS.
_PROGRAM = """
import gc, json, os, sys
gc.disable()
sys.modules["scipy"] = None
from rip.native.build import build
from rip.native.processor import target_machine
module, *functions = sys.argv[1:]
print(json.dumps({each: build(module, target_machine(), only=each).hex() for each in functions}), flush=True)
os._exit(0)
"""


class CompilerProcess:
    def __init__(self, module: str, functions: Iterable[str]) -> None:
        self._reading = threading.Lock()
        self._output = b""
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-c", _PROGRAM, f"rip.{module}", *functions],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(map(str, sys.path)), "OPENBLAS_NUM_THREADS": "1"},
        )

    def result(self, function: str) -> bytes | None:
        """Waits for what `build` makes. None if the process failed, or if something else wrote to its output."""
        with self._reading:
            if self._process.returncode is None:
                self._output, _ = self._process.communicate()
        with suppress(ValueError):
            return bytes.fromhex(json.loads(self._output)[function])
        return None

    def stop(self) -> None:
        """Ends the process, if it has not ended. A thread that is waiting for a result gets None."""
        self._process.kill()
        with self._reading, self._process:  # which closes the pipe, and waits
            pass
