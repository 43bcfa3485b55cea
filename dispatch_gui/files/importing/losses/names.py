"""Matches the names in a table of losses to the units."""

import re
from collections import Counter
from collections.abc import Sequence

from dispatch_gui.files.importing.vocabulary import letters_and_digits, without_stated_factor
from dispatch_gui.model import InputError, name_some

LINEAR, CONSTANT = "b0", "b00"
_TERMS = {LINEAR: re.compile("b[0o]i?|bi[0o]|linear"), CONSTANT: re.compile("b00|boo|constant")}


def term_named(label: str) -> str:
    """LINEAR or CONSTANT if the label names that term of Kron's formula."""
    key = letters_and_digits(re.sub(r"[\[(].*", "", without_stated_factor(label)))
    return next((term for term, pattern in _TERMS.items() if pattern.fullmatch(key)), "")


def pair_in(label: str, units: Sequence[str]) -> tuple[str, str]:
    """The two units of a label such as G1.G2, B(1,2) or B12. Any other label stands for one unit with itself."""
    if label not in units:
        if found := re.fullmatch(r"(?i)b_?\(?(\d+)[,_. ]+(\d+)\)?", label):
            return found[1], found[2]
        if len(units) < 10 and (found := re.fullmatch(r"(?i)b_?([1-9])([1-9])", label)):
            return found[1], found[2]
        for mark in re.finditer(r" ?[-.,/] ?", label):
            if (one := label[: mark.start()]) in units and (other := label[mark.end() :]) in units:
                return one, other
    return label, label


def _number_in(label: str) -> int | None:
    found = re.fullmatch(r"\D*(\d{1,9})\D*", label)
    return int(found[1]) if found else None


def are_foreign(labels: Sequence[str], units: Sequence[str]) -> bool:
    """Whether they are names, but none of the units'. Labels such as G1, G2 and G3 only number the units."""
    keys = set(map(letters_and_digits, labels))
    if keys & set(map(letters_and_digits, units)):
        return False
    return len({re.sub(r"\d", "", key) for key in keys}) > 1 or positions(labels, units, "") is None


def positions(labels: Sequence[str], units: Sequence[str], where: str) -> dict[str, int] | None:
    """Each label's unit: by name, or by the number in it. None if the labels say nothing about these units."""
    labels = list(dict.fromkeys(labels))
    keys = Counter(map(letters_and_digits, units))
    loose = {letters_and_digits(name): i for i, name in enumerate(units) if keys[letters_and_digits(name)] == 1}
    exact = {name: i for i, name in enumerate(units)}
    found = {label: i for label in labels if (i := exact.get(label, loose.get(letters_and_digits(label)))) is not None}
    if len(found) == len(labels):
        return found
    if found:
        unknown = name_some([f"'{label}'" for label in labels if label not in found])
        raise InputError(f"{where} has loss coefficients for {unknown}, but the units are {name_some(list(units))}.")
    numbers = [_number_in(label) for label in labels]
    if None in numbers or len(set(numbers)) < len(numbers):
        return None
    own = [_number_in(name) for name in units]
    if len(set(own)) == len(own) and set(numbers) <= set(own):
        return {label: own.index(number) for label, number in zip(labels, numbers, strict=True)}
    first = 0 if 0 in numbers else 1
    if set(numbers) <= set(range(first, first + len(units))):
        return {label: (number or 0) - first for label, number in zip(labels, numbers, strict=True)}
    return None
