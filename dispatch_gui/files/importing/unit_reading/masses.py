"""The mass that a table's emission is counted in."""

from collections.abc import Iterable

from dispatch_gui.files.importing.mapping import Column
from dispatch_gui.files.importing.vocabulary import KILOGRAMS, MEANINGS, without_factor


def mass_of(column: Column) -> str:
    return MEANINGS[column.meaning].masses.get(without_factor(column.unit), "") if column.meaning else ""


def emission_unit(columns: Iterable[Column]) -> str:
    """The columns' own where they agree, so that their numbers stay as they are; else kg. Grams come per kWh."""
    masses = set(map(mass_of, columns)) - {""}
    return masses.pop() if len(masses) == 1 and masses != {"g"} else "kg"


def mass_factor(column: Column, wanted: str) -> float:
    mass = mass_of(column)
    return KILOGRAMS[mass] / KILOGRAMS[wanted] if mass and wanted in KILOGRAMS else 1.0
