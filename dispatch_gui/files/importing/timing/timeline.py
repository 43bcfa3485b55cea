"""When each row of a table begins, from all its columns of time together."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from itertools import pairwise
from typing import TypeVar

import numpy as np

from dispatch_gui.files.cells import cell_text
from dispatch_gui.files.importing.timing.clock_changes import ClockChange
from dispatch_gui.files.importing.timing.time_columns import TimeColumn, marks_ends, read_time_column
from dispatch_gui.files.importing.timing.time_zones import LocalZone, fixed_offset, local_zone
from dispatch_gui.files.importing.view import View
from dispatch_gui.files.importing.vocabulary import DAY, HOUR, header_words, ordinal
from dispatch_gui.model import InputError

_Time = TypeVar("_Time", int, float)

_PERIODS_IN_A_DAY = (24, 48, 96, 144, 288, 1440)
_BLOCKS_IN_A_DAY = (2, 3, 4, 6, 8, 12)
_LEAP_YEAR, _COMMON_YEAR = 2000, 2001  # Stand in where a table gives months and days alone.


@dataclass(frozen=True)
class Timeline:
    """Minutes: with dates, from the calendar's day 0; with an offset, on the first row's clock."""

    starts: list[int]
    step: int | None = None  # None where the rows are only counted.
    is_dated: bool = False
    is_counted: bool = False  # Known to the user by numbers, not by times of day.
    offset: int | None = None
    lengths: list[int] = field(default_factory=list)  # Of spans.
    notices: tuple[str, ...] = ()
    local: LocalZone = field(default_factory=LocalZone)  # Of times without an offset.
    offset_changes: tuple[ClockChange, ...] = ()  # Those that written offsets show; `starts` run evenly across them.


def zones_of(view: View) -> list[str]:
    """The zone of each row; one name for all in a table without zones."""
    columns = [view.column(i) for i, meaning in enumerate(view.table.meanings[: view.width]) if meaning == "area"]
    return [" ".join(map(cell_text, cells)) for cells in zip(*columns, strict=True)] or [""] * len(view.rows)


def periods_in_a_day(highest: int) -> int | None:
    """From the highest period's number, which on the longest day is an hour's worth above the usual."""
    return next((count for count in _PERIODS_IN_A_DAY if 24 * highest <= 25 * count), None)


def _usual_step(starts: Sequence[int]) -> int | None:
    steps = Counter[int](np.diff(np.unique(starts)).tolist())
    if not steps:
        return None
    usual = min(steps, key=lambda step: (-steps[step], step))
    # Where a finer step is common too, the resolution changes or rows are missing: neither may be averaged away.
    return min(step for step in steps if usual % step == 0 and 4 * steps[step] >= steps[usual])


def _running_on(times: list[int], zones: list[str], cycle: int) -> list[int]:
    """Times without dates, which begin again with each day."""
    last: dict[str, int] = {}
    passed: dict[str, int] = defaultdict(int)
    starts = []
    for time, zone in zip(times, zones, strict=True):
        jump = time - last.get(zone, time)
        is_next_day = -2 * jump > cycle
        is_day_before = 2 * jump > cycle and len(times) > 2 and times[0] > times[1] > times[2]
        passed[zone] += cycle * (is_next_day - is_day_before)
        last[zone] = time
        starts.append(time + passed[zone])
    return starts


def _days_from_parts(view: View, parts: dict[str, list[float]]) -> list[int]:
    if "day" not in parts or "month" not in parts:
        return [round(day) for day in parts.get("day", [])]
    months, numbers = parts["month"], parts["day"]
    years = parts.get("year") or [_LEAP_YEAR if (2, 29) in zip(months, numbers, strict=True) else _COMMON_YEAR] * len(
        months
    )
    written = list(zip(years, months, numbers, strict=True))
    ordinals = {each: ordinal(*map(round, each)) or 0 for each in set(written)}
    days = [ordinals[each] for each in written]
    if 0 in days:
        raise InputError(f"The year, month and day in {view.row_name(view.rows[days.index(0)])} are not a date.")
    return days


def _with_closing_midnights(times: list[_Time], days: list[int], zones: list[str], cycle: int) -> list[_Time]:
    """A 0 that follows on from the last times of its own date ends that date, whichever way the rows run."""
    by_zone: dict[str, list[int]] = defaultdict(list)
    for row, zone in enumerate(zones):
        by_zone[zone].append(row)
    mended = list(times)
    for rows in by_zone.values():
        for place in (place for place, row in enumerate(rows) if not times[row]):
            for way in (way for way in (-1, 1) if 0 <= place + 2 * way < len(rows)):
                own, near, far = (rows[place + way * steps] for steps in range(3))
                if days[own] == days[near] == days[far] and 0 < cycle - times[near] == times[near] - times[far]:
                    mended[own] += cycle * (times[far] > 0)
    return mended


def _offset_changes(column: TimeColumn, starts: list[int], first: int) -> tuple[ClockChange, ...]:
    if len({clock.offset for clock in set(column.clocks)}) == 1:
        return ()
    offsets = sorted((s, c.offset) for s, c in zip(starts, column.clocks, strict=True) if c.offset is not None)
    return tuple(
        ClockChange(start - first + max(old, new), old - new, start // DAY)
        for (_, old), (start, new) in pairwise(offsets)
        if old != new
    )


def _by_clock(column: TimeColumn, days: list[int], zones: list[str]) -> Timeline:
    """Times mark the ends of periods if their header says so, or if they close a day, which no beginning does."""
    clocks, times = column.clocks, [clock.minute for clock in column.clocks]
    if days and clocks[0].until is None:
        times = _with_closing_midnights(times, days, zones, DAY)
    starts = (
        [DAY * day + time for day, time in zip(days, times, strict=True)] if days else _running_on(times, zones, DAY)
    )
    offset = clocks[starts.index(min(starts))].offset
    if offset is not None:
        starts = [s + offset - (offset if c.offset is None else c.offset) for s, c in zip(starts, clocks, strict=True)]
    step = _usual_step(starts)
    line = Timeline(
        starts, step, offset=offset, offset_changes=() if offset is None else _offset_changes(column, starts, offset)
    )
    if all(clock.until is not None for clock in clocks):
        lengths = [((clock.until or 0) - clock.minute) % DAY or DAY for clock in clocks]
        return replace(line, step=Counter(lengths).most_common(1)[0][0], lengths=lengths)
    whole_days_to_midnight = step and step < DAY and min(starts) % DAY == step and max(starts) % DAY == 0
    if marks_ends(column.header) or DAY in times or whole_days_to_midnight:
        notice = f"The times in '{column.header}' are taken as the ends of their periods."
        return replace(line, starts=[start - (step or HOUR) for start in starts], notices=(notice,))
    return line


def _without_days(column: TimeColumn, first: int, zones: list[str]) -> Timeline | None:
    """Numbers alone. They tell a length only if their header does, or if they begin again with each day."""
    words, highest = set(header_words(column.header).split()), round(max(column.numbers)) + 1 - first
    repeats = len(set(zip(column.numbers, zones, strict=True))) < len(zones)
    size = HOUR // 2 if _is_half_hourly(column) else None
    if highest in _PERIODS_IN_A_DAY and (repeats or words & {"block", "blk", "slot", "isp"}):
        size = DAY // highest
    elif not size and (column.role == "hour" or "h" in words):
        size = HOUR
    times = [round((size or HOUR) * (number - first)) for number in column.numbers]
    is_daily = max(times) <= DAY and max(times) - min(times) >= DAY - 2 * HOUR
    starts = _running_on(times, zones, DAY) if is_daily else times
    step = _usual_step(starts)
    if size:
        return Timeline(starts, step if step and DAY % step == 0 else size, is_counted=True)
    return Timeline(starts, is_counted=True) if step == HOUR else None


def _is_half_hourly(column: TimeColumn) -> bool:
    words = set(header_words(column.header).split())
    return "half" in words or {"settlement", "period"} <= words


def _by_number(counters: list[TimeColumn], days: list[int], zones: list[str]) -> Timeline | None:
    column = next((each for each in counters if each.role == "hour"), counters[-1])
    numbers, words = column.numbers, header_words(column.header).split()
    finer = next((each for each in counters if each is not column and each.role in ("minute", "period")), None)
    if days and column.role == "hour" and not finer:
        numbers = _with_closing_midnights(numbers, days, zones, DAY // HOUR)
    first = 0 if min(numbers) < 1 or {"beginning", "hb"} & set(words) else 1
    if column.role == "minute":
        times = [round(number) for number in numbers]
        return None if days else Timeline(times, _usual_step(times))
    if not days and not finer:
        return _without_days(column, first, zones)
    count = periods_in_a_day(round(max(numbers)) + 1 - first)
    may_run_on = max(numbers) > 25 and len(set(numbers)) * len(set(zones)) >= len(numbers) and len(set(days)) > 1
    if count is None or (may_run_on and len(set(zip(numbers, zones, strict=True))) == len(numbers)):
        return None  # The numbers run on from day to day.
    if _is_half_hourly(column):
        count = max(count, 48)
    elif column.role == "period" and len(set(days)) > 1 and max(numbers) + 1 - first in _BLOCKS_IN_A_DAY:
        count = round(max(numbers)) + 1 - first
    step = DAY // count
    minutes = {number: round(step * (number - first)) for number in set(numbers)}
    times = [minutes[number] for number in numbers]
    if finer and (finer.role == "minute" or max(finer.numbers) <= HOUR // 5):
        least, size = (0, 1) if finer.role == "minute" else (1, HOUR // max(round(max(finer.numbers)), 1))
        times = [time + round(size * (part - least)) for time, part in zip(times, finer.numbers, strict=True)]
    starts = (
        [DAY * day + time for day, time in zip(days, times, strict=True)] if days else _running_on(times, zones, DAY)
    )
    return Timeline(starts, _usual_step(starts) or step)


def _by_day(days: list[int], zones: list[str], is_dated: bool) -> Timeline | None:
    """Dates alone: each row is a day, or a day's rows are its periods in order."""
    seen: Counter[tuple[int, str]] = Counter()
    places = []
    for key in zip(days, zones, strict=True):
        places.append(seen[key])
        seen[key] += 1
    usual = Counter(seen.values()).most_common(1)[0][0]
    if usual == 1:
        starts = [DAY * day for day in days]
        if is_dated and (step := _usual_step(starts)) and step > 7 * DAY:
            raise InputError(
                "The dates are more than a week apart, so they give no length of period. "
                "To take each row as one period, ignore their column (--columns hour=-)."
            )
        return Timeline(starts, _usual_step(starts)) if is_dated else None
    if usual not in _PERIODS_IN_A_DAY:
        return None
    return Timeline([DAY * day + DAY // usual * place for day, place in zip(days, places, strict=True)], DAY // usual)


def _time_columns(view: View) -> list[TimeColumn]:
    """Those of beginnings first. Beside whole stamps of beginnings, the ends are not needed."""
    indices = [index for index, meaning in enumerate(view.table.meanings[: view.width]) if meaning == "hour"]
    columns: list[TimeColumn] = []
    for index in sorted(indices, key=lambda index: marks_ends(view.header_text(index))):
        if marks_ends(view.header_text(index)) and any(each.days and len(set(each.clocks)) > 1 for each in columns):
            break
        if column := read_time_column(view, index):
            columns.append(column)
    return columns


def _in_its_zone(line: Timeline, header: str, time_zone: str) -> Timeline:
    if line.offset is not None or not line.is_dated:
        return line
    if (offset := fixed_offset(header)) is not None:
        return replace(line, offset=offset)
    return replace(line, local=local_zone(header, time_zone, min(line.starts)))


def read_timeline(view: View, zones: list[str], time_zone: str = "") -> Timeline | None:
    """None if the table tells no time, so that its rows are periods in their order."""
    columns = _time_columns(view)
    parts = {column.role: column.numbers for column in columns if column.numbers}
    timed = next((each for each in columns if each.clocks and each.days), None)
    dated = timed or next((each for each in columns if each.days), None)
    timed = timed or next((each for each in columns if each.clocks), None)
    days = dated.days if dated else _days_from_parts(view, parts)
    is_dated = dated is not None or {"year", "month", "day"} <= set(parts)
    counters = [each for each in columns if each.numbers and each.role not in ("year", "month", "day")]
    if timed and counters and days and len(set(timed.clocks)) == 1:  # Dates that all carry one time of day.
        timed = None
    if view.table.row_per_day:
        line: Timeline | None = Timeline([DAY * day for day in days] or _numbered_days(zones), DAY)
    elif timed:
        line = _by_clock(timed, days, zones)
    else:
        line = _by_number(counters, days, zones) if counters else None
        line = line or (_by_day(days, zones, is_dated) if days else None)
    if line and dated and dated.order.is_open:
        first = date.fromordinal(days[0])
        notice = f"The dates could be read both ways; the first is taken as {first.day} {first:%B %Y}."
        line = replace(line, notices=(*line.notices, notice))
    headers = " ".join(each.header for each in ([timed, dated] if timed else [dated, *counters[:1]]) if each)
    return line and _in_its_zone(replace(line, is_dated=is_dated), headers, time_zone)


def _numbered_days(zones: list[str]) -> list[int]:
    seen: Counter[str] = Counter()
    starts = []
    for zone in zones:
        starts.append(DAY * seen[zone])
        seen[zone] += 1
    return starts
