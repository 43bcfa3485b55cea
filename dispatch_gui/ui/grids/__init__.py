"""Tables on screen: editable ones over the document, and read-only ones over reports."""

from dispatch_gui.ui.grids.base import with_unit
from dispatch_gui.ui.grids.grid_view import GridView
from dispatch_gui.ui.grids.report_view import ReportView
from dispatch_gui.ui.grids.system import LossGrid, PeriodGrid
from dispatch_gui.ui.grids.units import FuelGrid, UnitGrid, ZoneGrid

__all__ = ["FuelGrid", "GridView", "LossGrid", "PeriodGrid", "ReportView", "UnitGrid", "ZoneGrid", "with_unit"]
