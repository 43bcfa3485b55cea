"""Native Excel charts, drawn from the cells of the exported tables."""

from typing import Any

from openpyxl import Workbook
from openpyxl.chart import BarChart, LineChart, Reference, ScatterChart, Series
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.drawing.line import LineProperties

from dispatch_gui.files.native import CHART_SHEET
from dispatch_gui.files.reports import colours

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


def draw_schedule(book: Workbook, units: int, periods: int, with_wind: bool) -> None:
    def column(number: int, top: int = 1) -> Reference:
        return Reference(book["Schedule"], min_col=number, min_row=top, max_row=periods + 1)

    bars = BarChart(grouping="stacked", overlap=100, gapWidth=25)
    fills = {index + 2: colours.colour(index) for index in range(min(units, _MOST_SERIES))}
    for number, fill in (fills | ({units + 2: colours.WIND} if with_wind else {})).items():
        bars.add_data(column(number), titles_from_data=True)
        bars.series[-1].graphicalProperties.solidFill = fill
    bars.set_categories(column(1, top=2))
    demand = LineChart()
    demand.add_data(column(units + 4), titles_from_data=True)
    demand.series[0].smooth, demand.series[0].graphicalProperties.line.solidFill = False, "000000"
    bars += demand
    if units > _MOST_IN_LEGEND:
        bars.legend = None
    shown = f" (the first {_MOST_SERIES} units)" if units > _MOST_SERIES else ""
    _place(book, bars, f"Generation and demand{shown}", "Hour", "Power [MW]")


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
