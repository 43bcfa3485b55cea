"""A case as the sheets of the product's workbook."""

from collections.abc import Sequence
from dataclasses import replace

from dispatch_gui import about
from dispatch_gui.files.cells import Table, is_blank, is_not_finite, readings
from dispatch_gui.files.native.case_json import format_version
from dispatch_gui.model import (
    BLANK,
    COST_KEYS,
    FIELDS,
    FUEL_FIELDS,
    PERIOD_FIELDS,
    UNIT_FIELDS,
    ZONE_FIELDS,
    Case,
    Field,
    Fuel,
    InputError,
    Unit,
    Unreadable,
    Value,
    findings,
    period_field,
    unit_value,
)

VERSION_LABEL, SHEETS_LABEL = "Format version", "Sheets"
BASE_LABEL, B00_LABEL = "Loss base [MVA]", "Loss constant B00"
TEXT_LABELS = {
    "name": "Name",
    "description": "Description",
    "source": "Source",
    "currency": "Currency",
    "emission_unit": "Emission unit",
}
OWNER = Field("unit", "Unit", "", "The unit's name, as on the sheet Units.", default="", kind=str)
HOUR = Field("hour", "Hour", "", "Hours are read from top to bottom.", default="", kind=str)
UNIT_COLUMNS = (*UNIT_FIELDS, FIELDS["label"])
CLAIM_HEADERS = ("Number", "By", "Cost", "Emission", "Note", "Hour")

_WHAT_TO_ENTER = {
    "Units": (
        "One row per generator: a name, its limits and its cost per hour, Constant + Linear × P + Quadratic × "
        "P². The other columns are optional. Click a header for its meaning."
    ),
    "Periods": (
        "One row per hour, as many as you need. Wind and reserve are optional. To give either as a share of "
        "demand, change [MW] in its header to [% of demand]."
    ),
    "Fuels": (
        "Only for units with several fuels or a piecewise cost: one row per segment. Leave such a unit's cost "
        "blank on the sheet Units."
    ),
    "Zones": "Optional: one row per prohibited operating zone.",
    "Losses": (
        "Optional: one row per unit, with its B0 and its row of the B matrix under the units' names. B is in "
        "1/MW, or per unit if the sheet Case gives a base."
    ),
    "Case": "The case's name and labels, and a switch for each kind of constraint.",
    "Your own sheets": "Add any you like. They are kept when the application saves this workbook.",
}
INSTRUCTIONS = Table("Instructions", ("Sheet", "What to enter"), tuple(_WHAT_TO_ENTER.items()))


def template_case() -> Case:
    return Case((), (BLANK,) * 24, name="New case")


def _stored(value: Value, default: Value = BLANK) -> Value:
    """A draft's bad cell is saved as text that will not read back as a number."""
    if not isinstance(value, Unreadable):
        return value
    if value == default:
        return None
    return f"{value.text}?" if is_blank(value.text) or is_not_finite(value.text) or readings(value.text) else value.text


def _table(title: str, case: Case, fields: Sequence[Field], rows: list[list[Value]]) -> Table:
    rows = [[_stored(value, field.default) for field, value in zip(fields, row, strict=True)] for row in rows]
    return Table(title, [field.header(case) for field in fields], rows, [field.help for field in fields], rounded=False)


def _has_plain_cost(unit: Unit) -> bool:
    return [(fuel.p_from, fuel.p_to) for fuel in unit.fuels] == [(unit.p_min, unit.p_max)]


def _unit_row(unit: Unit) -> list[Value]:
    plain = _has_plain_cost(unit)
    values = (unit_value(unit, field.key) if plain or field.key not in COST_KEYS else None for field in UNIT_FIELDS)
    return [*values, unit.fuels[0].label if plain else None]


def _fuel_row(unit: Unit, fuel: Fuel) -> list[Value]:
    return [unit.name, *(getattr(fuel, field.key) for field in FUEL_FIELDS)]


def case_tables(case: Case) -> list[Table]:
    """Every sheet but Case."""
    if unnamed := [finding for finding in findings(case) if finding.place.key == "name"]:
        raise InputError(f"{unnamed[0]} A workbook tells units apart by name: rename it, or save as JSON.")
    segmented = [unit for unit in case.units if not _has_plain_cost(unit)]
    fuels = [_fuel_row(unit, fuel) for unit in segmented for fuel in unit.fuels]
    zones: list[list[Value]] = [[unit.name, *zone] for unit in case.units for zone in unit.zones]
    series = [getattr(case, field.key) or (None,) * case.periods for field in PERIOD_FIELDS]
    periods = [[hour, *values] for hour, values in enumerate(zip(*series, strict=True), 1)]
    tables = [
        _table("Units", case, UNIT_COLUMNS, [_unit_row(unit) for unit in case.units]),
        _table("Periods", case, (HOUR, *(period_field(case, field) for field in PERIOD_FIELDS)), periods),
        _table("Fuels", case, (OWNER, *FUEL_FIELDS), fuels),
        _table("Zones", case, (OWNER, *ZONE_FIELDS), zones),
        _losses(case),
    ]
    return [*tables, _published(case)] if case.published else tables


def _losses(case: Case) -> Table:
    table = Table("Losses", ("Unit", "B0"), (), rounded=False)
    if case.losses is None:
        return table
    names = [unit.name for unit in case.units]
    rows = zip(names, case.losses.b0, case.losses.b, strict=True)
    stored = [[name, *(_stored(value, 0.0) for value in (b0, *b))] for name, b0, b in rows]
    return replace(table, headers=(*table.headers, *names), rows=stored)


def _published(case: Case) -> Table:
    rows: list[list[Value]] = []
    for number, claim in enumerate(case.published, 1):
        rows.append([number, claim.by, _stored(claim.cost), _stored(claim.emission), claim.note])
        for hour, outputs in enumerate(claim.dispatch or (), 1):
            rows.append([number, None, None, None, None, hour, *map(_stored, outputs)])
    outputs_given = max(len(row) for row in rows) - len(CLAIM_HEADERS)
    return Table("Published", (*CLAIM_HEADERS, *(f"P{i + 1} [MW]" for i in range(outputs_given))), rows, rounded=False)


def settings_table(case: Case, sheets: Sequence[str]) -> Table:
    """The sheet Case. It marks the workbook as the product's, and lists the sheets that the product wrote."""
    losses = case.losses
    rows: list[tuple[str, Value]] = [
        *((label, getattr(case, key)) for key, label in TEXT_LABELS.items()),
        *((rule.label, "on" if case.applies(rule) else "off") for rule in case.rules),
        (BASE_LABEL, _stored(losses.base_mva, None) if losses else None),
        (B00_LABEL, _stored(losses.b00, 0.0) if losses else None),
        ("Written by", f"{about.NAME} {about.VERSION}"),
        (VERSION_LABEL, format_version(case)),
        (SHEETS_LABEL, ", ".join([*sheets, "Case"])),
    ]
    return Table("Case", ("Setting", "Value"), rows, rounded=False)
