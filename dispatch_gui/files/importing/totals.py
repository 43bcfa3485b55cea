"""Tells a last row that adds up the others from one more record."""

import re
from collections.abc import Sequence
from typing import Literal

_TOLERANCE = 1e-6  # Relative: allows for a total saved with fewer digits.
_SUMS_BEYOND_CHANCE = 4  # Round limits and prices add up by chance in up to three columns.
_TOTAL = re.compile(r"\b((sub-?)?total\w{0,2}|sum|summe|\w*gesamt\w*)\b", re.IGNORECASE)
# These also occur in units' names, such as Combined cycle, so they count only among themselves.
_WHOLE = re.compile(
    r"(\W*\b(all|overall|combined|aggregated?|system|fleet|portfolio|whole|entire|of|the|together|installed|capacity"
    r"|units|plants|generators|stations|mw)\b)+\W*",
    re.IGNORECASE,
)

Verdict = Literal["totals", "record", "doubtful"]


def is_sum(total: float, parts: Sequence[float | None]) -> bool:
    added = sum(part or 0.0 for part in parts)
    return abs(added - total) <= _TOLERANCE * abs(added)


def subtotals(names: Sequence[str], maximums: Sequence[float | None]) -> list[int]:
    """The rows, such as Total coal, that are named as a sum and add up the units since the last one, or all."""
    found: list[int] = []
    everything = group = 0.0
    for row, (name, maximum) in enumerate(zip(names, maximums, strict=True)):
        if maximum and _TOTAL.search(name) and (is_sum(maximum, [group]) or is_sum(maximum, [everything])):
            found.append(row)
            group = 0.0
        else:
            everything, group = everything + (maximum or 0.0), group + (maximum or 0.0)
    return found


def _pattern(name: str) -> str:
    return "letter" if len(name) == 1 and name.isalpha() else re.sub(r"\d+", "0", name)


def judge_last_unit(sums: dict[str, bool], names: Sequence[str], has_cost: bool) -> Verdict:
    """`sums` tells, for each figure in the last row, whether it is its column's sum. `names` end with its own."""
    *others, name = names
    all_add_up = bool(sums) and all(sums.values())
    if not all_add_up and not sums.get("p_max"):
        return "record"
    if name and _pattern(name) in map(_pattern, others):
        return "record"
    if _TOTAL.search(name) or _WHOLE.fullmatch(name) or (not name and all(others)):
        return "totals"
    if not all_add_up:
        return "record"
    if len(sums) == 1:
        return "record" if has_cost else "doubtful"
    return "totals" if not has_cost or len(sums) >= _SUMS_BEYOND_CHANCE else "doubtful"
