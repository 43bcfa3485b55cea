"""A grid's columns fitted to a width, and its rows as strips."""

import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from dispatch_gui.files.reports.printed import FAINT_INK, HEADER_FILL, RULE, STRIPE, Column, Grid, Style, groups_of
from dispatch_gui.printing.marks import CENTRE, LEFT, RIGHT, Box, Strip, Stroke, height_of, stacked, width_of, wrapped

_HEADER = Style(fill=HEADER_FILL, is_bold=True)
_LEAST_TEXT, _LONGEST_TURNED, _WIDEST_FIGURES = 9, 11, 12  # In sizes of type.


class Band(NamedTuple):
    """As many columns as fit across."""

    header: Strip
    rows: list[Strip]


def _content(column: Column, size: float) -> float:
    distinct = {(entry.text, entry.look.value.is_bold) for entry in column.entries}
    return max(width_of(text, size, is_bold) for text, is_bold in distinct)


def _longest_word(text: str, size: float) -> float:
    return max((width_of(word, size, True) for word in text.split()), default=0.0)


def natural_width(grid: Grid, size: float) -> float:
    return sum(max(_content(each, size), _longest_word(each.header, size)) for each in grid.columns)


def _least_widths(columns: Sequence[Column], size: float, is_turned: bool) -> list[float]:
    widths = []
    for column in columns:
        content, header = _content(column, size), _longest_word(column.header, size)
        if column.is_text:
            content = min(content, _LEAST_TEXT * size)
        elif is_turned:
            header = height_of(len(wrapped(column.header, _LONGEST_TURNED * size, size, True)), size)
        widths.append(max(content, header))
    for name, first, end in groups_of(columns):
        lack = min(_longest_word(name, size), _LEAST_TEXT * size) - sum(widths[first:end])
        widths[first:end] = [width + max(lack, 0) / (end - first) for width in widths[first:end]]
    return widths


def _widened(columns: Sequence[Column], least: Sequence[float], room: float, size: float) -> list[float]:
    """Text gets what it lacks first. The rest is shared, though figures are kept from drifting far apart."""
    lacks = [max(_content(c, size) - w, 0) if c.is_text else 0 for c, w in zip(columns, least, strict=True)]
    share = min(max(room - sum(least), 0) / sum(lacks), 1) if any(lacks) else 0
    widths = [width + share * lack for width, lack in zip(least, lacks, strict=True)]
    spare = max(room - sum(widths), 0)
    is_prose = all(column.is_text for column in columns)
    each = min(spare / len(widths), size if is_prose else _WIDEST_FIGURES * size)
    widths = [width + each for width in widths]
    return [*widths[:-1], max(room - sum(widths[:-1]), widths[-1])] if is_prose else widths


def _header(columns: Sequence[Column], edges: Sequence[float], size: float, is_turned: bool) -> Strip:
    def strip(boxes: list[Box]) -> Strip:
        height = max(
            max(width_of(line, size, True) for line in box.lines or [""])
            if box.is_turned
            else height_of(len(box.lines), size)
            for box in boxes
        )
        return Strip(height, [box._replace(height=height) for box in boxes])

    def box(text: str, first: int, end: int, align: float, turned: bool = False) -> Box:
        width = edges[end] - edges[first]
        lines = wrapped(text, _LONGEST_TURNED * size if turned else width, size, True)
        return Box(edges[first], 0, width, 0, lines, size, _HEADER, LEFT if turned else align, RULE, turned)

    groups = [box(name, first, end, CENTRE) for name, first, end in groups_of(columns)]
    names = [
        box(each.header, place, place + 1, LEFT if each.is_text else RIGHT, is_turned and not each.is_text)
        for place, each in enumerate(columns)
    ]
    return stacked([strip(boxes) for boxes in (groups, names) if boxes])


def _row(columns: Sequence[Column], row: int, edges: Sequence[float], size: float) -> Strip:
    boxes = []
    for column, left, right in zip(columns, edges, edges[1:], strict=False):
        entry = column.entries[row]
        style = entry.look.value
        lines = wrapped(entry.text, right - left, size, style.is_bold) if column.is_text else [entry.text]
        style = style._replace(fill=STRIPE) if row % 2 and not style.fill else style
        boxes.append(Box(left, 0, right - left, 0, lines, size, style, LEFT if column.is_text else RIGHT, RULE))
    height = height_of(max(len(box.lines) for box in boxes), size)
    return Strip(height, [box._replace(height=height) for box in boxes])


def _filled(least: Sequence[float], room: float) -> list[list[int]]:
    parts, used = [[0]], least[0]
    for place, width in enumerate(least[1:], 1):
        if len(parts[-1]) > 1 and used + width > room:
            parts.append([0])
            used = least[0]
        parts[-1].append(place)
        used += width
    return parts


def _parts(least: Sequence[float], room: float) -> list[list[int]]:
    """The places of each band's columns, in the fewest bands and of about one width. The first column is in all."""
    fewest = len(_filled(least, room))
    narrowest = bisect_left(range(math.ceil(room)), True, key=lambda width: len(_filled(least, width)) <= fewest)
    return _filled(least, min(narrowest, room))


def bands(grid: Grid, room: float, size: float) -> Iterator[Band]:
    """Headers are turned only where the grid would otherwise be too wide."""
    is_turned = sum(least := _least_widths(grid.columns, size, False)) > room
    least = _least_widths(grid.columns, size, True) if is_turned else least
    for places in _parts(least, room):
        columns = [grid.columns[place] for place in places]
        edges = [0.0, *accumulate(_widened(columns, [least[place] for place in places], room, size))]
        strips = [_header(columns, edges, size, is_turned)]
        strips += (_row(columns, row, edges, size) for row in range(grid.length))
        dividers = [edges[first] for _, first, _ in groups_of(columns)[1:]]
        header, *rows = (
            Strip(height, [*marks, *(Stroke([(x, 0), (x, height)], FAINT_INK) for x in dividers)])
            for height, marks in strips
        )
        if grid.has_total:
            rows[-1] = Strip(rows[-1].height, [*rows[-1].marks, Stroke([(0, 0), (edges[-1], 0)], FAINT_INK)])
        yield Band(header, rows)
