"""Columns that are left unread. Each is shown with its first values and asked about, unless it changes nothing."""

import re
from collections.abc import Iterator, Sequence

from dispatch_gui.files.cells import cell_text, is_label
from dispatch_gui.files.importing.converter import Converter
from dispatch_gui.files.importing.finder import Finder, holds
from dispatch_gui.files.importing.mapping import TableMapping
from dispatch_gui.files.importing.unit_columns import LONGEST_CODE, filled, is_emission_rate
from dispatch_gui.files.importing.view import View
from dispatch_gui.files.importing.vocabulary import CURVE_OUTPUTS, looks_timed, parse_status, synonym_of
from dispatch_gui.model import name_some

# Costs that no schedule changes, quantities that the model does not have, and labels.
_HARMLESS = re.compile(
    r"capital|capex|invest|\binv\b|overnight|(construction|decommissioning|build) cost|lcoe|leveli[sz]ed|reactive|mvar"
    r"|\b[qv]g? ?(min|max)|\b(min|max) [qv]\b|ramp q|volt|\bkv\b|temperature|\bdate\b|life|outage rate|comment|employee"
    r"|\bnotes?\b|remark|\b(zone|area|cent(re|er)|region|node|bus|type|class|category|id|code|source|rank|order)$"
    r"|^(point|block|step|segment|band)( no)?$|(\bfom\b|fixed o ?(and )?m)(?!.*(wh|\bhr?|hour)$)"
)
_HOURLY_DATA = re.compile(
    r"solar|\bpv|hydro|inflow|renewable|\bimport|\bexport|interchange|avail|outage|limit|capacity|must ?(run|take)"
    r"|cost|price|tariff|[$€£]"
)
_CUBIC = re.compile(r"(?i)cubic|\b(p|[km]w) ?(\^ ?3|³)|[km]w3")
_AMOUNT = re.compile(r"\d.*[-+*^;:,].*\d|^\W*\d[\d.,]* ?\S*$")  # In a text, such as $5 or a curve.
_COSTS = ("heat_rate", "efficiency", "fuel_price", "variable_cost", "linear", "plain_cost")  # May be left on purpose.
_YEARS = range(1880, 2101)
_SHOWN, _LONGEST_QUOTE = 3, 20  # Values of a column, and characters of each.


def ask_about_unread_columns(finder: Finder) -> None:
    remarks, lacks_limits = finder.remarks, not finder.known() & {"p_max", *CURVE_OUTPUTS}
    for view in (finder.view(table) for table in finder.tables if table.kind == "units" and table.header_rows):
        asked = _asked(finder, view)
        unread = [
            c for c in _unread(view, finder.tables) if c not in asked and view.header_text(c) not in remarks.needless
        ]
        if lacks_limits:
            unread = [column for column, meaning in enumerate(view.table.meanings) if not meaning]
            names = ",".join(meaning or "?" for meaning in view.table.meanings)
            text = f"{view.table.place} may list the units, but no header is known as their maximum output."
            remedy = (
                f"Name the columns with --columns {names}: name, p_min, p_max, linear and so on, or - to ignore one."
            )
            remarks.ask(f"{text} What are {_shown(view, unread) or 'its columns'}?", view, *unread, remedy=remedy)
            continue
        for column in [column for column in unread if _CUBIC.search(view.header_text(column))]:
            remarks.ask(f"'{view.header_text(column)}' looks like a cubic term, which is not supported.", view, column)
            unread.remove(column)
        if costs := [column for column in unread if view.header(column).meaning in _COSTS]:
            remarks.ask(f"These may be costs, but are left out: {_shown(view, costs)}.", view, *costs)
        # Ones are most likely a factor that changes nothing, so they are an omission without a question.
        are_ones = [column for column in unread if view.values(column) == [1] * max(len(view.rows), 3)]
        if unknown := [column for column in unread if column not in (*costs, *are_ones)]:
            remarks.ask(_not_understood(view, finder.tables), view, *unknown)


