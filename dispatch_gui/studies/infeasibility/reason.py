"""A reason why there is no schedule, and how many of them become a readable list."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum, auto

import numpy as np

from dispatch_gui.model import TOLERANCE_MW, Case, Floats, Place, TableSchema, during, period_name, runs_of

_MOST_OF_A_KIND = 8


class ReasonKind(StrEnum):
    """The values of these and of the remedies are saved with kept runs."""

    UNIT = auto()
    BALANCE = auto()
    RESERVE = auto()
    RAMPS = auto()
    ENERGY = auto()
    LIMIT = auto()
    HEAT = auto()
    WATER = auto()
    NETWORK = auto()
    EMISSION = auto()
    CONFLICT = auto()  # Of several rules, proven by the solver.
    HEADING = auto()  # It introduces those that follow.
    DECLINED = auto()  # The method does not know one of the case's rules.
    UNFINISHED = auto()  # The search ended without a schedule or a proof.
    OTHER = auto()


class Remedy(StrEnum):
    LET_UNITS_STOP = auto()
    PRICE_UNSERVED = auto()
    PRICE_RESERVE = auto()
    PRICE_PRODUCTS = auto()  # Those among the reason's cells, like the next.
    PRICE_LIMITS = auto()
    CONTINGENCIES_OFF = auto()
    NETWORK_OFF = auto()
    RESERVES_AND_LIMITS_OFF = auto()
    ALLOW_DUMPING = auto()  # This and the next two are for the networks or reservoirs among the reason's cells.
    WAIVE_LEAST_RELEASE = auto()
    WAIVE_FINAL_VOLUME = auto()
    AUTOMATIC_METHOD = auto()
    LONGER_LIMIT = auto()  # This and the next two are for a run whose time ran out.
    ROLL = auto()
    SHORTER_RANGE = auto()


@dataclass(frozen=True)
class Reason:
    kind: ReasonKind
    text: str
    cells: tuple[Place, ...] = ()  # The data to look at.
    remedies: tuple[Remedy, ...] = ()
    periods: tuple[int, int] | None = None  # The first and the last, counted from 0.
    count: int = 1  # How many reasons it stands for: none for a heading, and many for a line that sums up the rest.


def capped(reasons: Iterable[Reason]) -> list[Reason]:
    """The first few of one kind, and a count of the rest."""
    found = list(reasons)
    if len(found) <= _MOST_OF_A_KIND:
        return found
    rest = found[_MOST_OF_A_KIND:]
    remedies = tuple(remedy for remedy in Remedy if any(remedy in reason.remedies for reason in rest))
    text = f"... and {len(rest):,} more of the kind."
    return [*found[:_MOST_OF_A_KIND], Reason(rest[0].kind, text, rest[0].cells, remedies, count=len(rest))]


def for_each_run(case: Case, excess: Floats, describe: Callable[[int], Reason]) -> Iterator[Reason]:
    """One reason for each run of periods with an excess. `describe` words the worst period, without naming it."""
    for first, end in runs_of(excess > TOLERANCE_MW):
        run, when = excess[first:end], period_name(case, first, end - 1)
        worst = first + int(run.argmax())
        if end - first > 1:
            when += f", {'as' if np.ptp(run) <= TOLERANCE_MW else 'worst'} {during(case, worst)}"
        reason = describe(worst)
        yield replace(reason, text=f"{when}: {reason.text}", periods=(first, end - 1))


def last_full(room: Floats, last: int) -> int:
    """The period from which a store runs down until `last`. `room` is its top, less its gains, before each period."""
    return int(np.flatnonzero(room[: last + 1] <= room[: last + 1].min() + TOLERANCE_MW)[-1])


def cell_of(table: TableSchema, record: object, row: int, key: str, period: int) -> Place:
    """Of a value that is one number or a series."""
    is_series = isinstance(getattr(record, key), tuple)
    return Place(table.series_name, period, key, row) if is_series else Place(table.name, row, key)


def in_words(names: Sequence[str]) -> str:
    return f"{', '.join(names[:-1])} and {names[-1]}" if len(names) > 1 else "".join(names)
