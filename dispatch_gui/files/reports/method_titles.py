"""Methods as a person reads them. Programs, and the command line, go by their codes."""

from collections.abc import Callable

from dispatch_gui.solvers import method_named

Naming = Callable[[str], str]
METHOD_TITLE = "Method's title"
_POLISH = " + polish"


def method_title(label: str) -> str:
    """For a label such as 'pso + polish'. What a title says after a colon or in brackets is left to the help."""
    code = label.removesuffix(_POLISH)
    return method_named(code).title.partition(":")[0].partition(" (")[0] + label.removeprefix(code)


def method_code(label: str) -> str:
    return label
