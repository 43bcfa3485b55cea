"""Results as tables for the window and the command line, their exports to Excel and CSV, and the colours of charts."""

from dispatch_gui.files.reports import colours
from dispatch_gui.files.reports.colours import colour
from dispatch_gui.files.reports.export import (
    SCHEDULE_SUFFIXES,
    export_comparison,
    export_front,
    export_result,
    export_study,
)
from dispatch_gui.files.reports.tables import (
    check_table,
    comparison_tables,
    front_table,
    fuels_table,
    holds_table,
    price_unit,
    published_table,
    rank_table,
    runs_table,
    schedule_table,
    study_table,
    summary_table,
    units_table,
    violations_table,
)

__all__ = [
    "SCHEDULE_SUFFIXES",
    "check_table",
    "colour",
    "colours",
    "comparison_tables",
    "export_comparison",
    "export_front",
    "export_result",
    "export_study",
    "front_table",
    "fuels_table",
    "holds_table",
    "price_unit",
    "published_table",
    "rank_table",
    "runs_table",
    "schedule_table",
    "study_table",
    "summary_table",
    "units_table",
    "violations_table",
]
