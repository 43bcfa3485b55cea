"""Tables on screen: editable ones over the document, and read-only ones over reports."""

from dispatch_gui.ui.grids.grid_view import GridView
from dispatch_gui.ui.grids.network import BusGrid, BusView, LineGrid, LoadGrid
from dispatch_gui.ui.grids.report_view import ReportView
from dispatch_gui.ui.grids.rows import with_unit
from dispatch_gui.ui.grids.series import SeriesGrid, SeriesView
from dispatch_gui.ui.grids.storage import StoreGrid
from dispatch_gui.ui.grids.system import LossGrid, PeriodGrid
from dispatch_gui.ui.grids.units import FuelGrid, StartGrid, UnitGrid, ZoneGrid

__all__ = [
    "BusGrid",
    "BusView",
    "FuelGrid",
    "GridView",
    "LineGrid",
    "LoadGrid",
    "LossGrid",
    "PeriodGrid",
    "ReportView",
    "SeriesGrid",
    "SeriesView",
    "StartGrid",
    "StoreGrid",
    "UnitGrid",
    "ZoneGrid",
    "with_unit",
]
