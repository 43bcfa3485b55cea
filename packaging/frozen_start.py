"""Runs first in a frozen build. Its kernels are compiled once, for a processor that every user has."""

import os
import platform

os.environ["NUMBA_CPU_NAME"] = "x86-64-v2" if platform.machine().lower() in ("x86_64", "amd64") else "generic"
os.environ["NUMBA_CPU_FEATURES"] = ""
