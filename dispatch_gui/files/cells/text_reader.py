"""Delimited text: its encoding, and the sheet that it holds."""

import codecs
import re
from typing import NamedTuple

from dispatch_gui.files.cells.corners import restore_corners
from dispatch_gui.files.cells.separators import find_separator, split_cells
from dispatch_gui.files.cells.sheet import Sheet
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
        separator = ""
    lines = text[:_SAMPLE_LENGTH].split("\n")[:_SAMPLE_LINES]
    separator = separator or find_separator([line for line in lines if line.strip()])
    decimal = "" if separator == ";" else "."
    return Sheet("", lambda: restore_corners(split_cells(text, separator), lines, separator), decimal)
