"""Looks through a file and proposes a mapping."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from dispatch_gui.files.cells import Source
from dispatch_gui.files.importing.bundle import Bundle
from dispatch_gui.files.importing.converter import Converter
from dispatch_gui.files.importing.finder import Finder
from dispatch_gui.files.importing.fuels import find_fuels, fuel_columns, with_fuel_tables
from dispatch_gui.files.importing.leftovers import tables_beside
from dispatch_gui.files.importing.losses import ask_about_names, find_losses, loss_columns, with_base
from dispatch_gui.files.importing.mapping import Mapping, TableMapping
from dispatch_gui.files.importing.questions import ask_about_units, ask_about_unread_series, missing_costs
from dispatch_gui.files.importing.records import find_records, record_columns, with_records
from dispatch_gui.files.importing.reuse import fitted
from dispatch_gui.files.importing.series import find_periods, find_series, lone_series, long_series, series_columns
from dispatch_gui.files.importing.unit_columns import Question, Remarks, unit_columns
from dispatch_gui.files.importing.unit_finding import find_more_about_units, find_units
from dispatch_gui.files.importing.unit_reading import case_of_units
from dispatch_gui.files.importing.view import Files, View
from dispatch_gui.files.importing.vocabulary import ASIDE, UNKNOWN
from dispatch_gui.model import Case, InputError


@dataclass(frozen=True)
class Proposal:
    mapping: Mapping
    assumed: tuple[str, ...] = ()
    questions: tuple[Question, ...] = ()


def propose(source: Source, start: Mapping, order: str = "", columns: Sequence[str] = ()) -> Proposal:
    """Raises if no table could list units. The other arguments carry what the user has said already."""
    if not columns and long_series(source):
        raise InputError("It is one long table of times, and lists no units.")
    finder = Finder(source, order)
    find_records(finder)
    find_fuels(finder)
    find_units(finder, columns)
    finder.case = _without_series(finder, start)
    find_periods(finder)
    count = len(finder.tables)
    find_more_about_units(finder)
    if len(finder.tables) > count:
        finder.case = _without_series(finder, start)
    find_losses(finder)
    ask_about_units(finder, finder.tables[0].is_named)
    ask_about_unread_series(finder)
    mapping = with_base(_mapping_of(finder, start), source, finder.remarks)
    for table in (table for table in mapping.tables if table.kind == "losses"):
        if finder.case:
            ask_about_names(finder, table, [unit.name for unit in finder.case.units])
    return _proposal(finder, mapping)


def propose_several(
    sources: Sequence[Source], start: Mapping, order: str = "", columns: Sequence[str] = ()
) -> Proposal:
    """One case from all these files. The first is the one being opened."""
    bundle = Bundle(sources)
    return _at_home(bundle, propose(bundle.source, start, order, columns))


def propose_for(case: Case, sources: Sequence[Source], start: Mapping) -> Proposal:
    """Every table of these files that can be added to the case."""
    bundle = Bundle(sources)
    finder = Finder(bundle.source, "")
    finder.case = case
    find_records(finder)
    find_fuels(finder)
    finder.case = _without_series(finder, start, case) or case
    find_periods(finder)
    return _at_home(bundle, _proposal(finder, _mapping_of(finder, start)))


def propose_saved(files: Files, saved: Mapping) -> Proposal:
    """A saved mapping settles what the columns mean, but not what this file's cells lack. The rest is set aside."""
    mapping = fitted(files, replace(saved, tables=tuple(t for t in saved.tables if t.kind not in (UNKNOWN, ASIDE))))
    questions = missing_costs(map(files.view, mapping.tables))
    others = [
        replace(table, kind=ASIDE)
        for sheet in files.source().sheets
        for table in tables_beside(sheet, [each.region for each in mapping.tables if files.sheet(each) is sheet])
    ]
    return Proposal(replace(mapping, tables=(*mapping.tables, *others)), (), tuple(map(Question, questions)))


