"""What stands in a case's cells, and how exactly its rules hold."""

from __future__ import annotations

import math

TOLERANCE_MW = 1e-6  # A rule broken by no more than this holds: far above rounding, far below any meter.


class Unreadable(float):
    """Stands in a number's place and keeps the text found there, so that a draft loses nothing."""

    text: str

    def __new__(cls, text: str) -> Unreadable:
        self = super().__new__(cls, math.nan)
        self.text = text
        return self

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Unreadable) and other.text == self.text

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(self.text)


BLANK = Unreadable("")
