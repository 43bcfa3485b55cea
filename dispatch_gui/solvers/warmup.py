"""Compiles every kernel ahead of its use. Run as a module, it fills the cache for later starts."""

import functools
import hashlib
import os
import subprocess
import sys
import time
from importlib import import_module

from dispatch_gui.solvers.interface import DEFAULT_METHOD
from dispatch_gui.solvers.kernels import cache, compiler
from dispatch_gui.solvers.stop import Stop

_METAHEURISTICS = "dispatch_gui.solvers.metaheuristics."


@functools.cache
def _stamp() -> str:
    stamps = (cache.source_stamp(file) for file in sorted(cache.SOLVERS.rglob("*.py"), key=lambda file: file.parts))
    return hashlib.sha256("".join(stamps).encode()).hexdigest()


def is_compiled() -> bool:
    marker = cache.folder() / "complete"
    return marker.is_file() and marker.read_text() == _stamp()


def load_kernels(method: str = DEFAULT_METHOD) -> None:
    """Have a method's kernels ready, so that no run's clock counts their compilation."""
    own = f"{_METAHEURISTICS}{method.replace('-', '_')}"
    needed = (own, f"{_METAHEURISTICS}driver") if own in sys.modules else ()
    compiler.load(lambda module: module in needed or not module.startswith(_METAHEURISTICS))


def load_all_kernels() -> None:
    for module in ("registry", "convex.slopes"):
        import_module(f"dispatch_gui.solvers.{module}")
    compiler.load(lambda module: True)
    if not is_compiled():
        (cache.folder() / "complete").write_text(_stamp())


class BackgroundCompiler:
    """Compiles in another process: in a thread it would hold the interpreter, and could not be abandoned."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        if not is_compiled() and not getattr(sys, "frozen", False):
            self._process = subprocess.Popen(
                [sys.executable, "-m", __name__],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                env={**os.environ, "PYTHONPATH": str(cache.SOLVERS.parent.parent)},
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )

    @property
    def busy(self) -> bool:
        return self._process is not None and self._process.poll() is None

    def wait(self, stop: Stop) -> bool:
        """True once the kernels are loaded; False if stopped before that."""
        while self.busy and not stop.is_set():
            time.sleep(0.05)
        if self.busy:
            return False
        load_all_kernels()
        return True

    def abandon(self) -> None:
        if self._process:
            self._process.kill()
            self._process.wait()


if __name__ == "__main__":
    load_all_kernels()
