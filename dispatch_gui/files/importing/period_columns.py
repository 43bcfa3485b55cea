"""Proposes what each column of a table of hours means."""

import itertools
import re
from dataclasses import replace

from dispatch_gui.files.cells import cell_text, is_label, is_total
from dispatch_gui.files.importing.headers import letters_and_digits, unit_for
from dispatch_gui.files.importing.mapping import Column, TableMapping
from dispatch_gui.files.importing.meanings import OF_DEMAND, SERIES
from dispatch_gui.files.importing.unit_columns import Question, Remarks
from dispatch_gui.files.importing.view import View
from dispatch_gui.model import name_some

_HOURLY_STEPS = {1, -23}  # To the next hour, or to the first of the next day.


def period_columns(view: View, remarks: Remarks, power: str = "", wanted: str = "") -> TableMapping:
    """`power` is the unit of the units' limits. With `wanted`, the user has said which series the table holds."""
    headers = [view.header(column) for column in range(view.width)]
    texts = [view.header_text(column) for column in range(view.width)]
    meanings = [header.meaning if header.meaning in (*SERIES, "hour") else "" for header in headers]
    if view.width > 1 and not meanings[0] and (view.counts_rows(0) or is_label(view.cell(0, 0))):
        meanings[0] = "hour"
    percent = [any(cell_text(view.cell(row, i)).endswith("%") for row in view.rows) for i in range(view.width)]
    filled = [i for i in range(view.width) if view.values(i) or meanings[i] == "hour" or percent[i]]
    meanings = [meaning if column in filled else "" for column, meaning in enumerate(meanings)]
    if wanted:
        spare = [column for column in filled if not meanings[column] and headers[column].meaning != "row_number"]
        chosen = [column for column in filled if meanings[column] == wanted] or spare
        meanings = [
            wanted if column in chosen else "hour" * (meaning == "hour") for column, meaning in enumerate(meanings)
        ]
    for series in SERIES:
        _thin_out(view, texts, meanings, series)
        if meanings.count(series) > 1 and not wanted:
            names = name_some([f"'{text}'" for text, meaning in zip(texts, meanings, strict=True) if meaning == series])
            remarks.questions.append(Question(f"Several columns may be {series}: {names}. They are added up."))
    if "demand" in meanings:
        meanings = [
            "demand" if h.meaning == "fixed_loss" else meaning for h, meaning in zip(headers, meanings, strict=True)
        ]
    columns = []
    for column, (text, meaning, in_percent) in enumerate(zip(texts, meanings, percent, strict=True)):
        unit = unit_for(meaning, "%" if in_percent else headers[column].unit) if meaning else ""
        if unit is None:
            remarks.questions.append(Question(f"The unit of '{text}' is not known; it is taken as MW."))
        if meaning in ("wind", "reserve") and (unit or power) in ("", "MW", OF_DEMAND) and not in_percent:
            _check_fractions(view.values(column), text, unit or "MW", remarks)
        columns.append(Column(text, meaning, (unit or power) if meaning in SERIES else ""))
    _check_hours(view, columns, remarks)
    return replace(view.table, columns=tuple(columns))


def _check_fractions(values: list[float], header: str, unit: str, remarks: Remarks) -> None:
    if 0 < max(values, default=0.0) < 1:
        remarks.questions.append(
            Question(f"'{header}' may hold fractions, such as 0.05 for 5 %; it is read as {unit}.")
        )


def _thin_out(view: View, texts: list[str], meanings: list[str], series: str) -> None:
    """Of several columns for one series, drop those that only number something, or keep only their total."""
    columns = [column for column, meaning in enumerate(meanings) if meaning == series]
    totals = [c for c in columns if is_total(texts[c]) or re.search("total|总", letters_and_digits(texts[c]))]
    kept = totals[:1] or [c for c in columns if set(view.values(c)) != {1} and not view.counts_rows(c)]
    for column in columns if kept else ():
        meanings[column] = series if column in kept else ""


def _check_hours(view: View, columns: list[Column], remarks: Remarks) -> None:
    hours = [index for index, column in enumerate(columns) if column.meaning == "hour"]
    stamps = [tuple(cell_text(view.cell(row, index)) for index in hours) for row in view.rows]
    minutes = {found[1] for stamp in stamps for text in stamp if (found := re.search(r"\d:(\d\d)", text))}
    if len(minutes) > 1:
        remarks.questions.append(Question("The times are less than an hour apart, but each row is taken as one hour."))
    elif len(hours) == 1 and len(numbers := view.values(hours[0])) == len(stamps) > 1:
        steps = {later - earlier for earlier, later in itertools.pairwise(numbers)}
        if steps - _HOURLY_STEPS:
            remarks.questions.append(Question("The hours do not count up by one. Rows are taken from top to bottom."))
    for series in ("wind", "reserve"):
        if len({column.unit == OF_DEMAND for column in columns if column.meaning == series}) > 1:
            remarks.questions.append(Question(f"The {series} is given both in MW and in per cent."))
