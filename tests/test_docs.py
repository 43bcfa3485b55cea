import re
import shlex
from pathlib import Path

import pytest

from dispatch_gui import about
from dispatch_gui.cli import main
from dispatch_gui.ui.shell.manual import PAGES
from tests.support.doc_tables import GENERATED, page_path, with_section

BLOCK = re.compile(r"(?ms)(?:^`([\w.]+)`:\n\n)?^```(\w+)\n(.*?)^```")
WITH_EXAMPLES = [
    page for page in PAGES if re.search("```(console|python)", page_path(page).read_text(encoding="utf-8"))
]


@pytest.mark.parametrize("page", WITH_EXAMPLES)
def test_the_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for file, language, text in BLOCK.findall(page_path(page).read_text(encoding="utf-8")):
        if file:
            (tmp_path / file).write_text(text, encoding="utf-8")
        elif language == "python":
            exec(text, {})
        elif language == "console":
            for line in text.splitlines():
                program, *arguments = shlex.split(line)
                assert (program, main(arguments)) == ("dispatch-cli", 0), line


@pytest.mark.parametrize("page", GENERATED)
def test_generated_tables_are_current(page):
    marker, make = GENERATED[page]
    assert make() in page_path(page).read_text(encoding="utf-8"), "Run python -m tests.support.doc_tables"
    assert with_section(page, marker, make()) == page_path(page).read_text(encoding="utf-8")


def test_every_page_is_in_the_manual_and_every_link_leads_somewhere():
    pages = list(about.DOCS.glob("*.md"))
    assert {page.stem for page in pages} == set(PAGES)
    for page in (*pages, about.DOCS.parent / "README.md"):
        for file, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", page.read_text(encoding="utf-8")):
            target = page.parent / file if file else page
            assert target.is_file() and (not anchor or anchor in anchors(target)), f"{page.name}: {file}#{anchor}"


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", page.read_text(encoding="utf-8"))
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def test_every_topic_of_the_window_is_in_the_manual():
    sources = "".join(path.read_text(encoding="utf-8") for path in Path(about.__file__).parent.glob("ui/**/*.py"))
    topics = re.findall(r'Topic\("([\w-]+)"(?:, "([^"]+)")?\)', sources)
    assert topics
    for page, heading in topics:
        assert re.search(f"(?m)^#+ {heading}", page_path(page).read_text(encoding="utf-8")), (page, heading)
