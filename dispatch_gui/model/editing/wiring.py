"""Changes to a network that reach the rest of the case."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Any

from dispatch_gui.model.data import Bus, Case, InputError, Network, Rule, name_some


def with_network(case: Case, **changes: Any) -> Case:
    """The first bus or line makes a network, and it goes with the last."""
    network = replace(case.network or Network(), **changes)
    if network.buses or network.lines:
        return replace(case, network=network)
    return replace(case, network=None, rules_off=case.rules_off - {Rule.NETWORK, Rule.CONTINGENCIES})


def with_edited_buses(case: Case, buses: Sequence[Bus]) -> Case:
    """Row for row. Lines, units and stores follow a new name, but not one that only moves to another row."""
    network = case.network or Network()
    before, after = {bus.name for bus in network.buses}, Counter(bus.name for bus in buses)
    changed = {old.name: new.name for old, new in zip(network.buses, buses, strict=True) if old.name != new.name}
    for old, new in changed.items():
        if (not new or after[new] > 1) and old not in after and (users := users_of(case, {old})):
            fault = f"Another bus is named '{new}'" if new else "A bus needs a name"
            raise InputError(f"{fault}. Bus {old} keeps its name, since it is used by {'; '.join(users)}.")
    renamed = {old: new for old, new in changed.items() if old and old not in after and new not in before}

    def following(items: tuple[Any, ...], key: str) -> tuple[Any, ...]:
        names = ((item, renamed.get(getattr(item, key))) for item in items)
        return tuple(replace(item, **{key: name}) if name else item for item, name in names) if renamed else items

    case = replace(case, units=following(case.units, "bus"), storage=following(case.storage, "bus"))
    return with_network(case, buses=tuple(buses), lines=following(following(network.lines, "from_bus"), "to_bus"))


def users_of(case: Case, buses: Collection[str]) -> list[str]:
    """Such as 'lines A, B' and 'unit G1'."""
    lines = case.network.lines if case.network else ()
    users = {
        "line": [line.name for line in lines if line.from_bus in buses or line.to_bus in buses],
        "unit": [unit.name for unit in case.units if unit.bus in buses],
        "store": [store.name for store in case.storage if store.bus in buses],
    }
    return [f"{kind}{'s' * (len(names) > 1)} {name_some(names)}" for kind, names in users.items() if names]


def without_lines_at(case: Case, buses: Collection[str]) -> Case:
    lines = case.network.lines if case.network else ()
    return with_network(
        case, lines=tuple(each for each in lines if each.from_bus not in buses and each.to_bus not in buses)
    )


def with_contingencies(case: Case, marked: bool) -> Case:
    """Every line, or none. A link is never lost."""
    lines = case.network.lines if case.network else ()
    return with_network(
        case, lines=tuple(replace(each, contingency=marked and each.reactance is not None) for each in lines)
    )
