"""Tables in no known format: `proposal` guesses what they hold, `mapping` records it, `conversion` builds the case."""

from dispatch_gui.files.importing.conversion import convert
from dispatch_gui.files.importing.headers import recognise
from dispatch_gui.files.importing.mapping import Mapping, Region, TableMapping, load_mapping, save_mapping
from dispatch_gui.files.importing.meanings import ADDITIONS, BY_KIND, MEANINGS, PER_UNIT, SERIES
from dispatch_gui.files.importing.proposal import Proposal, propose, propose_addition, propose_columns
from dispatch_gui.files.importing.reuse import fitted, ready_to_save
from dispatch_gui.files.importing.unit_columns import CONFIRM, ORDERS, Remarks
from dispatch_gui.files.importing.view import Files, View

__all__ = [
    "ADDITIONS",
    "BY_KIND",
    "CONFIRM",
    "MEANINGS",
    "ORDERS",
    "PER_UNIT",
    "SERIES",
    "Files",
    "Mapping",
    "Proposal",
    "Region",
    "Remarks",
    "TableMapping",
    "View",
    "convert",
    "fitted",
    "load_mapping",
    "propose",
    "propose_addition",
    "propose_columns",
    "ready_to_save",
    "recognise",
    "save_mapping",
]
