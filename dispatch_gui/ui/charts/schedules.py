"""Charts of one run, and of the difference between two."""

from typing import NamedTuple

import numpy as np
from PySide6.QtGui import QColor

from dispatch_gui.files.reports import colours, price_unit
from dispatch_gui.model import TOLERANCE_MW, Case, Floats, Ints, format_amount, format_mw, period_name, period_word
from dispatch_gui.studies import Comparison, Result
from dispatch_gui.ui.charts.chart import Chart, Readout, index_at, objective_axis, padded_range, series_colour
from dispatch_gui.ui.state import RunEntry

_MOST_NAMED_UNITS = 20
_MOST_KEYS = 22  # Leaves room in the legend for the demand and a hint.
_MOST_BANDS, _MOST_BARS = 200, 100_000
_MOST_CURVE_POINTS = 600
_WIND, _OTHERS = QColor(f"#{colours.WIND}"), QColor(f"#{colours.OTHERS}")
_STORAGE, _UNSERVED = QColor(f"#{colours.STORAGE}"), QColor(f"#{colours.SHORTFALL}")
_SHADES, _SHADE_STEP = 4, 22  # Stores take darker shades of one colour in turn; the step is in per cent.
_LEAST_MARGIN = 1e-5  # Of the value, so that a curve that never moved still has an axis.


class _Band(NamedTuple):
    name: str
    fill: QColor
    outputs: Floats  # MW by period; below zero where it takes power.


class _Curve(NamedTuple):
    name: str
    seconds: Floats
    values: Floats


def _coloured_bars(chart: Chart, x: Ints, low: Floats, high: Floats, fills: list[QColor], width: float = 0.85) -> None:
    """A row of bars for each fill. Rows of one colour share a plot item, because each item takes a millisecond."""
    codes = np.array([fill.rgba() for fill in fills])
    for code in np.unique(codes).tolist():
        rows = codes == code
        chart.bars(x[rows].ravel(), low[rows].ravel(), high[rows].ravel(), QColor.fromRgba(code), width)


def _unit_bars(chart: Chart, names: list[str], values: list[float], fills: list[QColor], y_axis: str) -> None:
    chart.axes("Unit", y_axis, whole_x=True)
    heights = np.array(values)[:, None]
    _coloured_bars(chart, np.arange(len(names))[:, None] + 1, np.zeros_like(heights), heights, fills)
    if len(names) <= _MOST_NAMED_UNITS:
        chart.name_positions(names, first=1)


def _bands(result: Result, shown: int) -> list[_Band]:
    """The first units, all the others together, the wind, each store, and unserved demand."""
    assert result.evaluation is not None
    case, schedule = result.case.effective, result.evaluation.schedule
    bands = [_Band(unit.name, series_colour(i), schedule.dispatch[:, i]) for i, unit in enumerate(case.units[:shown])]
    if shown < len(case.units):
        others = schedule.dispatch[:, shown:]
        bands.append(_Band(f"{len(case.units) - shown:,} other units", _OTHERS, np.maximum(others, 0.0).sum(axis=1)))
        if (others < 0).any():
            bands.append(_Band("Taken by other units", _OTHERS, np.minimum(others, 0.0).sum(axis=1)))
    if any(case.wind):
        bands.append(_Band("Wind", _WIND, schedule.wind_used))
    if result.charge is not None and result.discharge is not None:
        for i, (store, net) in enumerate(zip(case.storage, (result.discharge - result.charge).T, strict=True)):
            bands.append(_Band(store.name, _STORAGE.darker(100 + _SHADE_STEP * (i % _SHADES)), net))
    if result.evaluation.unserved.max() > TOLERANCE_MW:
        bands.append(_Band("Unserved", _UNSERVED, result.evaluation.unserved))
    return bands


def _period_axis(case: Case) -> str:
    length = "" if case.period_hours == 1 else f" of {60 * case.period_hours:.4g} min"
    return f"{period_word(case)}{length}{f', from {case.start}' if case.start else ''}"


