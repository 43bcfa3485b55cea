"""Decides whether a file's values are per unit, and on what base."""

import re
from dataclasses import replace

from dispatch_gui.files.cells import Address, Source, is_numeric
from dispatch_gui.files.importing.mapping import Column, Mapping
from dispatch_gui.files.importing.unit_columns import LARGEST_PER_UNIT_OUTPUT, Question, Remarks
from dispatch_gui.files.importing.view import Files
from dispatch_gui.files.importing.vocabulary import (
    FRACTION,
    MEANINGS,
    PER_UNIT,
    factor_of,
    letters_and_digits,
    recognise,
    unit_in_header,
    with_factor,
)

_USUAL_BASE_MVA = 100.0
_LABEL = re.compile(r"(s|system|power)?base(mva|power)?|mvabase|基准容量")
_IN_TEXT = re.compile(
    r"base\D{0,12}?(\d+\.?\d*)\s*mva|(\d+\.?\d*)[\s-]*mva\W+base|base\s?mva\W+(\d+\.?\d*)", re.IGNORECASE
)


def with_base(mapping: Mapping, source: Source, remarks: Remarks) -> Mapping:
    base = mapping.base_mva or _stated_base(source)
    view = Files(source, mapping).view(mapping.tables[0])
    if "p_max" in view.table.meanings:
        limit = view.table.meanings.index("p_max")
        is_unstated = not view.header(limit).unit and view.table.columns[limit].unit in ("", "MW")
        if is_unstated and max(view.values(limit), default=0.0) <= LARGEST_PER_UNIT_OUTPUT:
            if base:
                mapping = _per_unit_where_unstated(mapping, ("units", "periods"))
                remarks.assumed.append(
                    "The limits are small and there is a base, so values without a unit are per unit."
                )
            else:
                remarks.assumed.append(
                    "The limits are small but taken as MW. If they are per unit, give the base (--base-mva)."
                )
    if base:
        mapping = _with_shares_on_the_base(mapping, remarks)
    if mapping.base_mva:
        return _per_unit_where_unstated(mapping, ("losses",))
    if not any(PER_UNIT in column.unit for table in mapping.tables for column in table.columns):
        return mapping
    if base:
        remarks.assumed.append(f"Per-unit values are on the base that the file states, {base:g} MVA.")
    else:
        question = Question(
            f"Values are per unit, but the file gives no base. {_USUAL_BASE_MVA:g} MVA is usual.",
            "Give it with --base-mva.",
        )
        remarks.questions.append(question)
    return replace(mapping, base_mva=base or _USUAL_BASE_MVA)


def _with_shares_on_the_base(mapping: Mapping, remarks: Remarks) -> Mapping:
    """Only for want of a base is a minimum or a ramp in p.u. a fraction of the unit's maximum."""
    for number, table in enumerate(mapping.tables):
        for index, column in enumerate(table.columns):
            if FRACTION in column.unit and PER_UNIT in (unit := unit_in_header(column.meaning, column.header)):
                mapping = mapping.with_table(number, mapping.tables[number].with_column(index, unit=unit))
                remarks.assumed = [text for text in remarks.assumed if not text.startswith(f"'{column.header}' is")]
    return mapping


def _per_unit_where_unstated(mapping: Mapping, kinds: tuple[str, ...]) -> Mapping:
    def per_unit(column: Column) -> Column:
        if column.meaning == "loss" and factor_of(column.unit) != 1 and "w" not in recognise(column.header).unit:
            return replace(column, unit=with_factor(PER_UNIT, factor_of(column.unit)))
        units = MEANINGS[column.meaning].units if column.meaning and not recognise(column.header).unit else []
        if column.unit not in ("", *units[:1]):
            return column
        return replace(column, unit=next((unit for unit in units if PER_UNIT in unit), column.unit))

    tables = (replace(t, columns=tuple(map(per_unit, t.columns))) if t.kind in kinds else t for t in mapping.tables)
    return replace(mapping, tables=tuple(tables))


def _stated_base(source: Source) -> float | None:
    texts = (
        (sheet, row, column, cell)
        for sheet in source.sheets
        for row, cells in enumerate(sheet.rows)
        for column, cell in enumerate(cells)
        if isinstance(cell, str) and re.search("(?i)base|基准", cell)
    )
    for sheet, row, column, text in texts:
        if found := _IN_TEXT.search(text):
            return float(next(filter(None, found.groups())))
        if _LABEL.fullmatch(letters_and_digits(re.sub(r"[\[(].*", "", text))):
            for place in (Address(row, column + 1), Address(row + 1, column)):
                if is_numeric(sheet.cell(*place)):
                    return sheet.number(*place)
    return None
