"""Holds a network's prices and overloads against the oracle."""

import math
from typing import NamedTuple

from dispatch_gui.model import LINE_TOLERANCE_MW, Evaluator, Objective
from dispatch_gui.solvers import find_overloads, prepare
from tests.support.exhaustive_networks import Rates, network_optimum, outages, shares


class Compared(NamedTuple):
    what: str
    stated: float
    expected: float

    @property
    def agrees(self):
        return math.isclose(self.stated, self.expected, rel_tol=1e-4, abs_tol=2e-3)


def compared_prices(fleet, result):
    """Each nodal price and shadow price that has one value. A limit that is not named as binding is worth nothing."""
    network, rates = fleet.case.network, Rates(fleet.case, fleet.objective, result.evaluation.on)
    wires = [k for k, line in enumerate(network.lines) if line.reactance is not None]
    for t, price in enumerate(result.prices):
        loaded = [bus for bus, share in shares(network, t).items() if share]
        if price.value is None and any(rates.price(t, bus) is None for bus in loaded):
            continue  # Where the demand as a whole can neither rise nor fall, no bus is given a price.
        for b, bus in enumerate(network.buses):
            if (rate := rates.price(t, bus.name)) is not None:
                if bus.name in loaded and shares(network, t)[bus.name] > 0 and fleet.case.unserved_price is not None:
                    rate = min(rate, fleet.objective.value(fleet.case.unserved_price, 0.0))  # The next MW may be shed.
                yield Compared(f"price {t} {bus.name}", math.nan if price.nodal is None else price.nodal[b], rate)
        stated = {(each.line, each.lost_line): each.shadow_price for each in price.binding}
        after = result.evaluation.flows.loading_after_outage[t]
        limits = [(k, None) for k in range(len(network.lines))]
        limits += [(k, lost) for lost in outages(network) for k in wires if k != lost and after[k] > 0.99]
        for k, lost in dict.fromkeys([*limits, *stated]):
            if (rate := rates.shadow_price(t, k, lost)) is not None:
                yield Compared(f"shadow price {t} {network.lines[k].name} {lost}", stated.get((k, lost), 0.0), rate)


def overloads_of(fleet):
    """As for every reason, only the objective's cap counts."""
    return find_overloads(prepare(Evaluator(fleet.case), Objective(emission_cap=fleet.objective.emission_cap)), None)


def is_mended_by(fleet, overloads):
    """Whether the oracle finds a schedule once these lines may carry so much more. Only the worst loss is named."""
    wider, every_loss = {}, outages(fleet.case.network)
    for each in sorted(overloads, key=lambda each: each.mw):
        for lost in [None] if each.lost_line is None else every_loss:
            wider[each.period, each.line, lost] = each.mw + LINE_TOLERANCE_MW
    return network_optimum(fleet.case, fleet.objective, wider=wider).schedule is not None
