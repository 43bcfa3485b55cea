"""A table of finished texts as HTML or LaTeX, to be pasted into a paper."""

import html
import re
import textwrap
from collections.abc import Iterable, Sequence
from typing import NamedTuple

_HEADER_WIDTH = 9  # Characters, about those of a cost. Longer headers are broken, or they would set the width.
_RULE = "1px solid black"
_AS_TEXT = "mso-number-format:'\\@'"  # Excel would take a name such as =A1 for a formula.
_LATEX = str.maketrans(
    {
        **{mark: f"\\{mark}" for mark in "&%$#_{}"},
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        # pdfLaTeX does not know these.
        "−": "$-$",
        "≤": r"$\leq$",
        "≥": r"$\geq$",
        "≈": r"$\approx$",
        "∞": r"$\infty$",
        "λ": r"$\lambda$",
        "Δ": r"$\Delta$",
        "₂": r"\textsubscript{2}",
        "ₓ": r"\textsubscript{x}",
        "₹": "Rs",
    }
)


class ShownCell(NamedTuple):
    text: str
    is_figure: bool = False


class ShownTable(NamedTuple):
    headers: Sequence[str]
    rows: Sequence[Sequence[ShownCell]]
    has_total: bool = False

    @property
    def figure_columns(self) -> list[bool]:
        return [any(row[column].is_figure for row in self.rows) for column in range(len(self.headers))]


def as_html(table: ShownTable) -> str:
    """Ruled as journals do. The styles stand in the cells, where word processors keep them."""
    sides = ["right" if is_figure else "left" for is_figure in table.figure_columns]
    last = len(table.rows) - 1

    def line(tag: str, cells: Sequence[ShownCell], ruled: Sequence[str]) -> str:
        style = "padding:3pt;font-size:8pt;" + "".join(f"border-{edge}:{_RULE};" for edge in ruled)
        parts = (
            f'<{tag} align="{side}" style="{style}{"" if is_figure else _AS_TEXT}">{html.escape(text)}</{tag}>'
            for (text, is_figure), side in zip(cells, sides, strict=True)
        )
        return f"<tr>{''.join(parts)}</tr>\n"

    head = line("th", [*map(ShownCell, table.headers)], ["top", "bottom"])
    closing = ["top", "bottom"] if table.has_total else ["bottom"]
    body = "".join(line("td", row, closing if number == last else []) for number, row in enumerate(table.rows))
    return (
        '<html><head><meta charset="utf-8"></head><body><table cellspacing="0" cellpadding="4">\n'
        f"<thead>{head}</thead><tbody>{body}</tbody></table></body></html>"
    )


def _latex_cell(cell: ShownCell) -> str:
    text = " ".join(cell.text.split()).translate(_LATEX)
    return re.sub("^-", "$-$", text) if cell.is_figure else re.sub("-(?=-)", "-{}", text)


def _latex_header(header: str, side: str) -> str:
    lines = textwrap.wrap(header, _HEADER_WIDTH, break_long_words=False, break_on_hyphens=False)
    lines = [_latex_cell(ShownCell(line)) for line in lines]
    stacked = r"\\{}".join(lines)  # Without the braces, a measure in brackets would be read as a distance.
    return rf"\begin{{tabular}}[b]{{@{{}}{side}@{{}}}}{stacked}\end{{tabular}}" if len(lines) > 1 else stacked


def _latex_row(cells: Iterable[str]) -> str:
    line = " & ".join(cells)
    guard = "{}" if line.startswith(("[", "*")) else ""  # Else it is an argument of the command before it.
    return rf"{guard}{line} \\"


def as_latex(table: ShownTable) -> str:
    body = [_latex_row(map(_latex_cell, row)) for row in table.rows]
    if table.has_total and len(body) > 1:
        body.insert(-1, r"\midrule")
    sides = "".join("r" if is_figure else "l" for is_figure in table.figure_columns)
    head = [
        r"% Needs \usepackage{booktabs}",
        r"{\footnotesize\setlength{\tabcolsep}{3pt}%",
        rf"\begin{{tabular}}{{{sides}}}",
        r"\toprule",
    ]
    headers = _latex_row(map(_latex_header, table.headers, sides))
    return "\n".join([*head, headers, r"\midrule", *body, r"\bottomrule", r"\end{tabular}}", ""])
