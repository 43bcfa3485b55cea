"""A case as it was read from a file, with what the user must be told about it."""

from typing import NamedTuple

from dispatch_gui.model import Case


class Reading(NamedTuple):
    case: Case
    notices: list[str]  # What was assumed or left out.
