"""Sets the application up in .venv, leaving the system's Python alone, and starts it.

python packaging/start.py [CASE]         the window
python packaging/start.py --cli ARGS     the command line
python packaging/start.py --test [ARGS]  the tests
"""

import hashlib
import os
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def succeeds(*command: object, quiet: bool = False) -> bool:
    output = subprocess.DEVNULL if quiet else sys.stderr
    try:
        return subprocess.run([str(part) for part in command], stdout=output, stderr=output).returncode == 0
    except OSError:
        return False


def find_pip() -> list[object]:
    """Create the environment if need be. Debian's Python may lack ensurepip and still have a pip of its own."""
    own = [PYTHON, "-m", "pip"]
    if succeeds(*own, "--version", quiet=True) or succeeds(sys.executable, "-m", "venv", ENVIRONMENT, quiet=True):
        return own
    borrowed = [sys.executable, "-m", "pip", "--python", PYTHON]
    if succeeds(sys.executable, "-m", "venv", "--without-pip", ENVIRONMENT) and succeeds(*borrowed, "list", quiet=True):
        return borrowed
    sys.exit(f"Python cannot create an environment in {ENVIRONMENT}. On Debian: sudo apt install python3-venv")


def set_up(extra: str = "") -> None:
    """Install the product with an extra of pyproject.toml, unless that has been done since the file last changed."""
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"Python 3.11 or later is needed; this is {sys.version.split()[0]}.")
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    marker = ENVIRONMENT / f"installed-{extra or 'product'}"
    if PYTHON.exists() and marker.is_file() and marker.read_text() == wanted:
        return
    print(f"Installing into {ENVIRONMENT}. This takes a few minutes, once.", file=sys.stderr, flush=True)
    if not succeeds(*find_pip(), "install", "--quiet", "--editable", f"{ROOT}[{extra}]" if extra else ROOT):
        sys.exit("The installation failed; pip's message is above. It needs a network connection the first time.")
    marker.write_text(wanted)


def main(arguments: list[str]) -> int:
    mode = arguments.pop(0) if arguments[:1] in (["--test"], ["--cli"]) else ""
    set_up("test" if mode == "--test" else "")
    module = {"--test": "pytest", "--cli": "dispatch_gui.cli", "": "dispatch_gui.ui"}[mode]
    if mode == "--test":
        arguments = ["--numprocesses=logical", "--maxprocesses=4", "--dist=worksteal", *arguments]
    command = [PYTHON, "-P", "-m", module, *arguments]  # -P: import nothing from the current folder.
    with subprocess.Popen(command, cwd=ROOT if mode == "--test" else None) as process:
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C reaches the program too, which saves what it has found.
        return process.wait()


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
