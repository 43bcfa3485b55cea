"""The best schedule of a tiny network, stated in angles and flows, with a copy of the network for each outage."""

import math
from collections import defaultdict
from dataclasses import replace

from tests.support.exhaustive_fleets import NO_SCHEDULE, FleetProgramme, exact_optimum, quiet_highs, unit_pattern
from tests.support.grid_fleets import or_else

_STEP_MW = 1e-3
_SAME_RATE = 1e-3


def shares(network, t):
    weights = {bus.name: bus.load[t] if isinstance(bus.load, tuple) else bus.load for bus in network.buses}
    return {name: weight / sum(weights.values()) for name, weight in weights.items()}


def islands(network, lost=None):
    """The sets of buses that lines join. Links join none."""
    groups = {bus.name: frozenset([bus.name]) for bus in network.buses}
    for k, line in enumerate(network.lines):
        if k != lost and line.reactance is not None:
            joined = groups[line.from_bus] | groups[line.to_bus]
            groups |= dict.fromkeys(joined, joined)
    return sorted(set(groups.values()), key=min)


def outages(network):
    marked = [k for k, line in enumerate(network.lines) if line.contingency and line.reactance is not None]
    return [k for k in marked if islands(network, k) == islands(network)]


def flow_range(line, lost):
    limit = or_else(line.limit, math.inf)
    if lost is not None:
        return -or_else(line.emergency_limit, limit), or_else(line.emergency_limit, limit)
    return max(-limit, or_else(line.flow_min, -math.inf)), min(limit, or_else(line.flow_max, math.inf))


class NetworkProgramme(FleetProgramme):
    """Losses must be linear. `wider` is more MW of limit, by period, line and lost line."""

    def __init__(self, highs, case, objective, patterns, wider=None):
        self.wider, self.links = wider or {}, []
        self.flows, self.bus_rows = {}, defaultdict(dict)  # The latter by period and bus: each copy's row, and its MW.
        super().__init__(highs, case, objective, patterns)

    def flow(self, t, k, lost):
        (low, high), more = flow_range(self.case.network.lines[k], lost), self.wider.get((t, k, lost), 0.0)
        self.flows[t, k, lost] = self.column(low - more, high + more)
        return self.flows[t, k, lost]

    def balance(self, t):
        case, network, spread = self.case, self.case.network, shares(self.case.network, t)
        b0, b00 = (case.losses.b0, case.losses.b00) if case.losses else ((0.0,) * len(case.units), 0.0)
        self.unserved.append(
            [self.shortfall(case.unserved_price, max(s * case.demand[t], 0.0)) for s in spread.values()]
        )
        fed = {bus: defaultdict(float) for bus in spread}
        for (bus, share), unserved in zip(spread.items(), self.unserved[t], strict=True):
            fed[bus] |= {unserved: 1.0, self.wind[t]: share}
            fed[bus] |= {p: -share * rate for p, rate in zip(self.outputs[t], b0, strict=True)}
        for unit, p in zip(case.units, self.outputs[t], strict=True):
            fed[unit.bus][p] += 1.0
        for store, charge, discharge in zip(case.storage, self.charge[t], self.discharge[t], strict=True):
            fed[store.bus] |= {charge: -1.0, discharge: 1.0}
        links = {k: self.flow(t, k, None) for k, line in enumerate(network.lines) if line.reactance is None}
        self.links.append(list(links.values()))
        need = {bus: share * (case.demand[t] + b00) for bus, share in spread.items()}
        for lost in [None, *outages(network)]:
            self.kirchhoff(t, lost, {bus: dict(terms) for bus, terms in fed.items()}, need, links)

    def kirchhoff(self, t, lost, fed, need, links):
        network = self.case.network
        angles = {bus: self.column(-math.inf, math.inf) for bus in fed}  # In radians times the base.
        for k, line in enumerate(network.lines):
            if k == lost:
                continue
            flow = links[k] if k in links else self.flow(t, k, lost)
            fed[line.from_bus][flow], fed[line.to_bus][flow] = -1.0, 1.0
            if k not in links:
                shift = network.base_mva * math.radians(line.shift)
                self.row(shift, {angles[line.from_bus]: 1.0, angles[line.to_bus]: -1.0, flow: -line.reactance}, shift)
        for bus, terms in fed.items():
            self.bus_rows[t, bus][self.highs.getNumRow()] = need[bus]
            self.row(need[bus], terms, need[bus])

    def schedule(self, x):
        return replace(super().schedule(x), link_flows=x[self.links] if self.links[0] else None)


def network_optimum(case, objective, wider=None):
    return exact_optimum(case, objective, lambda *parts: NetworkProgramme(*parts, wider))


class Rates:
    """Finite differences with the units' states held, per MWh. None where more and less give different rates."""

    def __init__(self, case, objective, on):
        self.case, self.highs = case.effective, quiet_highs()
        patterns = [unit_pattern(self.case, unit, tuple(on[:, i])) for i, unit in enumerate(self.case.units)]
        self.programme = NetworkProgramme(self.highs, self.case, objective, patterns)
        self.value = self.programme.improved(NO_SCHEDULE).value

    def _rate(self, change):
        rates = []
        for mw in (_STEP_MW, -_STEP_MW):
            change(mw)
            rates.append((self.programme.improved(NO_SCHEDULE).value - self.value) / (mw * self.case.period_hours))
        change(0.0)
        return rates[0] if abs(rates[0] - rates[1]) < _SAME_RATE else None

    def price(self, t, bus):
        def add_demand(mw):
            for row, need in self.programme.bus_rows[t, bus].items():
                self.highs.changeRowBounds(row, need + mw, need + mw)

        return self._rate(add_demand)

    def shadow_price(self, t, line, lost):
        low, high = flow_range(self.case.network.lines[line], lost)
        column = self.programme.flows[t, line, lost]
        return self._rate(lambda mw: self.highs.changeColBounds(column, low + mw, high - mw))
