"""Charts of one run, and of the difference between two."""

import numpy as np
from PySide6.QtGui import QColor

from dispatch_gui.files.reports import colours, price_unit
from dispatch_gui.model import format_amount, format_mw
from dispatch_gui.studies import Comparison, Result
from dispatch_gui.ui.charts.chart import Chart, Readout, index_at, objective_axis, series_colour
from dispatch_gui.ui.state import RunEntry

_MOST_NAMED_UNITS = 20
_MOST_BANDS, _MOST_BARS = 200, 100_000
_MOST_CURVE_POINTS = 600
_WIND = QColor(f"#{colours.WIND}")


def _unit_bars(chart: Chart, names: list[str], values: list[float], fills: list[QColor], y_axis: str) -> None:
    chart.axes("Unit", y_axis, whole_x=True)
    chart.bars(np.arange(len(names)) + 1, np.zeros(len(names)), np.array(values), fills)
    if len(names) <= _MOST_NAMED_UNITS:
        chart.name_positions(names, first=1)


def generation(chart: Chart, result: Result) -> Readout:
    """Stacked by hour; for a single hour, a bar for each unit."""
    assert result.evaluation is not None
    case, schedule = result.case.effective, result.evaluation.schedule
    shown = len(case.units) if case.periods == 1 else min(len(case.units), _MOST_BANDS, _MOST_BARS // case.periods)
    bands = [(unit.name, series_colour(i), schedule.dispatch[:, i]) for i, unit in enumerate(case.units[:shown])]
    if shown < len(case.units):
        bands.append(
            (
                f"{len(case.units) - shown:,} other units",
                QColor(f"#{colours.OTHERS}"),
                schedule.dispatch[:, shown:].sum(axis=1),
            )
        )
    if any(case.wind):
        bands.append(("Wind", _WIND, schedule.wind_used))
    names, fills, outputs = (
        [band[0] for band in bands],
        [band[1] for band in bands],
        np.array([band[2] for band in bands]),
    )

    def describe(band: int, hour: int) -> str:
        held = f" ({result.holds[hour][band]})" if band < shown else ""
        return f"{names[band]}: {format_mw(outputs[band, hour])} MW{held}"

    if case.periods == 1:
        _unit_bars(chart, names, outputs[:, 0].tolist(), fills, "Output [MW]")
        chart.key(f"Demand {format_mw(case.demand[0])} MW", chart.ink, "")
        return lambda x, y: describe(index_at(x, len(names)), 0)
    chart.axes("Hour", "Power [MW]", whole_x=True)
    tops = np.cumsum(outputs, axis=0)
    chart_hours = np.arange(case.periods) + 1
    for band, (name, fill) in enumerate(zip(names, fills, strict=True)):
        chart.bars(chart_hours, tops[band] - outputs[band], tops[band], fill, 0.9 if case.periods <= 100 else 1.0)
        if shown <= _MOST_NAMED_UNITS or band >= shown:
            chart.key(name, fill)
    chart.hourly(case.demand, chart.ink, "Demand")
    if shown > _MOST_NAMED_UNITS:
        chart.key("Point at a band to see its unit.", chart.ink, "")

    def readout(x: float, y: float) -> str:
        hour = index_at(x, case.periods)
        band = int(np.searchsorted(tops[:, hour], y))
        pointed = f"\n{describe(band, hour)}" if y >= 0 and band < len(names) else ""
        return f"Hour {hour + 1}: demand {format_mw(case.demand[hour])} MW{pointed}"

    return readout


def prices(chart: Chart, result: Result) -> Readout:
    unit, values = price_unit(result), np.array([price.value for price in result.prices], dtype=float)
    chart.axes("Hour", f"Marginal price [{unit}]", whole_x=True)
    defined = np.flatnonzero(np.isfinite(values))
    if len(defined):
        chart.hourly(values, series_colour(0))
    if len(defined) < len(values):
        undefined = np.flatnonzero(np.isnan(values))
        chart.dots(undefined + 1, np.full(len(undefined), values[defined].max(initial=0.0)), series_colour(5), "x", 11)
        chart.key("Undefined", series_colour(5), "✕")

    def readout(x: float, y: float) -> str:
        hour = index_at(x, len(values))
        value, note = result.prices[hour]
        return f"Hour {hour + 1}: {note if value is None else f'{format_amount(value)} {unit}, {note}'}"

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
                curves.append((name, x, y))
                # The first moments are far off, and would flatten all that follows.
                levels += [y[max(int(np.searchsorted(x, 0.03 * x[-1])) - 1, 0)], y[-1]]
    if not curves:
        return None
    margin = max(0.08 * float(np.ptp(levels)), 1e-5 * abs(levels[0]), 1e-9)
    chart.y_range = min(levels) - margin, max(levels) + margin

    def readout(x: float, y: float) -> str:
        reached = ((name, values[times <= x]) for name, times, values in curves)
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
