"""The command line. Results go to standard output; messages and progress go to standard error."""

import io
import os
import sys
from collections.abc import Sequence

from dispatch_gui.model import InputError

BAD_INPUT = 2


def main(arguments: Sequence[str] | None = None) -> int:
    from dispatch_gui.cli.parser import build_parser
    from dispatch_gui.solvers import COMPILER

    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # A legacy console cannot show every name.
    options = build_parser().parse_args(arguments)
    try:
        status = options.command(options)
        sys.stdout.flush()
    except InputError as error:
        print(f"error: {error}", file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    finally:
        COMPILER.abandon()
    return status
