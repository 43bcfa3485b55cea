"""Tells a last row that adds up the others from one more record."""

import re
from collections.abc import Sequence
from typing import Literal

_TOLERANCE = 1e-6  # Relative: allows for a total saved with fewer digits.
_SUMS_BEYOND_CHANCE = 4  # Round limits and prices add up by chance in up to three columns.
_WHOLE = re.compile(
    r"\b((sub)?total\w*|sum|summe|all|overall|combined|aggregate|system|fleet|portfolio|\w*gesamt\w*)\b", re.IGNORECASE
)

Verdict = Literal["totals", "record", "doubtful"]


def is_sum(total: float, parts: Sequence[float | None]) -> bool:
    added = sum(part or 0.0 for part in parts)
    return abs(added - total) <= _TOLERANCE * abs(added)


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
    if _WHOLE.search(name) or (not name and all(others)):
        return "totals"
    if not all_add_up:
        return "record"
    return "totals" if not has_cost or len(sums) >= _SUMS_BEYOND_CHANCE else "doubtful"
