"""Changes to a whole case: outages, switches and units of measure."""

from dispatch_gui.model.editing.consumption import (
    Basis,
    consumption_points,
    heating_value,
    hourly_use,
    straight_segments,
    with_consumption,
)
from dispatch_gui.model.editing.data_sheets import HEAT_SHEETS, WATER_SHEETS, Addition, DataSheet, Name, with_region
from dispatch_gui.model.editing.dated_outages import with_listed_outage, without_listed_outages
from dispatch_gui.model.editing.forecasts import (
    Revised,
    UnitNames,
    has_forecast,
    names_a_renewable,
    series_label,
    wind_on_top,
    with_forecast,
    without_omissions_of,
)
from dispatch_gui.model.editing.fuels import PricedFuel, with_priced_fuels
from dispatch_gui.model.editing.markets import (
    Connection,
    connections,
    has_market,
    is_market,
    is_merchant,
    with_connection,
    with_market_demand,
)
from dispatch_gui.model.editing.measures import losses_on_base, scaled, with_series_in
from dispatch_gui.model.editing.outage import PeriodOutage, compacted, consequences, filled_out, with_outage
from dispatch_gui.model.editing.patterns import PATTERNS
from dispatch_gui.model.editing.questions import Choice, Names, Number, Pattern
from dispatch_gui.model.editing.references import (
    rows_naming,
    with_edited_rows,
    with_references_renamed,
    without_dangling,
    without_users,
)
from dispatch_gui.model.editing.retiming import (
    is_bound_to_periods,
    on_periods,
    span_text,
    with_new_demand,
    with_period_hours,
    with_periods,
)
from dispatch_gui.model.editing.sentences import sentence
from dispatch_gui.model.editing.switches import with_rules
from dispatch_gui.model.editing.wiring import with_contingencies, with_network
