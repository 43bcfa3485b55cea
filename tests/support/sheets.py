"""Writes other people's kinds of file."""

import openpyxl

HEADER = ["Unit", "Pmin", "Pmax", "a", "b", "c"]
ROWS = [["A", 200, 450, 500, 5.3, 0.004], ["B", 150, 350, 400, 5.5, 0.006], ["C", 100, 225, 200, 5.8, 0.009]]


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def text_file(path, rows, separator=",", encoding="utf-8"):
    lines = (separator.join("" if cell is None else str(cell) for cell in row) for row in rows)
    path.write_bytes("\r\n".join(lines).encode(encoding))
    return path


def edited(path, change):
    book = openpyxl.load_workbook(path)
    change(book)
    book.save(path)
    return path
