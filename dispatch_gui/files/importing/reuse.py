"""Applies what the user settled beforehand: a saved mapping, fitted to the next file, or a list of meanings."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from dispatch_gui.files.importing.curves import chosen_unit, consumption_columns
from dispatch_gui.files.importing.grids import grids
from dispatch_gui.files.importing.locating import last_record
from dispatch_gui.files.importing.mapping import Column, Mapping, TableMapping
from dispatch_gui.files.importing.series import written_unit
from dispatch_gui.files.importing.view import Files, View
from dispatch_gui.files.importing.vocabulary import (
    ALL_ROWS,
    ALL_SERIES,
    MEANINGS,
    OWNED,
    OWNED_PREFIX,
    PERIOD_MEANINGS,
    RECORD_TABLES,
    ROWS,
    SERIES,
    TEXTS,
    UNIT_MEANINGS,
    heading,
    letters_and_digits,
)
from dispatch_gui.model import InputError, counted

_OF_UNITS = {meaning.key: meaning for meaning in UNIT_MEANINGS}


def _to_its_end(files: Files, table: TableMapping) -> TableMapping:
    sheet, frame = files.view(table).sheet, table.frame
    first = frame.top + table.header_rows
    if table.block_length or table.kind == "losses" or first >= len(sheet.rows):
        return table
    if table.kind in RECORD_TABLES:  # Their rows need hold no number.
        ends = [grid.region.bottom for grid in grids(sheet) if grid.region.holds(first, frame.left)]
        return replace(table, region=frame._replace(bottom=max(ends, default=frame.bottom)).turned(table.transposed))
    keys = [index for index, meaning in enumerate(table.meanings) if meaning not in TEXTS] or [0]
    key = table.meanings.index("p_max") if "p_max" in table.meanings else keys[0]
    bottom = last_record(sheet, first, frame.left, frame.right, frame.left + key, table.kind)
    return replace(table, region=frame._replace(bottom=bottom).turned(table.transposed))


def ready_to_save(files: Files, mapping: Mapping) -> Mapping:
    """A range that the user cut short stays as it is in the next file; one that ran to the table's end follows it."""
    return replace(mapping, tables=tuple(replace(t, grows=_to_its_end(files, t) == t) for t in mapping.tables))


def fitted(files: Files, mapping: Mapping) -> Mapping:
    tables = (_by_headers(files, table) for table in mapping.tables)
    return replace(mapping, tables=tuple(_to_its_end(files, table) if table.grows else table for table in tables))


def _by_headers(files: Files, table: TableMapping) -> TableMapping:
    def keys(columns: tuple[Column, ...]) -> list[str]:
        return [letters_and_digits(column.header) for column in columns]

    if not table.header_rows or keys(files.view(table).blank_columns().columns) == keys(table.columns):
        return table
    if any(c.header for c in table.columns) and all(set(c.header) <= set("-: ") for c in table.columns):
        return table  # Earlier releases saved a Markdown table's rule as its headers.
    frame = table.frame._replace(right=max(files.view(table).sheet.width - 1, table.frame.left))
    found = files.view(replace(table, region=frame.turned(table.transposed))).blank_columns()
    free = keys(found.columns)
    for column, key in zip(table.columns, keys(table.columns), strict=True):
        if column.meaning:
            if key not in free:
                raise InputError(f"The mapping does not fit: it needs a column '{column.header}' in {table.region}.")
            found = found.with_column(free.index(key), meaning=column.meaning, unit=column.unit, of=column.of)
            free[free.index(key)] = "\0"
    return found


def names_unit_column(entry: str) -> bool:
    """Whether an entry of --columns is about the table of units, and not a series."""
    return "=" not in entry or entry.partition("=")[0].partition(":")[0] in _OF_UNITS


def with_named_columns(view: View, names: Sequence[str]) -> TableMapping:
    """Each name is a meaning, MEANING:UNIT, or - for a column to ignore."""
    table = view.table
    if any("=" in name for name in names):
        raise InputError("--columns: name the units' columns either all in order, or each as MEANING=HEADER.")
    if len(names) != len(table.columns):
        raise InputError(
            f"--columns names {counted(len(names), 'column')}, "
            f"but the table in {table.region} has {len(table.columns)}."
        )
    return replace(table, columns=tuple(named_column(view, *each) for each in enumerate(names)), is_named=True)


def named_column(view: View, index: int, name: str) -> Column:
    """The header gives the unit that the name does not, and the load at which a consumption holds."""
    column, (key, _, unit) = view.table.columns[index], name.partition(":")
    if key in ("", "-") and not unit:
        return Column(column.header)
    if key not in _OF_UNITS:
        raise InputError(f"--columns: '{name}' is not known. The meanings are {', '.join(_OF_UNITS)} and -.")
    if unit and not _OF_UNITS[key].accepts(unit):
        raise InputError(f"--columns: '{name}' is not known. The units are {', '.join(_OF_UNITS[key].units)}.")
    if column.meaning != key:
        column = consumption_columns(view).get(index, column)
    if column.meaning != key:
        load = heading(column.header).load if key == "consumption" else ""
        column = Column(column.header, key, chosen_unit(key, column.header), load)
    return replace(column, unit=unit or column.unit)


class Chosen(NamedTuple):
    """One entry of --columns for a series: MEANING[:UNIT][@OWNER]=HEADER."""

    meaning: str
    unit: str
    of: str
    header: str  # Or - for none.

    @classmethod
    def parse(cls, text: str) -> "Chosen":
        known = {meaning.key.removeprefix(OWNED_PREFIX): meaning for meaning in PERIOD_MEANINGS}
        name, _, header = text.partition("=")
        measured, _, of = name.partition("@")
        key, _, unit = measured.partition(":")
        if name == ROWS:
            return cls(ROWS, "", "", header)
        if key not in known or not known[key].accepts(unit) or (of and not known[key].of):
            offer = (
                f"units are {', '.join(known[key].units)}" if key in known else f"names are {', '.join([*known, ROWS])}"
            )
            raise InputError(f"--columns: '{name}' is not known in a series. The {offer}.")
        return cls(known[key].key, unit, of.strip(), header)

    def column_in(self, table: TableMapping) -> int | None:
        headers = [letters_and_digits(column.header) or str(number) for number, column in enumerate(table.columns, 1)]
        return headers.index(key) if (key := letters_and_digits(self.header)) in headers else None


def with_chosen_series(table: TableMapping, chosen: Sequence[Chosen]) -> TableMapping:
    """Those of a series replace the columns proposed for it. Headers that the table lacks are passed over."""

    def replaces(choice: Chosen, column: Column) -> bool:
        if choice.meaning in OWNED and choice.of:
            return (choice.meaning, choice.of) == (column.meaning, column.of)
        return choice.meaning == column.meaning and (choice.meaning in SERIES or choice.header == "-")

    for index, column in enumerate(table.columns):
        if any(replaces(each, column) for each in chosen):
            table = table.with_column(index, meaning="", unit="", of="")
    for choice in (each for each in chosen if each.header != "-"):
        meaning, unit, of, header = choice
        if meaning == ROWS:
            table = replace(table, only_zone="" if header == ALL_ROWS else header)
        elif (found := choice.column_in(table)) is not None:
            written = written_unit(table.columns[found].header, meaning) if meaning in ALL_SERIES else ""
            if written is None and not unit:
                example = f"{meaning.removeprefix(OWNED_PREFIX)}:{MEANINGS[meaning].units[0]}={header}"
                raise InputError(f"The unit of '{header}' is not known. Give one, as in {example}.")
            table = table.with_column(found, meaning=meaning, unit=unit or written or "", of=of)
    return table
