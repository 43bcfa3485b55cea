"""Where compiled kernels are kept, and when they are stale.

numba's own cache notices a change only in the file that defines a function, not in the kernels it calls, and cannot
be moved to another machine. Here a kernel's stamp covers every solver module it imports, and no path is part of it.
"""

import functools
import hashlib
import re
import shutil
import sys
import tempfile
from pathlib import Path
from typing import Any

import numba
import numpy

from dispatch_gui import about

SOLVERS = Path(__file__).resolve().parent.parent
_SOLVER_IMPORT = re.compile(rb"^from dispatch_gui\.solvers\.([\w.]+) import", re.MULTILINE)


@functools.cache
def source_stamp(file: Path) -> str:
    source = file.read_bytes().replace(b"\r\n", b"\n")
    imported = [SOLVERS / f"{name.decode().replace('.', '/')}.py" for name in _SOLVER_IMPORT.findall(source)]
    stamps = "".join(source_stamp(module) for module in imported if module.is_file())
    return hashlib.sha256(source + stamps.encode()).hexdigest()


@functools.cache
def folder() -> Path:
    """The user's folder of kernels, filled from the precompiled ones of a frozen build."""
    shipped = about.PRECOMPILED_KERNELS
    build = (shipped / "complete").read_text()[:12] if shipped.is_dir() else "source"
    name = f"kernels-{about.VERSION}-{numba.__version__}-{numpy.__version__}-{sys.implementation.cache_tag}-{build}"
    try:
        path = about.cache_folder() / name
        path.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=path).close()
    except OSError:
        path = Path(tempfile.mkdtemp(prefix="dispatch-kernels-"))
    if shipped.is_dir() and not (path / "complete").exists():
        for file in sorted(shipped.iterdir(), key=lambda file: file.name == "complete"):
            shutil.copyfile(file, path / file.name)
    return path


class Locator:
    """numba's cache locator protocol."""

    def __init__(self, file: str) -> None:
        self._py_file = file

    @classmethod
    def from_function(cls, function: Any, file: str) -> "Locator":
        return cls(file)

    def ensure_cache_path(self) -> None:
        folder().mkdir(parents=True, exist_ok=True)

    def get_cache_path(self) -> str:
        return str(folder())

    def get_source_stamp(self) -> str:
        return source_stamp(Path(self._py_file))

    def get_disambiguator(self) -> str:
        return "0"
