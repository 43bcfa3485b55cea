"""Tells the constant from the quadratic coefficient by their sizes."""

from statistics import median
from typing import NamedTuple

# Ratios of the quadratic term to the linear one, at a typical output.
MOST_PLAUSIBLE_RATIO = 30  # No real cost curve bends more.
_LEAST_SUSPECT_RATIO = 10  # From here on, the coefficient is more likely the constant.
_CLEAR_CONTRAST = 30  # How many times the two orders' ratios must differ for the sizes to decide.


class _Order(NamedTuple):
    quadratic_first: bool
    is_clear: bool


def typical(values: list[float]) -> float:
    return median([abs(value) for value in values if value] or [0.0])


def likelier_order(first: float, linear: float, last: float, output: float) -> _Order:
    """The likelier order of three typical coefficients, and whether it is clear.

    At a typical output the quadratic term is at most a few times the linear one. The constant, mistaken for the
    quadratic coefficient, would give a term that dwarfs it.
    """
    small, large = sorted(term * output / linear for term in (first, last)) if linear else (0.0, 0.0)
    is_clear = large >= _LEAST_SUSPECT_RATIO and small <= MOST_PLAUSIBLE_RATIO and large >= _CLEAR_CONTRAST * small
    return _Order(quadratic_first=first < last, is_clear=is_clear)
