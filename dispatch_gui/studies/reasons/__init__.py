"""Proofs that no schedule exists which need no solver, and the remedies that go with them."""

from dispatch_gui.studies.reasons.balance import balance_reasons
from dispatch_gui.studies.reasons.counting import count_reasons
from dispatch_gui.studies.reasons.energy import energy_reasons
from dispatch_gui.studies.reasons.overloads import overload_reasons, with_line_place
from dispatch_gui.studies.reasons.reach import Reach
from dispatch_gui.studies.reasons.reason import Reason, Remedy, in_words
from dispatch_gui.studies.reasons.remedies import Offer, offers_for, with_every_unit_free_to_stop
from dispatch_gui.studies.reasons.system import System
from dispatch_gui.studies.reasons.units import unit_reasons

__all__ = [
    "Offer",
    "Reach",
    "Reason",
    "Remedy",
    "System",
    "balance_reasons",
    "count_reasons",
    "energy_reasons",
    "in_words",
    "offers_for",
    "overload_reasons",
    "unit_reasons",
    "with_every_unit_free_to_stop",
    "with_line_place",
]