def unknown_columns(converter: Converter) -> Iterator[str]:
    """Omissions, in the words of the question, which a saved mapping or named columns skip."""
    tables = converter.mapping.tables
    for view in (converter.files.view(table) for table in tables if table.kind == "units" and table.header_rows):
        if sentence := _not_understood(view, tables):
            yield sentence


def _not_understood(view: View, tables: Sequence[TableMapping]) -> str:
    """It names them all, asked about or not, so that the question and the omission are one sentence."""
    columns = [column for column in _unread(view, tables) if view.header(column).meaning not in _COSTS]
    where = f" of {view.table.place}" if sum(table.kind == "units" for table in tables) > 1 else ""
    return f"These columns{where} are left out unless you say what they are: {_shown(view, columns)}." * bool(columns)


def _shown(view: View, columns: list[int]) -> str:
    names = (f"'{text}'" if (text := view.header_text(column)) else view.column_name(column) for column in columns)
    firsts = ("; ".join(cell_text(cell).strip()[:_LONGEST_QUOTE] for cell in filled(view, c)[:_SHOWN]) for c in columns)
    return name_some([f"{name} ({values})" for name, values in zip(names, firsts, strict=True)], 30)


def _unread(view: View, tables: Sequence[TableMapping]) -> Iterator[int]:
    others = [table for table in tables if table is not view.table and table.file == view.table.file]
    for column, meaning in enumerate(view.table.meanings[: view.width] if view.rows else ()):
        at = view.at(view.rows[0], column)
        if not meaning and _may_matter(view, column) and not any(holds(other, view.sheet, *at) for other in others):
            yield column


def _may_matter(view: View, column: int) -> bool:
    words, meaning, values = _words(view.header_text(column)), view.header(column).meaning, view.values(column)
    if _HARMLESS.search(words) or synonym_of(words) in ("harmless", "bus", "group") or is_emission_rate(view, column):
        return False
    if meaning in ("name", "row_number") or (column == 0 and view.counts_rows(column)):
        return len(set(values)) < len(values) and not set(values) <= {1} and max(values) < _YEARS.start
    if values and all(value in _YEARS for value in values) and re.search("year|since|service|online|commis", words):
        return False
    texts = [cell_text(cell) for cell in filled(view, column) if isinstance(cell, str) and not looks_timed(cell)]
    texts = [text for text in texts if is_label(text) or "%" in text]
    statuses = set(map(parse_status, texts))
    stops = any(parse_status(text) is False and len(text) > LONGEST_CODE and text.lower() != "false" for text in texts)
    is_status = stops or statuses == {True, False} or (re.search("status|avail", words) and statuses - {True})
    return bool(is_status or any(values) or any(map(_AMOUNT.search, texts)))


def _asked(finder: Finder, view: View) -> set[int]:
    return {column for each in finder.remarks.questions if each.place == view.table.place for column in each.columns}


def ask_about_unread_series(finder: Finder) -> None:
    """Beside the demand in a file of units, a price or a plant's output is most likely meant to count."""
    names = tuple(f"{_words(unit.name)} " for unit in finder.case.units) if finder.case else ()
    for view in (finder.view(table) for table in finder.tables if table.kind == "periods"):
        asked = _asked(finder, view)
        words = {c: _words(view.header_text(c)) for c in _unread(view, finder.tables) if c not in asked}
        if unread := [c for c, text in words.items() if f"{text} ".startswith(names) or _HOURLY_DATA.search(text)]:
            text = f"Series that may be prices, outputs or limits are ignored: {_shown(view, unread)}."
            finder.remarks.ask(text, view, *unread)


def _words(header: str) -> str:
    return " ".join(re.sub(r"[^\w$€£¥₹¢]|_|(?<=[a-z])(?!Wh?\b)(?=[A-Z])", " ", header).casefold().split())
