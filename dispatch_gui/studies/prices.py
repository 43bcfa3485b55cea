"""Each period's marginal price per MWh, with what sets it."""

from typing import NamedTuple

from dispatch_gui.model import Case, Floats, Objective, Schedule, name_some
from dispatch_gui.solvers import Binding, Margin, SetBy, find_margins


class MarginalPrice(NamedTuple):
    value: float | None  # None: undefined.
    note: str
    nodal: Floats | None = None  # With a network: at each bus, NaN where undefined. `value` is their mean by load.
    binding: tuple[Binding, ...] = ()


_NOTES = {
    SetBy.WIND: "wind is being spilled",
    SetBy.SEVERAL: "set by several outputs moving together",
    SetBy.STORAGE: "set by the value of stored energy",
    SetBy.SHORTFALL: "set by the price of the shortfall",
    SetBy.LAST_MW: "of the last MW: the units that are on cannot supply one more",
    SetBy.NO_ROOM: "undefined: no unit can supply one more MW without a jump",
    SetBy.UNSETTLED: "undefined: the hours are tied together and no single rate was found",
}


def marginal_prices(case: Case, objective: Objective, schedule: Schedule) -> list[MarginalPrice]:
    def note(margin: Margin) -> str:
        if case.network and margin.binding and margin.set_by is SetBy.SEVERAL:
            names = dict.fromkeys(case.network.lines[each.line].name for each in margin.binding)
            return f"the mean of the buses' prices by load; binding lines: {name_some(list(names))}"
        return f"set by {case.units[margin.unit].name}" if margin.set_by is SetBy.UNIT else _NOTES[margin.set_by]

    return [
        MarginalPrice(margin.rate, note(margin), margin.nodal, margin.binding)
        for margin in find_margins(case, objective, schedule)
    ]
