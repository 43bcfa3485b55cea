"""The docs' tables that come from the code. Run as a module, it writes them into their pages."""

import re
from argparse import _HelpAction, _SubParsersAction

from dispatch_gui import about
from dispatch_gui.cli.parser import build_parser
from dispatch_gui.files.native.workbook.sheet_reader import required_labels
from dispatch_gui.model import TABLES, Case
from dispatch_gui.solvers.registry import METHODS


def _table(titles, rows):
    return "".join(f"| {' | '.join(row)} |\n" for row in (titles, ["---"] * len(titles), *rows))


def _json_place(table):
    key = f"`{table.json_key or table.path}`"
    return f"{key} of a {table.parent.noun}" if table.parent else key


def _sheets():
    return _table(
        ("Sheet", "A row per", "Needed headers", "In JSON"),
        [
            (table.sheet, table.noun, ", ".join(required_labels(table)), _json_place(table))
            for table in TABLES.values()
            if table.path
        ],
    )


def _fields():
    def row(field):
        return field.header(Case((), ())), f"`{field.json_key or field.key}`", field.help

    def sections(table):
        yield f"### {table.sheet}\n\n" + _table(("Header", "Key", "Meaning"), map(row, table.fields))
        if table.path and table.series:
            yield f"### Series of {table.plural}\n\n" + _table(("Sheet", "Key", "Meaning"), map(row, table.series))

    return "\n".join([_sheets(), *(section for table in TABLES.values() for section in sections(table))])


def _methods():
    return "\n".join(
        f"### {method.name}\n\n{method.title}. {method.source}\n\n"
        + _table(
            ("Parameter", "Default", "Meaning"), [(f"`{p.name}`", f"{p.default:g}", p.help) for p in method.parameters]
        )
        for method in METHODS.values()
        if method.parameters
    )


def _usage(option):
    value = option.metavar or " or ".join(option.choices or ())
    return f"`{option.option_strings[0]} {value}{' ...' * (option.nargs == '+')}".strip().replace("|", " or ") + "`"


def _options():
    (commands,) = (action.choices for action in build_parser()._actions if isinstance(action, _SubParsersAction))
    with_case = [name for name, parser in commands.items() if any(each.dest == "case" for each in parser._actions)]
    users = {}
    for name, parser in commands.items():
        for option in parser._actions:
            if option.option_strings and not isinstance(option, _HelpAction):
                users.setdefault((_usage(option), option.help % ()), []).append(name)
    rows = [
        (usage, "with a case" if names == with_case else ", ".join(names), text)
        for (usage, text), names in users.items()
    ]
    return _table(("Option", "Commands", "Meaning"), rows)


GENERATED = {"formats": ("fields", _fields), "methods": ("methods", _methods), "interfaces": ("options", _options)}


def page_path(page):
    return about.DOCS / f"{page}.md"


def with_section(page, marker, text):
    """The page's text, with this between its marker and the end mark."""
    section = re.compile(rf"(?s)(?<=<!-- {marker} -->\n).*?(?=<!-- end -->)")
    return section.sub(lambda _: f"\n{text}\n", page_path(page).read_text(encoding="utf-8"))


if __name__ == "__main__":
    for name, (mark, make) in GENERATED.items():
        page_path(name).write_text(with_section(name, mark, make()), encoding="utf-8")
