"""The operating order: what each unit and store is to do, and when."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from dispatch_gui.files.reports.printed.day import Day, day_of, status_line, warnings
from dispatch_gui.files.reports.printed.report import Column, Entry, Grid, Look, Notes, Report, decimals_for, texts
from dispatch_gui.files.reports.printed.switching import outages, starts_and_stops
from dispatch_gui.files.reports.tables import OFF, OUT
from dispatch_gui.model import TOLERANCE_MW, Bools, Case, Evaluation, Floats, InputError, Unit, WaterOperation, during
from dispatch_gui.studies import Result, unit_outages

_MOST_SET_POINTS = 200_000  # Some hundreds of pages.
_MOST_WITH_IDLE = 20  # In a larger fleet, units that never run are only named.
_LARGEST_SCALE = 999.0  # A set point has at least one decimal.
_MOST_UNFOLDED = 40
_NOISE_MW, _NOISE_M3S = 1e-4, 1e-3
_RELEASE, _SPILL, _VOLUME = "Release [m³/s]", "Spill [m³/s]", "Volume [hm³]"
_OUTPUT, _RESERVE, _LOAD, _HEAT = "Units", "Reserve held", "Load", "Heat"


def _figures(header: str, group: str, values: Floats, scale: float = 0.0, is_short: Bools | None = None) -> Column:
    decimals = decimals_for(scale or float(np.abs(values).max()))
    looks = [Look.PLAIN] * len(values) if is_short is None else [Look.WARNING if s else Look.PLAIN for s in is_short]
    return Column(header, [Entry(mw, look, decimals) for mw, look in zip(values.tolist(), looks, strict=True)], group)


def _unit_column(unit: Unit, group: str, mw: Floats, scale: float, on: Bools, out: Bools) -> Column:
    column = _figures(unit.name, group, mw, scale)
    idle = (Entry(OUT, Look.OUT) if is_out or not unit.in_service else Entry(OFF, Look.OFF) for is_out in out)
    states = zip(column.entries, on & unit.in_service, idle, strict=True)
    return column._replace(entries=[running if is_on else stopped for running, is_on, stopped in states])


def _peaks(day: Day) -> list[float]:
    return [round(float(mw), 6) for mw in np.abs(day.evaluation.schedule.dispatch).max(axis=0)]


def _power_scale(day: Day) -> float:
    """It gives the set points their decimals, and the demand that they add up to."""
    return min(max(_peaks(day)), _LARGEST_SCALE) or 1.0


def _plant_columns(day: Day, evaluation: Evaluation, out: Bools) -> Iterator[Column]:
    """The units' power in the case's order, the wind, the units' heat, the stores and the reservoirs."""
    case, schedule = day.case.effective, evaluation.schedule
    peaks, scale = _peaks(day), _power_scale(day)
    for place, unit in enumerate(case.units):
        if not unit.heat or unit.p_min or unit.p_max:  # A boiler has no power to set.
            mw, own = schedule.dispatch[:, place], min(scale, 10 * peaks[place] or scale)
            yield _unit_column(unit, _OUTPUT, mw, own, evaluation.on[:, place], out[:, place])
    if any(case.wind):
        yield _figures("Wind used", _OUTPUT, schedule.wind_used, scale)
    for place, unit in enumerate(case.units):
        if unit.heat and evaluation.heat:
            own = min(max(corner.heat for corner in unit.heat.region), _LARGEST_SCALE)
            mw = evaluation.heat.output[:, place]
            yield _unit_column(unit, _HEAT, mw, own, evaluation.on[:, place], out[:, place])
    for place, store in enumerate(case.storage):
        yield _figures(
            "MW heat" if store.heat_network else "MW", store.name, evaluation.storage.output[:, place], scale
        )
        yield _figures("MWh", store.name, evaluation.level[:, place], store.energy_max)
    if (water := evaluation.water) and (shown := day.evaluation.water):
        yield from _water_columns(day.case, water, shown.spill[day.first :].max(axis=0) > _NOISE_M3S)


def _water_columns(case: Case, water: WaterOperation, spills: Bools) -> Iterator[Column]:
    for k, reservoir in enumerate(case.reservoirs):
        yield _figures(reservoir.name, _RELEASE, water.release[:, k], _LARGEST_SCALE)
    for k in np.flatnonzero(spills).tolist():
        yield _figures(case.reservoirs[k].name, _SPILL, water.spill[:, k], _LARGEST_SCALE)
    for k, reservoir in enumerate(case.reservoirs):
        yield _figures(reservoir.name, _VOLUME, water.volume[:, k], reservoir.volume_max / 20)


def _is_same(now: Entry, was: Entry) -> bool:
    """A change counts if it shows in print, and is more than a solver's noise."""
    is_noise = isinstance(now.value, float) and isinstance(was.value, float) and abs(now.value - was.value) < _NOISE_MW
    return is_noise or now.text == was.text


