"""The papers whose methods are built in: their systems, parameters and printed figures."""

import json
from collections.abc import Mapping
from functools import cache
from typing import Any

from dispatch_gui import about
from dispatch_gui.files.examples import load_example
from dispatch_gui.model import InputError, Objective
from dispatch_gui.studies import Experiment, Pairing, Paper, Printed, Study, pair_with_published


@cache
def _entries() -> Mapping[str, Any]:
    entries: dict[str, Any] = json.loads((about.RESOURCES / "papers.json").read_text(encoding="utf-8"))
    return entries


def paper_names() -> list[str]:
    return list(_entries())


@cache
def load_paper(name: str) -> Paper:
    if name not in _entries():
        raise InputError(f"There is no paper '{name}'. The papers are {', '.join(paper_names())}.")
    entry = _entries()[name]
    experiments = tuple(
        Experiment(
            paper=entry["title"].partition(":")[0],
            table=system["table"],
            example=system["example"],
            case=load_example(system["example"]),
            objective=Objective(system.get("minimised", "cost")),
            figures=tuple(Printed(**figures) for figures in system["figures"]),
            doubt=system.get("doubt", ""),
        )
        for system in entry["systems"]
    )
    return Paper(entry["title"], entry["runs"], entry["note"], entry["parameters"], experiments)


def published_beside(study: Study) -> list[Pairing]:
    """Empty unless the study's case is a paper's system, unchanged."""
    return pair_with_published(study, (each for name in paper_names() for each in load_paper(name).experiments))
