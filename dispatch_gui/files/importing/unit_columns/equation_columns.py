"""What a column of equations gives: a cost, a marginal cost, a heat input or a heat rate."""

import re

from dispatch_gui.files.cells import cell_text, is_label
from dispatch_gui.files.importing.view import View
from dispatch_gui.files.importing.vocabulary import is_heat_unit, parse_equation

_MOST_HEAT_RATE = 30.0  # MMBtu or GJ for each MWh. A larger constant is the heat input without load.
_NAMED = re.compile(
    r"cost|kosten|co[uû]t|heat|fuel|curve|equation|function|formula|polynom|characteristic|expression|input|\bi/o\b"
    r"|\b[cfh]i? ?\(p"
)


def equation_meaning(view: View, column: int) -> str:
    """Empty unless a cell holds an equation, and the header does not say that it is of something else."""
    cells = (view.cell(row, column) for row in view.rows)
    texts = [cell_text(cell) for cell in cells if is_label(cell) and re.search(r"\d", cell_text(cell))]
    header, unit = view.header_text(column).casefold(), view.header(column).unit
    if not _NAMED.search(header) or re.search("emis|co2|nox|so2|loss|start|shut", header):
        return ""
    parsed = (parse_equation(text, view.sheet.decimal) for text in texts if re.search(r"^\W*\d|[+=^]", text))
    if not (curves := [each for each in parsed if each and set(each.terms) != {0}]):
        return ""
    says_heat = re.search(r"heat|input|consumption|\bi/o\b|\bhi? ?\(p", header) and "cost" not in header
    if not says_heat and not is_heat_unit(unit):
        return "marginal_equation" if re.search("increm|margin|d[cf]/dp", header) else "cost_equation"
    if "increm" in header:
        return ""
    # Many tables say 'heat rate' for the heat input, so the terms decide.
    is_rate = any(-1 in each.terms for each in curves) or bool(re.search("/ ?[km]wh", unit))
    is_small = all(0 < each.terms.get(0, 0.0) <= _MOST_HEAT_RATE and each.terms.get(1, 0.0) < 1 for each in curves)
    return "heat_rate_equation" if is_rate or ("rate" in header and is_small) else "heat_equation"
