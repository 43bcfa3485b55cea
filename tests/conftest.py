import os
import time
from pathlib import Path

import pytest
from hypothesis import settings

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
settings.register_profile("seeded", derandomize=True, max_examples=60, deadline=None, database=None)
settings.load_profile("seeded")


def pytest_configure(config):
    from dispatch_gui.ui.shell.launch import system_problem

    if problem := system_problem():
        raise pytest.UsageError(problem)


def pytest_sessionstart(session):
    """Before the workers start, so that they do not each compile everything."""
    from dispatch_gui.solvers import COMPILER

    if not hasattr(session.config, "workerinput"):
        COMPILER.start()
        while COMPILER.progress:
            time.sleep(0.2)
        COMPILER.abandon()


@pytest.fixture(scope="session", autouse=True)
def compiled_kernels():
    from dispatch_gui.solvers.warmup import load_all_kernels

    load_all_kernels()


@pytest.fixture(autouse=True)
def own_data_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("DISPATCH_DATA_DIR", str(tmp_path / "user data"))


@pytest.fixture
def shared():
    """Other people's files and the independent checker, which are not part of the project."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not (folder / "real").is_dir():
        pytest.skip("the shared material is absent")
    return folder
