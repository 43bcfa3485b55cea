"""What each column of time holds: stamps, dates, times of day, or numbers that count something."""

import re
from datetime import date
from itertools import pairwise
from typing import NamedTuple

from dispatch_gui.files.cells import Cell, cell_text, is_empty, to_number
from dispatch_gui.files.importing.view import View
from dispatch_gui.files.importing.vocabulary import (
    DAY,
    DAY_FIRST,
    HOUR,
    MONTH_FIRST,
    Clock,
    Day,
    Order,
    Stamp,
    header_words,
    month_number,
    parse_stamp,
    period_number,
    settle_order,
    synonyms,
)
from dispatch_gui.model import InputError

_ROLES = ("year", "month", "day", "minute", "period", "hour", "time")
# SETTLEMENTDATE is the end of an interval in the Australian market's files.
_ENDING = re.compile(r"\b(end|ending|ended|hourending|he|to|bis|until|settlementdate)\b")
_EXCEL_ZERO, _UNIX_ZERO = date(1899, 12, 30).toordinal(), date(1970, 1, 1).toordinal()
_SERIALS = (20_000, 80_000)  # Excel's days from 1954 to 2119.
_UNIX_SECONDS = (3e8, 1.9e9)  # From 1979 to 2030; beyond it, ten digits are a date and an hour.
_COMPACT_DATES = (19e6, 21e6)
_SAMPLE = 50  # Cells that decide what a column holds.


class TimeColumn(NamedTuple):
    """Of `days`, `clocks` and `numbers`, those that the column lacks are empty."""

    header: str
    days: list[int]
    clocks: list[Clock]
    numbers: list[float]
    order: Order = Order(day_first=True)

    @property
    def role(self) -> str:
        return time_role(self.header)


def marks_ends(header: str) -> bool:
    return _ENDING.search(header_words(header)) is not None


def time_role(header: str) -> str:
    """The part of a time that a header names, if any."""
    words = re.sub(r"\b[th] \d+ m\b", "", header_words(header))  # T2M is a temperature.
    named = {key for word in words.split() for key in synonyms("periods").get(word, ())}
    return next((role for role in _ROLES if role in named), "")


def holds_stamps(cells: list[Cell]) -> bool:
    sample = [cell for cell in cells[:_SAMPLE] if not is_empty(cell)]
    timed = [cell for cell in sample if isinstance(cell, str) and to_number(cell, ".") is None and parse_stamp(cell)]
    return 2 * len(timed) > len(sample)


def _number(cell: Cell, decimal: str, role: str) -> float | None:
    if not isinstance(cell, str):
        return cell
    if cell.isdecimal():
        return float(cell)
    number = to_number(cell, decimal)
    if number is None:
        return (month_number(cell) or None) if role == "month" else period_number(cell)
    return number


def _from_minutes(minutes: float, zero: int, offset: int | None = None) -> Stamp:
    day, minute = divmod(round(minutes), DAY)
    return Stamp(Day(zero + day, zero + day), Clock(minute, offset))


