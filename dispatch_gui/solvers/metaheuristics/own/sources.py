"""Where an own method's code comes from, and where in it an error lies."""

import runpy
import threading
import traceback
from pathlib import Path
from typing import Any

from dispatch_gui.model import InputError
from dispatch_gui.solvers.runs import OwnMethod

_LONGEST_MESSAGE = 300


class UnusableMethodError(Exception):
    """Its text is a whole sentence for the user."""


def is_method_file(name: str) -> bool:
    return name.lower().endswith(".py")


def method_from_file(path: Path) -> OwnMethod:
    """Only for a file that the user has just chosen. It is executed anew for each run, so runs share no globals."""
    path, loading = path.absolute(), threading.Lock()  # runpy changes sys.modules while it works.
    try:
        source = path.read_bytes()
    except OSError as error:
        raise InputError(f"The method {path} cannot be read: {error.strerror}.") from None
    try:
        compile(source, path.name, "exec", dont_inherit=True)  # Before a study replaces the last one's results.
    except (SyntaxError, ValueError) as error:
        line = f", line {error.lineno}" if isinstance(error, SyntaxError) and error.lineno else ""
        raise InputError(f"{path.name}{line}: {type(error).__name__}: {error.args[0]}.") from None

    def load() -> Any:
        with loading:
            if path.read_bytes() != source:
                raise UnusableMethodError("It was changed after the start, so this run would not compare.")
            search = runpy.run_path(str(path), run_name=f"own_method_{id(loading)}").get("search")
        if not callable(search):
            raise UnusableMethodError("It must define a function search(problem, rng).")
        return search

    return OwnMethod(path.name, load, str(path))


def describe_error(error: BaseException, method: OwnMethod, search: object) -> str:
    """With the last line of the method's own file that the error passed through, or else the function's first."""
    code = getattr(search, "__code__", None)
    frames = [(frame.f_code.co_filename, line) for frame, line in traceback.walk_tb(error.__traceback__)]
    frames = [(file, line) for file, line in frames if Path(file).parent != Path(__file__).parent]
    places = [*([(code.co_filename, code.co_firstlineno)] if code else []), *frames]
    file, text = method.file or (places[0][0] if places else method.name), str(error)
    line = next((f", line {line}" for name, line in reversed(places) if name == file), "")
    if isinstance(error, SystemExit):
        text = f"It called sys.exit({'' if error.code is None else repr(error.code)})"
    elif not isinstance(error, UnusableMethodError):
        text = ": ".join(filter(None, (type(error).__name__, text)))
    return f"{Path(file).name}{line}: {' '.join(text.split())[:_LONGEST_MESSAGE].rstrip('.')}."
