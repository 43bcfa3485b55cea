"""The 23- and 25-hour days of local times that carry no offset."""

from collections import Counter
from datetime import date
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dispatch_gui.files.importing.vocabulary import DAY, HOUR

Integers = NDArray[np.int64]

_LAST = -1
# By month, which Sundays: those of North America, Europe, Australia and New Zealand.
_FORWARD = {3: (2, _LAST), 4: (1,), 9: (_LAST,), 10: (1,)}
_BACK: dict[int, tuple[int, ...]] = {4: (1,), 10: (_LAST,), 11: (1,)}
_NIGHT = (0, HOUR, 2 * HOUR, 3 * HOUR)  # Where the odd hour may begin. Numbered periods have it at the day's end.


class ClockChange(NamedTuple):
    time: int  # From here on, in the file's own times...
    shift: int  # ...so many more minutes have passed than the clock shows.


def _is_among(day: int, sundays: dict[int, tuple[int, ...]]) -> bool:
    if day % 7 or not 0 < day < date.max.toordinal() - 7:
        return False
    today = date.fromordinal(day)
    is_last = date.fromordinal(day + 7).month != today.month
    wanted = sundays.get(today.month, ())
    return (today.day + 6) // 7 in wanted or (is_last and _LAST in wanted)


def may_change_clocks(day: int) -> bool:
    return _is_among(day, _FORWARD) or _is_among(day, _BACK)


def skipped_times(blank: set[int], step: int) -> set[int]:
    """Of the times without a value, those that make up one whole hour of a night when clocks go forward."""
    skipped: set[int] = set()
    for begins in (time for time in blank if time % DAY in _NIGHT and _is_among(time // DAY, _FORWARD)):
        hour = set(range(begins, begins + HOUR, step))
        if step <= HOUR and hour <= blank and not {begins - step, begins + HOUR} & blank:
            skipped |= hour
    return skipped


def without_clock_changes(starts: Integers, zones: Integers, step: int) -> tuple[Integers, list[ClockChange]]:
    """Times that run evenly. Only a whole hour that is missing or doubled, on a night when clocks change, counts."""
    changes: list[ClockChange] = []
    even = starts.copy()
    for day in filter(may_change_clocks, np.unique(starts // DAY).tolist()) if HOUR % step == 0 else ():
        near = np.flatnonzero((starts >= DAY * day - HOUR) & (starts < DAY * (day + 1) + 2 * HOUR))
        near = near[::-1] if starts[0] > starts[-1] else near
        counts = Counter(starts[near][zones[near] == zones[near[0]]].tolist())
        for begins in (DAY * day + minute for minute in (*_NIGHT, DAY - HOUR, DAY)):
            inside = {counts[time] for time in range(begins, begins + HOUR, step)}
            around = {counts[begins - step], counts[begins + HOUR]}
            if inside == {0} and around == {1} and _is_among(day, _FORWARD):
                changes.append(ClockChange(begins + HOUR, -HOUR))
            elif inside == {2} and around <= {0, 1} and _is_among(day, _BACK):
                changes.append(ClockChange(begins + HOUR, HOUR))
                seen = set()
                for row in near[(starts[near] >= begins) & (starts[near] < begins + HOUR)]:
                    even[row] += HOUR * ((starts[row], zones[row]) in seen)
                    seen.add((starts[row], zones[row]))
            else:
                continue
            even[starts >= changes[-1].time] += changes[-1].shift
            break
    return even, changes
