"""The offset from UTC that a header names, as in Time (CET) or Time (UTC+2)."""

import re
from datetime import date
from typing import NamedTuple

from dispatch_gui.files.importing.vocabulary import HOUR, header_words


class _Zone(NamedTuple):
    hours: int  # Ahead of UTC, in winter.
    winter: str
    summer: str
    prevailing: str = ""


# CST and IST are left out, as each names several zones.
_ZONES = (
    _Zone(0, "gmt wet", "bst west"),
    _Zone(1, "cet mez", "cest mesz"),
    _Zone(2, "eet", "eest"),
    _Zone(-5, "est", "edt", "ept"),
    _Zone(-6, "", "cdt", "cpt"),
    _Zone(-7, "mst", "mdt", "mpt"),
    _Zone(-8, "pst", "pdt", "ppt"),
)
_WITHOUT_SUMMER_TIME = {"utc": 0, "aest": 10, "awst": 8, "jst": 9, "kst": 9, "sgt": 8, "sast": 2}
_WRITTEN = re.compile(r"(?:utc|gmt) ?([+−-]) ?(1[0-4]|0?\d)(?::?([0-5]\d))?(?!\d)")


def fixed_offset(header: str) -> int | None:
    """Minutes, of a clock that never changes."""
    if found := _WRITTEN.search(header.casefold()):
        return (1 if found[1] == "+" else -1) * (HOUR * int(found[2]) + int(found[3] or 0))
    words = header_words(header).split()
    return next((HOUR * hours for name, hours in _WITHOUT_SUMMER_TIME.items() if name in words), None)


def _is_summer(day: int, in_america: bool) -> bool:
    """At the day's first midnight."""
    year = date.fromordinal(day).year
    latest = (date(year, 3, 14), date(year, 11, 7)) if in_america else (date(year, 3, 31), date(year, 10, 31))
    first, last = (each.toordinal() - each.toordinal() % 7 for each in latest)  # The Sundays up to them.
    return first < day <= last


def local_offset(header: str, day: int) -> int | None:
    """Minutes, as this day begins. None also for a winter's name in summer, which people use for either clock."""
    words = set(header_words(header).split())
    for zone in _ZONES:
        winter, summer, prevailing = (
            bool(words & set(names.split())) for names in (zone.winter, zone.summer, zone.prevailing)
        )
        if winter or summer or prevailing:
            if _is_summer(day, in_america=zone.hours < 0):
                return HOUR * (zone.hours + 1) if summer or prevailing else None
            return HOUR * zone.hours if winter or prevailing else None
    return None
