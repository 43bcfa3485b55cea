"""Charts of many runs: studies and fronts."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtGui import QColor

from dispatch_gui.files.reports import colours
from dispatch_gui.model import format_amount
from dispatch_gui.studies import AXES, Front, Study, convergence_band, values_of
from dispatch_gui.ui.charts.chart import Chart, Readout, index_at, objective_axis, padded_range, series_colour

_PLOT_SHARE = 0.7  # Of a chart's width, beside its vertical axis.
_LEAST_MARGIN = 1e-6  # Of the value, so that runs that all agree still have an axis.


def _mark_yardstick(chart: Chart, study: Study) -> None:
    if study.reference_value:
        name, value = study.reference_value
        chart.level(value, f"{name.capitalize()} {format_amount(value)}")


def bands(chart: Chart, study: Study, axis: str) -> Readout | None:
    """Each method's median, with its quartiles shaded."""
    chart.axes(AXES[axis], objective_axis(study.plan.common.objective, study.case), whole_x=axis != "seconds")
    found = {}
    for index, method in enumerate(study.plan.methods):
        if band := convergence_band(study.runs_of(method), axis, points=100):
            found[study.title(method)], shade = band, series_colour(index)
            shade.setAlpha(50)
            edges = (pg.PlotCurveItem(band.x, edge) for edge in (band.lower_quartile, band.upper_quartile))
            chart.plot.addItem(pg.FillBetweenItem(*edges, brush=shade))
            chart.line(band.x, band.median, series_colour(index), study.title(method), dash=index // 4)
    _mark_yardstick(chart, study)
    if found:
        low = min(
            [band.lower_quartile[-1] for band in found.values()]
            + ([study.reference_value.value] if study.reference_value else [])
        )
        high = max(band.upper_quartile[10] for band in found.values())
        chart.y_range = padded_range(low, high, share=0.06, least=_LEAST_MARGIN * abs(low))
    return lambda x, y: "\n".join(
        [
            f"{AXES[axis]}: {max(x, 0):,.6g}",
            *(f"{name}: {format_amount(np.interp(x, band.x, band.median))}" for name, band in found.items()),
        ]
    )


def _name_boxes(chart: Chart, names: list[str]) -> None:
    """Names that do not fit under their boxes give way to numbers, which the legend explains."""
    shown = [*map(chart.paper.name, names)] if chart.paper else names
    needed = len(shown) * max(chart.fontMetrics().horizontalAdvance(f"{name}  ") for name in shown)
    if needed < _PLOT_SHARE * chart.room.width():
        chart.plot.getAxis("bottom").setTicks([list(enumerate(shown))])
    else:
        chart.name_positions([str(number) for number in range(1, len(names) + 1)])
        for index, name in enumerate(names):
            chart.key(name, series_colour(index), f"■ {index + 1}")


def boxes(chart: Chart, study: Study) -> Readout:
    """Quartiles as a box, with whiskers to the best and the worst run."""
    chart.axes("", objective_axis(study.plan.common.objective, study.case))
    names, texts = [study.title(method) for method in study.plan.methods], []
    for index, method in enumerate(study.plan.methods):
        values = values_of(study.runs_of(method))
        if not np.isfinite(values).any():
            texts.append(f"{names[index]}: no schedule")
            continue
        best, lower, median, upper, worst = np.quantile(values[np.isfinite(values)], [0, 0.25, 0.5, 0.75, 1])
        chart.line([index, index], [best, worst], series_colour(index))
        chart.bars([index], [lower], [upper], series_colour(index), 0.5)
        chart.line([index - 0.3, index + 0.3], [median, median], chart.ink)
        texts.append(
            f"{names[index]}\nBest {format_amount(best)}\nMedian {format_amount(median)}\nWorst {format_amount(worst)}"
        )
    _name_boxes(chart, names)
    chart.x_range = -0.6, len(names) - 0.4
    _mark_yardstick(chart, study)
    return lambda x, y: texts[index_at(x, len(texts), first=0)]


def by_trial(chart: Chart, study: Study) -> Readout:
    """Each run's final value, in the order of the seeds. A run without a schedule leaves a gap."""
    chart.axes("Trial", objective_axis(study.plan.common.objective, study.case), whole_x=True)
    first_seed, found = study.plan.common.seed, {}
    for index, method in enumerate(study.plan.methods):
        runs, values = study.runs_of(method), np.full(study.plan.runs, np.nan)
        values[[run.seed - first_seed for run in runs]] = values_of(runs)
        (solved,) = np.nonzero(np.isfinite(values))
        if len(solved):
            name = study.title(method)
            found[name] = values
            chart.line(np.arange(len(values)) + 1, values, series_colour(index), name, dash=index // 4, width=1)
            chart.dots(solved + 1, values[solved], series_colour(index), size=5)
    chart.x_range = 0.5, study.plan.runs + 0.5
    _mark_yardstick(chart, study)
    if found:
        levels = np.concatenate([*found.values(), [study.reference_value.value] if study.reference_value else []])
        low, high = np.quantile(levels[np.isfinite(levels)], [0, 1])
        chart.y_range = padded_range(low, high, share=0.06, least=_LEAST_MARGIN * abs(low))

    def readout(x: float, y: float) -> str:
        at = index_at(x, study.plan.runs)
        lines = (f"{name}: {format_amount(values[at])}" for name, values in found.items() if np.isfinite(values[at]))
        return "\n".join([f"Trial {at + 1}, seed {first_seed + at}", *lines])

    return readout


def front_points(chart: Chart, front: Front) -> Readout | None:
    case, points, best = front.case, front.table[:, ::-1], front.compromise
    chart.axes(f"Emission [{case.emission_unit}]", f"Cost [{case.currency}]")
    if best is None:
        return None
    chart.line(points[:, 0], points[:, 1], series_colour(0), width=1)
    chart.dots(points[:, 0], points[:, 1], series_colour(0), size=10)
    chart.dots([points[best, 0]], [points[best, 1]], series_colour(5), "star", 22)
    chart.key("Schedule" if chart.paper else "Click a point to open its schedule", series_colour(0), "●")
    chart.key("Best compromise", series_colour(5), "★")
    if short := [index for index, point in enumerate(front.points) if point.shortfalls]:
        chart.dots(points[short, 0], points[short, 1], QColor(f"#{colours.SHORTFALL}"), "t1", 14)
        chart.key("Demand or reserve not met", QColor(f"#{colours.SHORTFALL}"), "▲")

    def readout(x: float, y: float) -> str:
        at, _ = chart.nearest(points, x, y)
        emission, cost = map(format_amount, points[at])
        lines = (f"Point {at + 1}", f"{cost} {case.currency}", f"{emission} {case.emission_unit}")
        return "\n".join([*lines, *(each.brief for each in front.points[at].shortfalls)])

    return readout
