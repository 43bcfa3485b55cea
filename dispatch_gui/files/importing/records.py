"""Makes units from the records of a mapped table."""

import re
from dataclasses import replace
from typing import Any

from dispatch_gui.files.cells import to_number
from dispatch_gui.files.importing.meanings import COST_SOURCES
from dispatch_gui.model import UNIT_FIELDS, Fuel, InputError, Interval, Unit, blank_unit, name_some, with_unit_values

Record = dict[str, Any]  # A row's values by meaning, with its `place` and the `shares` of the maximum among them.
_UNIT_KEYS = frozenset(field.key for field in UNIT_FIELDS)
_NUMBER = r"\d+(?:[.,]\d+)?"
_ZONE = re.compile(
    rf"[\[({{]?\s*({_NUMBER})\s*(?:-|–|—|to|\.\.|:|;|,\s|\s)\s*({_NUMBER})\s*[\])}}]?|[\[(](\d[\d.]*),(\d[\d.]*)[\])]"
)


def parse_zones(text: str, decimal: str = "") -> list[Interval] | None:
    """None if the text is not a list of zones such as [210-240] [350-380]."""
    if re.sub(r"[\s,;/&\[\]{}]|and|MW", "", _ZONE.sub("", text)):
        return None
    edges = [to_number(edge, decimal) for match in _ZONE.finditer(text) for edge in match.groups() if edge]
    numbers = [edge for edge in edges if edge is not None]
    return list(zip(numbers[::2], numbers[1::2], strict=True)) if len(numbers) == len(edges) else None


def build_units(records: list[Record], notices: list[str]) -> tuple[Unit, ...]:
    return _named(_with_fuels_merged([_unit(record) for record in records], notices), notices)


def _unit(record: Record) -> Unit:
    place = record["place"].capitalize() if record["place"].startswith("row") else record["place"]
    for key, share in record["shares"].items():
        record[key] = record[key] and record[key] * share * record["p_max"]
    if all(record.get(key) in (None, [None] * len(record.get("block_price", ()))) for key in COST_SOURCES):
        raise InputError(f"{place}: the unit has no cost. Enter 0 if it is free.")
    price = record.get("fuel_price", 1.0)
    if price is None and (record.get("heat_rate") or "heat_rate" not in record):
        raise InputError(f"{place}: the fuel price is blank.")
    if "heat_rate" in record:
        record["linear"] = (record.get("linear") or 0.0) + (record["heat_rate"] or 0.0) * (price or 0.0)
    else:
        record |= {
            key: record[key] * price
            for key in ("constant", "linear", "quadratic", "valve_amplitude")
            if record.get(key)
        }
    record["linear"] = (record.get("linear") or 0.0) + (record.get("variable_cost") or 0.0)
    record["p_min"] = record.get("p_min") or 0.0
    both = dict.fromkeys(("ramp_up", "ramp_down"), record.get("ramp"))
    unit = with_unit_values(blank_unit(""), both | {key: value for key, value in record.items() if key in _UNIT_KEYS})
    zones = [zone for listed in record.get("zones", ()) for zone in listed]
    for low, high in zip(record.get("zone_low", ()), record.get("zone_high", ()), strict=True):
        if (low is None) != (high is None):
            raise InputError(f"{place}: a prohibited zone has only one edge.")
        zones += [(low, high)] if low or high else []
    return replace(unit, zones=tuple(zones), fuels=_blocks(record, unit) or unit.fuels)


def _blocks(record: Record, unit: Unit) -> tuple[Fuel, ...]:
    """Priced blocks stacked from 0 MW, on top of any other cost."""
    pairs = zip(record.get("block_size", ()), record.get("block_price", ()), strict=False)
    blocks = [(size, price or 0.0) for size, price in pairs if size]
    base, fuels = unit.fuels[0], []
    start = cost_below = 0.0
    for number, (size, price) in enumerate(blocks, 1):
        end = start + size
        if end >= unit.p_min and start <= unit.p_max:
            fuel = replace(
                base,
                p_from=max(start, unit.p_min),
                p_to=min(end, unit.p_max),
                constant=base.constant + cost_below - price * start,
                linear=base.linear + price,
                label=f"Block {number}",
            )
            fuels.append(fuel)
        start, cost_below = end, cost_below + size * price
    return tuple(fuels)


def _with_fuels_merged(units: list[Unit], notices: list[str]) -> list[Unit]:
    """A row that has the name of the one above, or none, and starts where that ends, is its next fuel."""
    merged: list[Unit] = []
    joined = []
    for unit in units:
        last = merged[-1] if merged else None
        if last and last.name and unit.name in ("", last.name) and last.p_min < last.p_max == unit.p_min:
            merged[-1] = replace(last, p_max=unit.p_max, fuels=last.fuels + unit.fuels, zones=last.zones + unit.zones)
            joined.append(last.name)
        else:
            merged.append(unit)
    if joined:
        notices.append(f"Rows whose ranges follow on are one unit's fuels: {name_some(list(dict.fromkeys(joined)))}.")
    return merged


def _named(units: list[Unit], notices: list[str]) -> tuple[Unit, ...]:
    used: set[str] = set()
    named, renamed = [], []
    for number, unit in enumerate(units, 1):
        name = wanted = unit.name or f"G{number}"
        if name in used:
            name = f"{wanted} ({number})"
            renamed.append(name)
        used.add(name)
        named.append(replace(unit, name=name))
    if renamed:
        notices.append(f"Names that were used twice are numbered: {name_some(renamed)}.")
    return tuple(named)
