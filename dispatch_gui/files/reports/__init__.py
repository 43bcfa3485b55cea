"""Results as tables for the window and the command line, their exports to Excel and CSV, and the colours of charts."""

from dispatch_gui.files.reports import colours
from dispatch_gui.files.reports.colours import colour
from dispatch_gui.files.reports.export import (
    SCHEDULE_SUFFIXES,
    export_comparison,
    export_front,
    export_reproduction,
    export_result,
    export_study,
)
from dispatch_gui.files.reports.legible import Figures, printed_schedule
from dispatch_gui.files.reports.method_titles import method_code
from dispatch_gui.files.reports.moves_table import moves_table
from dispatch_gui.files.reports.network_tables import NETWORK_TABLES, network_tables
from dispatch_gui.files.reports.network_text import printed_network
from dispatch_gui.files.reports.paper_tables import beside_published_table, reproduction_details, reproduction_table
from dispatch_gui.files.reports.period_tables import (
    OFF,
    STARTS_AT,
    costs_table,
    fuels_table,
    holds_table,
    price_header,
    price_unit,
    schedule_table,
    storage_table,
)
from dispatch_gui.files.reports.tables import (
    comparison_tables,
    front_table,
    published_table,
    rank_table,
    runs_table,
    study_table,
    unit_inputs_table,
    violations_table,
)
from dispatch_gui.files.reports.unit_table import BY_UNIT, both_prices_table, units_table
from dispatch_gui.files.reports.verdict_tables import check_table, summary_table

__all__ = [
    "BY_UNIT",
    "NETWORK_TABLES",
    "OFF",
    "SCHEDULE_SUFFIXES",
    "STARTS_AT",
    "Figures",
    "beside_published_table",
    "both_prices_table",
    "check_table",
    "colour",
    "colours",
    "comparison_tables",
    "costs_table",
    "export_comparison",
    "export_front",
    "export_reproduction",
    "export_result",
    "export_study",
    "front_table",
    "fuels_table",
    "holds_table",
    "method_code",
    "moves_table",
    "network_tables",
    "price_header",
    "price_unit",
    "printed_network",
    "printed_schedule",
    "published_table",
    "rank_table",
    "reproduction_details",
    "reproduction_table",
    "runs_table",
    "schedule_table",
    "storage_table",
    "study_table",
    "summary_table",
    "unit_inputs_table",
    "units_table",
    "violations_table",
]
