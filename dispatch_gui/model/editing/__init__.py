"""Changes to a whole case: outages, switches and units of measure."""

from dispatch_gui.model.editing.measures import losses_on_base, scaled, with_series_in
from dispatch_gui.model.editing.outage import Outage, compacted, consequences, filled_out, with_outage
from dispatch_gui.model.editing.switches import with_rules
from dispatch_gui.model.editing.wiring import (
    users_of,
    with_contingencies,
    with_edited_buses,
    with_network,
    without_lines_at,
)

__all__ = [
    "Outage",
    "compacted",
    "consequences",
    "filled_out",
    "losses_on_base",
    "scaled",
    "users_of",
    "with_contingencies",
    "with_edited_buses",
    "with_network",
    "with_outage",
    "with_rules",
    "with_series_in",
    "without_lines_at",
]
