"""Delimited text: its encoding, its separator and its cells."""

import codecs
import csv
import io
import re
from typing import NamedTuple

from dispatch_gui.files.cells.numbers import readings
from dispatch_gui.files.cells.sheet import Cell, Sheet, is_numeric
from dispatch_gui.model import InputError

# UTF-32 comes first, because its little-endian mark starts with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
CODE_PAGES = ("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "gb18030", "big5", "cp932", "cp949")
_SPACES = " "
_UNSPLIT_NUMBERS = re.compile(r"\d\s*[\t;|,]|[\t;|,]\s*-?\d|\d\s+-?\d")
# Samples, so that guessing takes no longer for a large file.
_UTF16_SAMPLE_BYTES = 400
_SAMPLE_LENGTH = 100_000
_SAMPLE_LINES = 200
_UTF16_ZERO_SHARE = 0.25  # Half the bytes of digits and Latin letters are zero in UTF-16, and none in other text.


class Decoded(NamedTuple):
    text: str
    notices: list[str]  # One, if the encoding had to be guessed.


def decode(data: bytes, encoding: str = "") -> Decoded:
    encoding = next((name for mark, name in _MARKS.items() if data.startswith(mark)), encoding)
    sample = data[:_UTF16_SAMPLE_BYTES]
    if not encoding and sample.count(0) > _UTF16_ZERO_SHARE * len(sample):
        encoding = "utf-16-le" if sample[1::2].count(0) > sample[::2].count(0) else "utf-16-be"
    notices = []
    try:
        text = data.decode(encoding or "utf-8")
    except LookupError:
        raise InputError(f"There is no encoding named '{encoding}'.") from None
    except UnicodeError:
        if encoding:
            raise InputError(f"The file is not valid {encoding} text.") from None
        guess = _guess_code_page(data)
        text = data.decode(guess, errors="replace")
        notices = [f"The file is not Unicode and was read as {guess}. If names look wrong, choose another --encoding."]
    if re.search(r"[\x00-\x08]", text):
        raise InputError("The file is not text or a workbook of a known kind. It may be damaged.")
    return Decoded(text.rstrip("\x1a"), notices)


def _guess_code_page(data: bytes) -> str:
    # Western languages have accents here and there; other scripts fill whole words with high bytes.
    if not re.search(rb"[\x80-\xff]{3}", data):
        return CODE_PAGES[0]
    import charset_normalizer

    words = b" ".join(re.findall(rb"[A-Za-z]*[\x80-\xff][\x40-\xff]*", data[:_SAMPLE_LENGTH]))
    best = charset_normalizer.from_bytes(words, cp_isolation=list(CODE_PAGES)).best()
    return best.encoding if best else CODE_PAGES[0]


def text_sheet(text: str) -> Sheet:
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    if declared := re.match(r'"?sep=(.)"?\n', text):
        separator, text = declared[1], text[declared.end() - 1 :]
    else:
        separator = _find_separator(
            [line for line in text[:_SAMPLE_LENGTH].split("\n")[:_SAMPLE_LINES] if line.strip()]
        )
    return Sheet("", lambda: split_cells(text, separator), "" if separator == ";" else ".")


def split_cells(text: str, separator: str) -> list[list[Cell]]:
    if separator == _SPACES:
        words = re.compile(r'"[^"]*"|\S+(?: ?[\[(][^\d\s][^\])]*[\])])?')  # A bracketed unit stays with its header.
        return [[word.strip('"') for word in words.findall(line)] for line in text.split("\n")]
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=separator != "\t", strict=False)
    try:
        return [[cell.strip() or None for cell in row] for row in reader]
    except csv.Error as error:
        raise InputError(f"Line {reader.line_num} cannot be read: {error}.") from None


def _find_separator(lines: list[str]) -> str:
    sample = "\n".join(lines)
    if lines and "," not in lines[0] and not readings(lines[0]) and all(readings(line) for line in lines[1:]):
        return "\t"  # One column under a header; its commas are decimal.
    present = [mark for mark in f"\t;|,{_SPACES}" if 3 * sum(mark in line.strip() for line in lines) >= len(lines)]
    best = min(present, key=lambda mark: _unsplit_share(split_cells(sample, mark)), default=_SPACES)
    if best == "\t":  # Tabs that only line columns up leave rows of uneven length.
        tabbed, spaced = split_cells(sample, "\t"), split_cells(sample, _SPACES)
        only_numbers = all(is_numeric(cell) for row in spaced for cell in row)
        if only_numbers and len(set(map(len, spaced))) < len(set(map(len, tabbed))):
            return _SPACES
    return best


def _unsplit_share(rows: list[list[Cell]]) -> float:
    """The share of rows that this separator does not split into numbers, in steps so coarse that near ties tie."""

    def is_unsplit(row: list[Cell]) -> bool:
        texts = [str(cell) for cell in row if not is_numeric(cell)]
        runs_on = any(sum(map(is_numeric, text.split())) > 2 for text in texts)
        return runs_on or (len(texts) == len(row) and any(map(_UNSPLIT_NUMBERS.search, texts)))

    bad = sum(map(is_unsplit, rows))
    return round(bad / len(rows), 1) if rows else 0.0
