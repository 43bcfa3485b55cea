"""The immutable case, its parts and its limits."""

from dispatch_gui.model.data.caching import cached_by_identity
from dispatch_gui.model.data.case import OPTIONAL_RULES, Arrays, Case, Claim, ClockShift, Losses, Past, Rule
from dispatch_gui.model.data.errors import InputError, counted, name_some
from dispatch_gui.model.data.heat import Corner, Heat, HeatNetwork, Region
from dispatch_gui.model.data.limits import (
    LARGEST_NUMBER,
    MOST_CORNERS,
    MOST_LINE_OUTAGE_PAIRS,
    MOST_PERIODS,
    MOST_UNIT_PERIODS,
    MOST_UNITS,
    MOST_UNITS_WITH_LOSSES,
    MOST_VALVE_POINTS,
    require_size,
    size_problem,
)
from dispatch_gui.model.data.network import Bus, Line, Network
from dispatch_gui.model.data.objective import Objective
from dispatch_gui.model.data.outages import periods_touched
from dispatch_gui.model.data.periods import (
    during,
    first_period,
    local_start,
    parse_time,
    period_days,
    period_name,
    period_phrase,
    period_start,
    period_word,
    select_periods,
    stretch_of,
    time_text,
)
from dispatch_gui.model.data.plant import (
    STORE_QUANTITIES,
    Direction,
    Fuel,
    Limit,
    LimitTerm,
    Outage,
    OutputShare,
    Over,
    Quantity,
    ReserveProduct,
)
from dispatch_gui.model.data.series import Profile, Series, series_keys
from dispatch_gui.model.data.store import HM3_PER_M3S_HOUR, Reservoir, Store
from dispatch_gui.model.data.unit import Commitment, Emission, Interval, Segment, StartCost, Unit, merge_intervals
from dispatch_gui.model.data.usage import COMMITMENT_FIELDS, TEXTBOOK_FIELDS, paths
from dispatch_gui.model.data.values import BLANK, TOLERANCE_MW, Unreadable
