"""Native Excel charts, drawn from the cells of the exported tables."""

from collections.abc import Sequence
from typing import Any

from openpyxl import Workbook
from openpyxl.chart import BarChart, LineChart, Reference, ScatterChart, Series
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.text import CharacterProperties

from dispatch_gui.files.native import CHART_SHEET
from dispatch_gui.files.reports import colours
from dispatch_gui.files.reports.period_tables import STARTS_AT, STORAGE_NET, UNSERVED
from dispatch_gui.studies import Result

_MOST_SERIES = 250  # Excel's limit is 255.
_MOST_IN_LEGEND = 30  # More would crowd out the plot.


def _place(book: Workbook, chart: Any, title: str, x_title: str, y_title: str) -> None:
    chart.title, chart.x_axis.title, chart.y_axis.title = title, x_title, y_title
    for owner in (chart, chart.x_axis, chart.y_axis):
        owner.title.overlay = False
    chart.x_axis.delete = chart.y_axis.delete = False
    chart.y_axis.majorGridlines.spPr = GraphicalProperties(ln=LineProperties(solidFill="DDDDDD"))
    chart.width, chart.height, chart.roundedCorners = 26, 14, False
    sheet: Any = book[CHART_SHEET]
    sheet.add_chart(chart, "A1")
    sheet.sheet_view.showGridLines = False
    sheet.page_setup.orientation = "landscape"
    sheet.sheet_properties.pageSetUpPr.fitToPage = True


def draw_schedule(book: Workbook, result: Result, headers: Sequence[str]) -> None:
    """`headers` are those of the sheet Schedule."""
    case, units, periods = result.case, len(result.case.units), result.case.periods
    after_units = {header: number for number, header in enumerate(headers, 1) if number > units + 1}

    def column(number: int, top: int = 1) -> Reference:
        return Reference(book["Schedule"], min_col=number, min_row=top, max_row=periods + 1)

    bars = BarChart(grouping="stacked", overlap=100, gapWidth=25)
    fills = {index + 2: colours.colour(index) for index in range(min(units, _MOST_SERIES))}
    fills |= {units + 2: colours.WIND} if any(case.effective.wind) else {}
    for header, fill in ((STORAGE_NET, colours.STORAGE), (UNSERVED, colours.SHORTFALL)):
        fills |= {after_units[header]: fill} if header in after_units else {}
    for number, fill in fills.items():
        bars.add_data(column(number), titles_from_data=True)
        bars.series[-1].graphicalProperties.solidFill = fill
    if case.uses_fleet_data:  # Bars may hang below the axis: Excel would paint those white, over the labels.
        bars.x_axis.tickLblPos = "low"
        for series in bars.series:
            series.invertIfNegative = False
    bars.set_categories(column(after_units.get(STARTS_AT, 1), top=2))
    demand = LineChart()
    demand.add_data(column(units + 4), titles_from_data=True)
    demand.series[0].smooth, demand.series[0].graphicalProperties.line.solidFill = False, "000000"
    bars += demand
    if units > _MOST_IN_LEGEND:
        bars.legend = None
    shown = f" (the first {_MOST_SERIES} units)" if units > _MOST_SERIES else ""
    warning = f": {result.shortfall_words}" if result.shortfalls else ""
    x_title = STARTS_AT if case.start else headers[0]
    _place(book, bars, f"Generation and demand{shown}{warning}", x_title, "Power [MW]")
    if warning:
        title: Any = bars.title
        title.tx.rich.p[0].r[0].rPr = CharacterProperties(solidFill=colours.SHORTFALL)


def draw_lines(book: Workbook, title: str, x_column: int, y_columns: range, y_title: str, markers: bool) -> None:
    """Columns of the sheet of that title against one of them."""
    sheet, chart = book[title], ScatterChart(scatterStyle="lineMarker")
    x = Reference(sheet, min_col=x_column, min_row=2, max_row=sheet.max_row)
    for index, number in enumerate(y_columns):
        series = Series(Reference(sheet, min_col=number, min_row=1, max_row=sheet.max_row), x, title_from_data=True)
        series.smooth, series.marker.symbol = False, "circle" if markers else "none"
        series.graphicalProperties.line.solidFill = colours.colour(index)
        series.marker.graphicalProperties = GraphicalProperties(solidFill=colours.colour(index))
        chart.series.append(series)
    if len(y_columns) == 1:
        chart.legend = None
    _place(book, chart, title, str(sheet.cell(1, x_column).value), y_title)
