"""The headers of pasted buses and lines."""

import re

from dispatch_gui.files.importing.pasting.own_fields import name_and_unit
from dispatch_gui.files.importing.vocabulary import letters_and_digits
from dispatch_gui.model import BUS_FIELDS, LINE_FIELDS, Field

NETWORK_FIELDS = {"buses": BUS_FIELDS, "lines": LINE_FIELDS}
# Besides a field's label and key. Matched against a header's letters and digits alone.
_SPELLINGS = {
    "buses": {
        "name": "(bus|node)(name|id|i|no|number)?|id",
        "load": "weight|(mw)?load|demand|pd",
        "x": "lon|lng|longitude",
        "y": "lat|latitude",
    },
    "lines": {
        "name": "(line|branch)(name|id|no|number)?|u?id",
        "from_bus": "fbus|bus0|fromnode",
        "to_bus": "tbus|tonode",
        "reactance": "x|xpu|brx",
        "limit": "(cont)?rating|ratea|capacity",
        "emergency_limit": "(emergency|lte)rating",
        "shift": "phaseshift|angle",
    },
}
_OWN_UNITS = {"p.u.": ("pu",), "°": ("", "deg", "degrees")}  # As letters alone.


def network_field(header: str, table: str) -> Field | None:
    word = letters_and_digits(name_and_unit(header)[0])
    for field in NETWORK_FIELDS[table]:
        own = (letters_and_digits(field.label), letters_and_digits(field.key))
        if word in own or (word and re.fullmatch(_SPELLINGS[table].get(field.key, ""), word)):
            return field
    return None


def needs_no_conversion(field: Field, written: str) -> bool:
    """Weights and positions count only against each other, so any unit will do for them."""
    return field in BUS_FIELDS or letters_and_digits(written) in _OWN_UNITS.get(field.unit, ())