def generation(chart: Chart, entry: RunEntry) -> Readout:
    """Stacked by period, with what takes power below the axis; for a single period, a bar for each unit."""
    result = entry.result or (entry.preview.result if entry.preview else None)
    assert result is not None
    case = result.case.effective
    shown = len(case.units) if case.periods == 1 else min(len(case.units), _MOST_BANDS, _MOST_BARS // case.periods)
    bands = _bands(result, shown)
    names, fills = [band.name for band in bands], [band.fill for band in bands]
    outputs = np.array([band.outputs for band in bands])
    first_store = len(bands) - len(case.storage) - (fills[-1] is _UNSERVED)

    def describe(band: int, hour: int) -> str:
        if result.level is not None and 0 <= (store := band - first_store) < len(case.storage):
            doing = "charging" if outputs[band, hour] < 0 else "discharging" if outputs[band, hour] else "idle,"
            level = format_mw(round(result.level[hour, store], 6))
            return f"{names[band]}: {doing} {format_mw(abs(outputs[band, hour]))} MW, ends at {level} MWh"
        held = f" ({result.holds[hour][band]})" if band < shown and entry.details else ""
        return f"{names[band]}: {format_mw(outputs[band, hour])} MW{held}"

    if case.periods == 1:
        _unit_bars(chart, names, outputs[:, 0].tolist(), fills, "Output [MW]")
        chart.key(f"Demand {format_mw(case.demand[0])} MW", chart.ink, "")
        return lambda x, y: describe(index_at(x, len(names)), 0)
    chart.axes(_period_axis(case), "Power [MW]", whole_x=True)
    above, below = np.cumsum(np.maximum(outputs, 0.0), axis=0), np.cumsum(np.minimum(outputs, 0.0), axis=0)
    tops = np.where(outputs < 0, below - outputs, above)
    hours = np.broadcast_to(np.arange(case.periods) + 1, outputs.shape)
    _coloured_bars(chart, hours, tops - np.abs(outputs), tops, fills, 0.9 if case.periods <= 100 else 1.0)
    keyed = bands if shown <= _MOST_NAMED_UNITS else bands[shown:]
    if len(keyed) > _MOST_KEYS:
        keyed = [*keyed[: _MOST_KEYS - 1], keyed[-1]]  # The last may be unserved demand.
    for each in keyed:
        chart.key(each.name, each.fill)
    chart.hourly(case.demand, chart.ink, "Demand")
    if shown > _MOST_NAMED_UNITS:
        chart.key("Point at a band to see its unit.", chart.ink, "")

    def readout(x: float, y: float) -> str:
        hour = index_at(x, case.periods)
        band = int(np.searchsorted(above[:, hour], y) if y >= 0 else np.searchsorted(-below[:, hour], -y))
        pointed = f"\n{describe(band, hour)}" if band < len(names) else ""
        return f"{period_name(case, hour)}: demand {format_mw(case.demand[hour])} MW{pointed}"

    return readout


def prices(chart: Chart, result: Result) -> Readout:
    unit, values = price_unit(result), np.array([price.value for price in result.prices], dtype=float)
    chart.axes(_period_axis(result.case), f"Marginal price [{unit}]", whole_x=True)
    defined = np.flatnonzero(np.isfinite(values))
    if len(defined):
        chart.hourly(values, series_colour(0))
    if len(defined) < len(values):
        undefined = np.flatnonzero(np.isnan(values))
        chart.dots(undefined + 1, np.full(len(undefined), values[defined].max(initial=0.0)), series_colour(5), "x", 11)
        chart.key("Undefined", series_colour(5), "✕")

    def readout(x: float, y: float) -> str:
        hour = index_at(x, len(values))
        price = result.prices[hour]
        words = price.note if price.value is None else f"{format_amount(price.value)} {unit}, {price.note}"
        return f"{period_name(result.case, hour)}: {words}"

    return readout


def convergence(chart: Chart, entries: list[RunEntry]) -> Readout | None:
    """The best value and the bound of each run, against time. The first entry is the selected run."""
    objective = entries[0].settings.objective
    unit = objective.unit(entries[0].case)
    chart.axes("Time [s]", objective_axis(objective, entries[0].case))
    curves, levels = [], list[float]()
    for entry in entries:
        stride = len(entry.points) // _MOST_CURVE_POINTS + 1
        points = [*entry.points[::stride], *entry.points[-1:]]
        table = np.array([(point.seconds, point.best, point.bound) for point in points], dtype=float).reshape(-1, 3)
        for dash, name in enumerate((entry.name, "bound")):
            x, y = table[np.isfinite(table[:, 1 + dash])][:, [0, 1 + dash]].T
            if len(x):
                colour = series_colour(entry.number - 1)
                chart.line(
                    np.repeat(x, 2)[1:], np.repeat(y, 2)[:-1], colour, name, dash, 2 if entry is entries[0] else 1
                )
                chart.dots(x[-1:], y[-1:], colour, size=6)
                curves.append(_Curve(name, x, y))
                # The first moments are far off, and would flatten all that follows.
                levels += [y[max(int(np.searchsorted(x, 0.03 * x[-1])) - 1, 0)], y[-1]]
    if not curves:
        return None
    chart.y_range = padded_range(min(levels), max(levels), share=0.08, least=_LEAST_MARGIN * abs(levels[0]))

    def readout(x: float, y: float) -> str:
        reached = ((curve.name, curve.values[curve.seconds <= x]) for curve in curves)
        return "\n".join(
            [
                f"{max(x, 0):.3g} s",
                *(f"{name}: {format_amount(seen[-1])} {unit}" for name, seen in reached if len(seen)),
            ]
        )

    return readout


def energy_change(chart: Chart, comparison: Comparison) -> Readout:
    names, changes = comparison.unit_names, [difference.change or 0.0 for difference in comparison.energy]
    _unit_bars(chart, names, changes, [series_colour(index) for index in range(len(names))], "Change [MWh]")
    return lambda x, y: f"{names[index_at(x, len(names))]}: {changes[index_at(x, len(names))]:+,.2f} MWh"