def _marked(column: Column, planned: Column) -> Column:
    pairs = zip(column.entries, planned.entries, strict=True)
    entries = [
        now if _is_same(now, was) or now.look is Look.OUT else now._replace(look=Look.CHANGED) for now, was in pairs
    ]
    return column._replace(entries=entries)


def _system_columns(day: Day) -> Iterator[Column]:
    case, evaluation = day.case.effective, day.evaluation
    if any(case.reserve):
        yield _figures(
            "Spare capacity", _RESERVE, evaluation.reserve, is_short=evaluation.reserve_shortfall > TOLERANCE_MW
        )
    if holding := evaluation.products:
        for product, held, missing in zip(case.reserves, holding.held.T, holding.missing.T, strict=True):
            yield _figures(product.name, _RESERVE, held, is_short=missing > TOLERANCE_MW)
    if any(case.demand):
        yield _figures("Demand", _LOAD, np.array(case.demand, dtype=float), _power_scale(day))
    heat = evaluation.heat
    for k, network in enumerate(case.heat_networks if heat else ()):
        assert heat
        name = "Heat" if len(case.heat_networks) == 1 else f"{network.name} heat"
        yield _figures(name, _LOAD, heat.demand[:, k])
        if heat.dumped[day.first :, k].max() > _NOISE_MW:
            yield _figures(f"{name} dumped", _LOAD, heat.dumped[:, k])
    if case.losses:
        yield _figures("Losses", _LOAD, evaluation.losses)
    if (is_shed := evaluation.unserved > TOLERANCE_MW)[day.first :].any():
        shed = _figures("Shed", _LOAD, evaluation.unserved, is_short=is_shed)
        yield shed._replace(entries=[each if each.look is Look.WARNING else Entry(None) for each in shed.entries])


def _key(day: Day, columns: list[Column]) -> str:
    entries = [entry for column in columns for entry in column.entries]
    looks, case = {entry.look for entry in entries}, day.case.effective
    sentences = {
        "Bold on yellow: changed against the plan.": Look.CHANGED in looks,
        "Off: stopped. Out: not available.": Look.OUT in looks,
        "Bold red: load is shed, or reserve is short.": Look.WARNING in looks,
        "A unit below zero takes power.": (day.evaluation.schedule.dispatch < -TOLERANCE_MW).any(),
        "Storage charges below zero; MWh is its state of charge at the end of the period.": case.storage,
        "A release includes the spill, and a volume is that at the end of the period.": case.reservoirs,
        "Nothing is spilled.": case.reservoirs and all(column.group != _SPILL for column in columns),
    }
    return " ".join(sentence for sentence, applies in sentences.items() if applies)


def _down_the_page(grid: Grid) -> Grid:
    """A single period reads better as a list."""
    columns = grid.columns[1:]
    names = [each.header if each.group in (_OUTPUT, _LOAD) else f"{each.group}: {each.header}" for each in columns]
    figures = Column(
        "Set point", [each.entries[0]._replace(decimals=max(each.entries[0].decimals, 2)) for each in columns]
    )
    return replace(grid, columns=[texts("Unit", names), figures], folds=len(names) > _MOST_UNFOLDED)


def _set_points(day: Day) -> Iterator[Grid | Notes]:
    out, units = unit_outages(day.case), day.case.units
    plant = list(_plant_columns(day, day.evaluation, out))
    if day.plan:
        plant = list(map(_marked, plant, _plant_columns(day, day.plan, np.zeros_like(out))))
    times = texts(day.time_header, [day.time(period) for period in range(day.case.periods)], Look.STRONG)
    columns = [each._replace(entries=each.entries[day.first :]) for each in (times, *plant, *_system_columns(day))]
    may_be_named = (
        [each for each in columns[1 : len(units) + 1] if each.group == _OUTPUT] if len(units) > _MOST_WITH_IDLE else []
    )
    idle = {each.header: each for each in may_be_named if all(entry.look is Look.OFF for entry in each.entries)}
    columns = [each for each in columns if idle.get(each.header) is not each]
    grid = Grid("Set points [MW]", columns, _key(day, columns))
    yield _down_the_page(grid) if day.case.periods == 1 else grid
    if idle:
        yield Notes("Off throughout", [Entry(", ".join(idle))])


def operating_order(result: Result) -> Report:
    day = day_of(result)
    if (count := (day.case.periods - day.first) * len(day.case.units)) > _MOST_SET_POINTS:
        raise InputError(
            f"An order of {count:,} set points is too long to print. Solve a shorter time range, or use Export."
        )
    status = [status_line(result)]
    if day.plan:
        when = during(day.case, day.first).partition(" ")[2]
        status.insert(0, Entry(f"Re-plan. This order holds from {when}, and replaces the earlier one.", Look.STRONG))
    blocks = [Notes("", status), starts_and_stops(day), outages(day), *_set_points(day), warnings(day)]
    return day.report("Operating order", day.first, blocks)