def _stamps_of_numbers(numbers: list[float], role: str) -> list[Stamp | None]:
    """Excel's serials, Unix times and dates such as 20240305. Empty for numbers that only count."""
    least, most = min(numbers), max(numbers)
    if _SERIALS[0] < least and most < _SERIALS[1] and role in ("time", "day", ""):
        return [_from_minutes(number * DAY, _EXCEL_ZERO) for number in numbers]
    for scale in (1, 1000):
        if _UNIX_SECONDS[0] < least / scale and most / scale < _UNIX_SECONDS[1]:
            return [_from_minutes(number / scale / 60, _UNIX_ZERO, 0) for number in numbers]
    if any(_COMPACT_DATES[0] < least / scale and most / scale < _COMPACT_DATES[1] for scale in (1, 1e2, 1e4)):
        return [parse_stamp(f"{text[:8]} {text[8:10] or 0}:{text[10:] or '00'}") for text in map(cell_text, numbers)]
    if role == "time" and 0 <= least < most <= 1 and any(number % 1 for number in numbers):
        return [Stamp(None, Clock(round(number * DAY))) for number in numbers]
    if role in ("time", "hour") and _are_clock_digits(numbers):
        return [Stamp(None, Clock(HOUR * int(number // 100) + int(number % 100))) for number in numbers]
    return []


def _are_clock_digits(numbers: list[float]) -> bool:
    """Such as 1415 for 14:15. A count of minutes or periods would not skip from 45 to 100."""
    distinct = set(numbers)
    are_times = all(0 <= each <= 2400 and each % 100 < HOUR and each % 5 == 0 for each in distinct)
    return are_times and len(distinct) > 1 and any(each and each % 100 == 0 for each in distinct)


def _carried_down(cells: list[Cell]) -> list[Cell]:
    """A date is often written only in its first row."""
    last: Cell = None
    return [last := last if cell is None else cell for cell in cells]


def _as_spans_if_meant(clocks: list[Clock]) -> list[Clock]:
    """After a date, 04:00-05:00 may be a time and its offset. But no clock has more than two offsets."""
    offsets = {clock.offset for clock in set(clocks)}
    if len(offsets) > 2 and all(offset is not None and offset <= 0 for offset in offsets):
        return [Clock(clock.minute, until=-(clock.offset or 0)) for clock in clocks]
    return clocks


def _with_span_ends_mended(clocks: list[Clock]) -> list[Clock]:
    """Spans such as 1-4, 5-8 or 00:00-00:59 include their last hour or minute."""
    pairs = pairwise(clocks[:_SAMPLE])
    slack = {(later.minute - earlier.until) % DAY for earlier, later in pairs if earlier.until is not None}
    if slack not in ({1}, {HOUR}):
        return clocks
    return [clock._replace(until=(clock.until or 0) + min(slack)) for clock in clocks]


def read_time_column(view: View, index: int) -> TimeColumn | None:
    """None for labels that tell no time, such as Morning and Evening."""
    header, cells = view.header_text(index), view.column(index)
    cells = _carried_down(cells) if None in cells else cells
    role, stamps = time_role(header), list[Stamp | None]()

    def refusal(position: int, cause: str) -> InputError:
        place = view.sheet.place(*view.at(view.rows[position], index))
        return InputError(f"{place}: '{cell_text(cells[position])[:40]}' {cause}.")

    if holds_stamps(cells):
        stamps = [parse_stamp(cell_text(cell)) for cell in cells]
    else:
        read = {cell: _number(cell, view.sheet.decimal or ".", role) for cell in set(cells)}
        numbers = [number for cell in cells if (number := read[cell]) is not None]
        if 2 * len(numbers) <= len(cells):
            return None
        if len(numbers) < len(cells):
            raise refusal([read[cell] for cell in cells].index(None), "is not a period's number")
        if not (stamps := _stamps_of_numbers(numbers, role)):
            return TimeColumn(header, [], [], numbers)
    if None in stamps:
        raise refusal(stamps.index(None), "is not a date or a time")
    written = [stamp.day for stamp in stamps if stamp and stamp.day]
    midnight = Clock(0)
    clocks = [(stamp and stamp.clock) or midnight for stamp in stamps]
    clocks = _with_span_ends_mended(_as_spans_if_meant(clocks)) if any(c != midnight for c in clocks) else []
    if 2 * len(written) <= len(stamps):  # Excel shows 24:00 as a day in 1900.
        return TimeColumn(header, [], clocks, [])
    if len(written) < len(stamps):
        raise refusal([stamp and stamp.day for stamp in stamps].index(None), "has no date")
    given = view.table.columns[index].unit if view.table.columns else ""
    if given in (DAY_FIRST, MONTH_FIRST):
        order = Order(given == DAY_FIRST)
    else:
        has_times = bool(clocks) or len(set(written)) < len(written) or view.table.row_per_day
        order = settle_order(written, "/" not in cell_text(cells[0]), has_times)
    days = [(day.day_first if order.day_first else day.month_first) or 0 for day in written]
    if 0 in days:
        raise refusal(days.index(0), f"is not a date with the {DAY_FIRST if order.day_first else MONTH_FIRST}")
    return TimeColumn(header, days, clocks, [], order)
