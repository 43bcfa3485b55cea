"""The built-in test systems."""

import re

from dispatch_gui import about
from dispatch_gui.files.native import case_from_json, parse_json
from dispatch_gui.model import Case

_FOLDER = about.RESOURCES / "examples"


def example_names() -> list[str]:
    """By name, with numbers in their order: u3 before u10."""
    names = (file.stem for file in _FOLDER.glob("*.json"))
    return sorted(names, key=lambda name: re.sub(r"\d+", lambda digits: digits[0].zfill(5), name))


def load_example(name: str) -> Case:
    return case_from_json(parse_json((_FOLDER / f"{name}.json").read_text(encoding="utf-8")))
