"""The case with other rows in one of its tables."""

import itertools
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, TypeVar

from dispatch_gui.model import PERIOD_FIELDS, Bus, Case, Line, Store, Unit, require_size

_Named = TypeVar("_Named", Unit, Store, Bus, Line)
Sources = Sequence[int | None]  # For each row an old row's number, which may repeat, or None for a new one.


def with_unit(case: Case, index: int, **changes: Any) -> Case:
    units = case.units
    return replace(case, units=(*units[:index], replace(units[index], **changes), *units[index + 1 :]))


def named_rows(
    old: Sequence[_Named], sources: Sources, prefix: str, blank: Callable[[str], _Named]
) -> tuple[_Named, ...]:
    """New rows and copies get names of their own."""
    taken = {item.name for item in old}
    fresh = (name for number in itertools.count(len(old) + 1) if (name := f"{prefix}{number}") not in taken)
    items, seen = list[_Named](), set[int | None]()
    for source in sources:
        item = blank(next(fresh)) if source is None else old[source]
        if source is not None and source in seen:
            copies = (f"{item.name} ({number})" for number in itertools.count(2))
            item = replace(item, name=next(name for name in copies if name not in taken))
        seen.add(source)
        taken.add(item.name)
        items.append(item)
    return tuple(items)


def with_periods(case: Case, sources: Sources) -> Case:
    """A new period has no demand, wind or reserve yet. In the units' and buses' series it repeats the one before."""
    require_size(len(case.units), len(sources))
    copied = list(itertools.accumulate(sources, lambda last, new: last if new is None else new, initial=0))[1:]
    if not sources and case.network:  # An empty series could not grow again.
        buses = (replace(b, load=b.load[0]) if b.load and isinstance(b.load, tuple) else b for b in case.network.buses)
        case = replace(case, network=replace(case.network, buses=tuple(buses)))

    def rearranged(series: tuple[Any, ...]) -> tuple[Any, ...]:
        whole = series + series[-1:] * (case.periods - len(series))  # A draft's series may be too short.
        return tuple([whole[period or 0] for period in copied])

    moved = case.with_series(rearranged)
    own: dict[str, Any] = {
        field.key: tuple(field.default if old is None else series[row] for row, old in enumerate(sources))
        for field in PERIOD_FIELDS
        if (series := getattr(moved, field.key)) or field.key == "demand"
    }
    return replace(moved, **own)
