"""What every command does about its output."""

from argparse import Namespace
from pathlib import Path

from dispatch_gui.cli.terminal import tell
from dispatch_gui.files import require_target
from dispatch_gui.files.cells import Written, require_writable
from dispatch_gui.model import Case
from dispatch_gui.studies import omission_lines


def tell_notices(written: Written) -> None:
    for notice in written.notices:
        tell(f"note: {notice}")


def print_outcome(outcome: str, case: Case) -> None:
    print(outcome, *omission_lines(case), sep="\n")


def tell_omissions(case: Case) -> None:
    for line in omission_lines(case):
        tell(line)


def json_file_of(options: Namespace) -> Path | None:
    name = getattr(options, "json", None)
    return None if name in (None, "-") else Path(name)


def check_output(path: Path | None, suffixes: tuple[str, ...] = ()) -> None:
    if path is None:
        return
    if suffixes:
        require_target(path, suffixes)
    else:
        require_writable(path)
