"""What people write in headers and cells: factors and units, equations, and words for a status."""

from dispatch_gui.files.importing.vocabulary.equations import Equation, parse_equation
from dispatch_gui.files.importing.vocabulary.statuses import parse_status
from dispatch_gui.files.importing.vocabulary.written_units import (
    POWER_OF_TEN,
    has_unread_amount,
    heat_in,
    mass_in,
    split_factor,
    stated_factor,
    time_in,
    with_plain_exponents,
    without_stated_factor,
)

__all__ = [
    "POWER_OF_TEN",
    "Equation",
    "has_unread_amount",
    "heat_in",
    "mass_in",
    "parse_equation",
    "parse_status",
    "split_factor",
    "stated_factor",
    "time_in",
    "with_plain_exponents",
    "without_stated_factor",
]