def tables_on(files: Files, sheet: str, file: str = "") -> list[TableMapping]:
    """One sheet's tables, found afresh. A table whose headers tell no kind is unknown."""
    source = files.source(file)
    alone = replace(source, sheets=tuple(each for each in source.sheets if each.name == sheet))
    finder = Finder(alone, "")
    find_records(finder)
    find_fuels(finder)
    if any(label.header.meaning == "p_max" for label in finder.labels):
        with suppress(InputError):
            find_units(finder, ())
    find_periods(finder)
    tables = _mapping_of(finder, Mapping()).tables or finder.grids
    return [replace(table, file=file) for table in tables]


def _mapping_of(finder: Finder, start: Mapping) -> Mapping:
    """With the tables that nothing has claimed."""
    unknown = [
        table
        for sheet in finder.sheets
        for table in tables_beside(sheet, [each.region for each in finder.found if each.sheet == sheet.name])
    ]
    return replace(start, tables=(*finder.found, *unknown), currency=finder.currency)


def _proposal(finder: Finder, mapping: Mapping) -> Proposal:
    first, second = finder.remarks, finder.record_remarks
    return Proposal(mapping, (*first.assumed, *second.assumed), (*first.questions, *second.questions))


def _at_home(bundle: Bundle, proposal: Proposal) -> Proposal:
    tables = tuple(map(bundle.at_home, proposal.mapping.tables))
    places = {old.place: new.place for old, new in zip(proposal.mapping.tables, tables, strict=True)}
    bundled = re.compile("|".join(map(re.escape, sorted(places, key=len, reverse=True))) or "$^")

    def moved(text: str) -> str:
        return bundled.sub(lambda found: places.get(found[0], ""), text)

    questions = tuple(replace(each, text=moved(each.text), place=moved(each.place)) for each in proposal.questions)
    return Proposal(replace(proposal.mapping, tables=tables), tuple(map(moved, proposal.assumed)), questions)


def _without_series(finder: Finder, start: Mapping, case: Case | None = None) -> Case | None:
    """The rows that a series may name."""
    mapping = replace(start, tables=tuple(finder.found))
    converter = Converter(Files(finder.source, mapping), mapping)
    try:
        return with_records(converter, with_fuel_tables(converter, case) if case else case_of_units(converter))
    except InputError:  # The conversion reports it.
        return None


def propose_addition(
    source: Source, what: str, units: int, remarks: Remarks, names: Sequence[str] = ()
) -> TableMapping:
    """The table of demand, wind, reserve or losses in a file that the user says holds it."""
    finder = Finder(source, "", remarks)
    if what == "losses":
        if not units:
            raise InputError("Loss coefficients can be added only once there are units.")
        find_losses(finder, units)
        for table in finder.tables if names else ():
            ask_about_names(finder, table, names)
    else:
        find_series(finder, what, names)
    if not finder.tables:
        needed = (
            f"{units} x {units} matrix of loss coefficients, nor a list of them"
            if what == "losses"
            else f"column of numbers for {what}"
        )
        raise InputError(f"{source.path.name}: it holds no {needed}.")
    return replace(finder.tables[0], file=str(source.path.absolute()))


def series_held(source: Source) -> str:
    """Demand, wind or reserve, if the file holds that and no units."""
    return long_series(source) or lone_series(Finder(source, ""))


def propose_columns(view: View, case: Case | None = None) -> TableMapping:
    """Meanings for a table whose place and kind the user has chosen. Series go to the rows of `case` by name."""
    match view.table.kind:
        case "units":
            return unit_columns(view)
        case "periods":
            return series_columns(view, case)
        case "losses":
            return replace(view.table, columns=tuple(loss_columns(view)))
        case "fuels" | "consumption":
            return fuel_columns(view)
    return view.blank_columns() if view.table.kind in (UNKNOWN, ASIDE) else record_columns(view)
