"""Tables in no known format: `proposal` guesses what they hold, `mapping` records it, `conversion` builds the case."""

from dispatch_gui.files.importing.conversion import convert
from dispatch_gui.files.importing.curves import chosen_unit
from dispatch_gui.files.importing.mapping import (
    DROP,
    FILL,
    GAPS,
    Column,
    Mapping,
    Region,
    TableMapping,
    load_mapping,
    mapping_data,
    mapping_from,
    save_mapping,
)
from dispatch_gui.files.importing.pasting import (
    Cells,
    Pasted,
    headed,
    iso_times,
    listed_names,
    read_headed,
    read_series,
    series_headed,
    turned,
    with_shares_in_mw,
)
from dispatch_gui.files.importing.proposal import (
    Proposal,
    propose,
    propose_addition,
    propose_columns,
    propose_for,
    propose_saved,
    propose_several,
    series_held,
    tables_on,
)
from dispatch_gui.files.importing.questions import MAKE_CONSUMPTION, burnt_costs, missing_costs, with_costs_in_money
from dispatch_gui.files.importing.remembered import Remembered, is_guess
from dispatch_gui.files.importing.reuse import Chosen, fitted, names_unit_column, ready_to_save, with_chosen_series
from dispatch_gui.files.importing.series import series_given
from dispatch_gui.files.importing.summary import Fact, summary, without_costs
from dispatch_gui.files.importing.timing import (
    HasGaps,
    LacksDates,
    Series,
    moment,
    periods_covered,
    time_role,
    time_zone_named,
    time_zone_names,
    zones_of,
)
from dispatch_gui.files.importing.unit_columns import CONFIRM, ORDERS, Question, Remarks, typical
from dispatch_gui.files.importing.unit_reading import taking_power
from dispatch_gui.files.importing.view import Files, View
from dispatch_gui.files.importing.vocabulary import (
    ADDITIONS,
    ALL_SERIES,
    ASIDE,
    BY_KIND,
    CURVE_OUTPUTS,
    HEAT_SOURCES,
    KINDS,
    MEANINGS,
    OWNED,
    OWNED_PREFIX,
    ROWS,
    SERIES,
    UNKNOWN,
    heading,
    unit_in_header,
)
