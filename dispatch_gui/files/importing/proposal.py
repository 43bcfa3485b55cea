"""Looks through a file and proposes a mapping."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from dispatch_gui.files.cells import Sheet, Source, cell_text, is_label
from dispatch_gui.files.importing.blocks import as_losses, as_units
from dispatch_gui.files.importing.headers import currency_in, letters_and_digits
from dispatch_gui.files.importing.locating import Label, labels, last_record, number_blocks, table_around
from dispatch_gui.files.importing.mapping import Column, Mapping, Region, TableMapping
from dispatch_gui.files.importing.meanings import COST_SOURCES, MEANINGS, PER_UNIT, SERIES, TEXTS
from dispatch_gui.files.importing.per_unit import with_base
from dispatch_gui.files.importing.period_columns import period_columns
from dispatch_gui.files.importing.reuse import with_named_columns
from dispatch_gui.files.importing.unit_columns import Question, Remarks, UnitColumns, guess_without_headers, typical
from dispatch_gui.files.importing.view import View
from dispatch_gui.model import InputError, name_some, require_size

_LOSS_TITLE = re.compile(r"b|bij|.*(loss|kron|bcoef|bmatrix|bmn).*")
_BLOCKS = {"block_size": "(step|block|segment).*(size|width)", "block_price": "(step|block|segment).*(cost|price)"}
_MOST_SERIES_HEADERS = 50  # Each costs a search for its table, and a sheet may repeat one for every day.
_LONGEST_QUOTE = 40  # Characters of a cell in a message: enough to find it by.
_LOSS_TITLE_ROWS = 3  # How far above a matrix its title may be.


@dataclass(frozen=True)
class Proposal:
    mapping: Mapping
    assumed: tuple[str, ...] = ()
    questions: tuple[Question, ...] = ()


class _Candidate(NamedTuple):
    """A table that may be the units, and what there is to say if it is chosen."""

    table: TableMapping
    remarks: Remarks

    @property
    def has_costs(self) -> bool:
        return bool(set(self.table.meanings) & COST_SOURCES)


class _Anchored(NamedTuple):
    label: Label
    table: TableMapping  # The one around the label.


def propose(source: Source, start: Mapping, order: str = "", columns: Sequence[str] = ()) -> Proposal:
    """Raises if the file holds no generator data. The other arguments carry what the user has said already."""
    finder = _Finder(source, order)
    finder.find_units(columns)
    finder.find_periods()
    finder.find_more_about_units()
    finder.find_losses()
    mapping = replace(start, tables=tuple(finder.tables), currency=finder.currency)
    return Proposal(
        with_base(mapping, source, finder.remarks), tuple(finder.remarks.assumed), tuple(finder.remarks.questions)
    )


def propose_addition(source: Source, what: str, units: int, remarks: Remarks) -> TableMapping:
    """The table of demand, wind, reserve or losses in a file that the user says holds it."""
    finder = _Finder(source, "", remarks)
    if what == "losses":
        if not units:
            raise InputError("Loss coefficients can be added only once there are units.")
        finder.find_losses(units)
    else:
        finder.find_series(what)
    if not finder.tables:
        needed = (
            f"{units} x {units} matrix of loss coefficients" if what == "losses" else f"column of numbers for {what}"
        )
        raise InputError(f"{source.path.name}: it holds no {needed}.")
    return replace(finder.tables[0], file=str(source.path.absolute()))


def propose_columns(view: View) -> TableMapping:
    """Meanings for a table whose place the user has chosen."""
    if view.table.kind == "losses":
        return replace(view.table, columns=tuple(Column(view.header_text(i), "loss") for i in range(view.width)))
    if view.table.kind == "periods":
        table = period_columns(view, Remarks())
        return table if set(table.meanings) & set(SERIES) else period_columns(view, Remarks(), wanted="demand")
    table = UnitColumns(view, Remarks(), "", set()).propose()
    return table if set(table.meanings) - TEXTS else guess_without_headers(view, Remarks(), "")


class _Finder:
    def __init__(self, source: Source, order: str, remarks: Remarks | None = None) -> None:
        self._source, self._order = source, order
        self._sheets = [sheet for sheet in source.sheets if sheet.rows]
        both_ways = [*self._sheets, *(sheet.transposed for sheet in self._sheets)]
        self._labels = [label for sheet in both_ways for label in labels(sheet)]
        self.remarks = remarks or Remarks()
        self.tables: list[TableMapping] = []
        self.currency = ""
        self._bare = False  # Whether the units were found without headers.

    def _view(self, table: TableMapping) -> View:
        return View(next(sheet for sheet in self._sheets if sheet.name == table.sheet), table)

    def _taken(self, sheet: Sheet, row: int, column: int) -> bool:
        return any(_holds(table, sheet, row, column) for table in self.tables)

    def _blocks(self, sheet: Sheet) -> list[Region]:
        return number_blocks(sheet, [table.region for table in self.tables if table.sheet == sheet.name])

    def _known(self) -> set[str]:
        return {meaning for table in self.tables for meaning in table.meanings} - {"name"}

    def find_units(self, columns: Sequence[str]) -> None:
        self._find_units(any_table=bool(columns))
        if columns:
            self.tables[0], self.remarks = with_named_columns(self.tables[0], columns), Remarks()

    def _find_units(self, any_table: bool) -> None:
        found: list[_Candidate] = []
        for sheet, row, column, header in self._labels:
            if header.meaning == "p_max" and not any(_holds(each.table, sheet, row, column) for each in found):
                view, remarks = self._view(table_around(sheet, row, column, "units")), Remarks()
                require_size(len(view.rows) - 1, 0)
                table = UnitColumns(view, remarks, self._order, set()).propose()
                if set(table.meanings) & {"p_min", *COST_SOURCES} or remarks.questions:
                    found.append(_Candidate(table, remarks))
        if not found:
            self._find_bare_units(any_table)
            return
        found.sort(key=lambda each: (not each.has_costs, -len(set(each.table.meanings))))
        table, self.remarks = found[0]
        self.tables.append(table)
        view = self._view(table)
        if rivals := [other.table.place for other in found[1:] if other.has_costs]:
            self._ask(f"The units are read from {table.place}, but there are others in {name_some(rivals)}.")
        if self._source.text and not table.transposed and not table.columns[-1].header and not table.meanings[-1]:
            self._ask("Some rows have more cells than the header. Commas inside numbers may have split them.")
        units = (
            view.header(i).unit for i, meaning in enumerate(table.meanings) if meaning in {"fuel_price", *COST_SOURCES}
        )
        self.currency = next(filter(None, map(currency_in, units)), "")

    def _ask(self, text: str) -> None:
        self.remarks.questions.append(Question(text))

    def _find_bare_units(self, any_table: bool) -> None:
        candidates = [
            table for sheet in self._sheets for block in self._blocks(sheet) for table in as_units(sheet, block)
        ]
        for table in sorted(candidates, key=lambda table: (table.transposed, -self._view(table).height)):
            self.remarks = Remarks()
            table = guess_without_headers(self._view(table), self.remarks, self._order)
            if any_table or {"p_max", "linear"} <= set(table.meanings):
                self.tables.append(table)
                self._bare = True
                reading = ", ".join(
                    MEANINGS[meaning].label.lower() if meaning else "ignored" for meaning in table.meanings
                )
                self._ask(f"The table in {table.place} has no headers that are known. Its columns may be: {reading}.")
                return
        first_row = [cell for sheet in self._sheets[:1] for row in sheet.rows[:1] for cell in row]
        seen = [f"'{cell[:_LONGEST_QUOTE]}'" for cell in first_row if isinstance(cell, str) and is_label(cell)]
        raise InputError(
            "This does not look like generator data: no table has units' limits (such as Pmin and Pmax) and costs."
            + (f" Its first row has {name_some(seen, 6)}." if seen else "")
        )

    def find_periods(self) -> None:
        units = self.tables[0]
        power = units.columns[units.meanings.index("p_max")].unit if "p_max" in units.meanings else ""
        anchors = [label for label in self._labels if label.header.meaning in SERIES]
        found = [_Anchored(label, _periods_around(label)) for label in anchors[:_MOST_SERIES_HEADERS]]
        for label, table in sorted(found, key=lambda each: -self._view(each.table).height):
            if self._taken(label.sheet, label.row, label.column) or self._overlaps(table):
                continue
            remarks = Remarks()
            table = period_columns(self._view(table), remarks, power)
            if twice := self._known() & set(table.meanings) & set(SERIES):
                self._ask(f"There is more {' and '.join(sorted(twice))} in {table.place}; it is ignored as it stands.")
            elif set(table.meanings) & set(SERIES):
                self.tables.append(table)
                self.remarks.questions += remarks.questions
                same_rows = table.frame.top == units.frame.top and table.frame.bottom == units.frame.bottom
                beside_units = table.sheet == units.sheet and same_rows
                if beside_units and "hour" not in table.meanings and len(self._view(table).rows) > 1:
                    self._ask(f"The series in {table.place} has one value for each unit; they are taken as hours.")
        if self._bare and "demand" not in self._known() and {"p_min", "p_max"} <= self._known():
            self._find_bare_demand()

    def _overlaps(self, table: TableMapping) -> bool:
        return any(other.sheet == table.sheet and _intersect(table.region, other.region) for other in self.tables)

    def _find_bare_demand(self) -> None:
        """Bare numbers that the fleet could supply."""
        units = self._view(self.tables[0])
        least, most = (sum(units.values(units.table.meanings.index(limit))) for limit in ("p_min", "p_max"))
        sheet = next(sheet for sheet in self._sheets if sheet.name == units.table.sheet)
        for block in sorted(self._blocks(sheet), key=lambda block: block.left - block.right + block.top - block.bottom):
            if block.top == block.bottom or block.left == block.right:
                top = block.bottom if units.table.block_length else block.top
                table = TableMapping(
                    "periods", sheet.name, block._replace(top=top), (Column("", "demand"),), block.top == block.bottom
                )
                if all(least <= value <= most for value in self._view(table).values(0)):
                    self.tables.append(table)
                    self._ask(f"The numbers in {table.place} may be the demand.")
                    return

    def find_series(self, what: str) -> None:
        anchors = [label for meaning in (what, "hour") for label in self._labels if label.header.meaning == meaning]
        tables = [_periods_around(label) for label in anchors[:1]]
        for sheet in () if tables else self._sheets:
            for block in self._blocks(sheet):
                in_a_row = block.right - block.left > block.bottom - block.top and block.bottom - block.top < 2
                in_a_row &= not is_label(sheet.cell(block.top - 1, block.right))
                turned, frame = sheet.transposed if in_a_row else sheet, block.turned(in_a_row)
                headed = int(is_label(turned.cell(frame.top - 1, frame.right)))
                frame = frame._replace(
                    top=frame.top - headed,
                    bottom=last_record(turned, frame.top, frame.left, frame.right, frame.right, "periods"),
                )
                tables.append(TableMapping("periods", sheet.name, frame.turned(in_a_row), (), in_a_row, headed))
        for table in sorted(tables, key=lambda table: -self._view(table).height)[:1]:
            table = period_columns(self._view(table), self.remarks, wanted=what)
            self.tables += [table] if what in table.meanings else []

    def find_more_about_units(self) -> None:
        """Other tables with a row for each unit: costs, ramps or emission given apart from the limits."""
        main = self._view(self.tables[0])
        if "p_max" not in main.table.meanings:
            return
        count, output = len(main.rows), typical(main.values(main.table.meanings.index("p_max")))
        for sheet, row, column, header in self._labels if not self._bare else ():
            wanted = header.letter or (
                header.meaning in {*MEANINGS, "plain_cost"} - TEXTS - set(SERIES) - self._known()
            )
            if not wanted or self._taken(sheet, row, column):
                continue
            view, remarks = self._view(table_around(sheet, row, column, "units")), Remarks()
            if len(view.rows) == count and not self._overlaps(view.table):
                table = UnitColumns(view, remarks, self._order, self._known(), output).propose()
                if set(table.meanings) - {"", "name"}:
                    self.tables.append(table)
                    self.remarks.assumed += remarks.assumed
                    self.remarks.questions += remarks.questions
        if not self._known() & COST_SOURCES:
            self._find_blocks(count)
        if not self._known() & COST_SOURCES:
            self.remarks.questions.append(Question("No column of costs was recognised.", "Name them with --columns."))

    def _find_blocks(self, count: int) -> None:
        found = []
        for meaning, pattern in _BLOCKS.items():
            for sheet in (sheet for sheet in self._sheets if re.search(pattern, sheet.name.casefold())):
                for block in (block for block in self._blocks(sheet) if block.bottom - block.top + 1 == count):
                    named = int(is_label(sheet.cell(block.top, block.left - 1)))
                    columns = (Column("", "name"),) * named + (Column("", meaning),) * (block.right - block.left + 1)
                    found.append(TableMapping("units", sheet.name, block._replace(left=block.left - named), columns))
        if len(found) == len(_BLOCKS):
            self.tables += found
            self._ask(f"Costs may be blocks from 0 MW, with sizes in {found[0].place} and prices in {found[1].place}.")

    def find_losses(self, units: int = 0) -> None:
        asked_for, units = bool(units), units or len(self._view(self.tables[0]).rows)
        for sheet in self._sheets if units > 1 or asked_for else ():
            blocks = self._blocks(sheet)
            for block in blocks:
                table = as_losses(sheet, block, blocks, units)
                if table is None or max(map(abs, self._view(table).values(units - 1)[:units]), default=1) >= 1:
                    continue
                nearby = [
                    sheet.name,
                    *(
                        cell_text(sheet.cell(row, column))
                        for row in range(block.top - _LOSS_TITLE_ROWS, block.top + 1)
                        for column in range(block.left - 1, block.left + 2)
                    ),
                ]
                if any(re.search(r"\bp\.?u\b|per[ -]unit", text, re.IGNORECASE) for text in nearby):
                    table = table.with_unit(PER_UNIT)
                if any(re.search(r"10\s*\^|10\s*[-−⁻]|\de-\d|[x×*]\s*10", text) for text in nearby if is_label(text)):
                    self._ask(f"The heading of {table.place} may state a factor, which is not applied.")
                titles = (letters_and_digits(re.sub(r"[\[(].*", "", text)) for text in nearby)
                if not asked_for and not any(_LOSS_TITLE.fullmatch(title) for title in titles):
                    self._ask(f"The square table in {table.place} may be the loss matrix.")
                self.tables.append(table)
                return


def _periods_around(label: Label) -> TableMapping:
    return table_around(label.sheet, label.row, label.column, "periods")


def _intersect(a: Region, b: Region) -> bool:
    return a.top <= b.bottom and b.top <= a.bottom and a.left <= b.right and b.left <= a.right


def _holds(table: TableMapping, sheet: Sheet, row: int, column: int) -> bool:
    return table.sheet == sheet.name and table.region.turned(sheet.is_transposed).holds(row, column)
