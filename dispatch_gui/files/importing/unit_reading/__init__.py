"""The columns of a table of units whose header is not enough: their units, equations, fuel, masses and commitment."""

from dispatch_gui.files.importing.unit_reading.column_units import LARGEST_PER_UNIT_OUTPUT, ColumnUnits
from dispatch_gui.files.importing.unit_reading.contents import fitting_meaning, is_emission_rate
from dispatch_gui.files.importing.unit_reading.costs import cost_terms, heat_factor
from dispatch_gui.files.importing.unit_reading.curve_texts import equation_meaning, parse_curve
from dispatch_gui.files.importing.unit_reading.masses import emission_unit, mass_factor
from dispatch_gui.files.importing.unit_reading.stopping import commitment_of

__all__ = [
    "LARGEST_PER_UNIT_OUTPUT",
    "ColumnUnits",
    "is_emission_rate",
    "commitment_of",
    "cost_terms",
    "emission_unit",
    "equation_meaning",
    "fitting_meaning",
    "heat_factor",
    "mass_factor",
    "parse_curve",
]
