from dispatch_gui import load_case
from dispatch_gui.studies import References
from dispatch_gui.ui.widgets import Tone
from tests.support.cases import three_units
from tests.support.fleet_result import small_result


def test_audits(user):
    page = user.window.analysis.audit
    user.load(load_case("u6_zones"))
    user.window.show_page(user.window.analysis.audit)
    user.wait()
    row = next(index for index, claim in enumerate(user.case.published) if round(claim.cost, 2) == 15_440.91)
    assert "below the proven optimum" in page.published.table.rows[row][-1]
    user.select(page.published, row, 0)
    assert "0.83 MW short" in page.verdict.text.text()
    user.load(three_units())
    user.window.show_page(user.window.analysis.audit)
    user.paste("410\t240\t150")
    user.click(page.audit_button)
    user.wait()
    assert "1.00 (0.015 %) above the proven optimum" in page.verdict.text.text()


def test_another_case_starts_with_an_empty_audit(user):
    page = user.window.analysis.audit
    user.load(three_units())
    user.window.show_page(page)
    user.paste("410\t240\t150")
    page.claimed.setText("6000")
    user.click(page.audit_button)
    user.wait()
    assert page.verdict.isVisible()
    user.load(three_units((700,)))
    user.window.show_page(page)
    assert (page.text.toPlainText(), page.claimed.text(), page.verdict.isVisible()) == ("", "", False)


def show(user):
    result, workspace = small_result(), user.window.workspace
    user.load(result.case)
    workspace.runs.adopt("By hand", result, workspace.document.origin)
    user.wait()
    return user.window.results


def test_a_copied_schedule_passes_its_audit_with_a_warning(user, monkeypatch):
    monkeypatch.setattr("dispatch_gui.ui.analysis.audit.solve_references", lambda *_, **__: References())
    user.select(show(user).tables["Schedule"], 0, 0)
    user.press("Ctrl+A")
    user.press("Ctrl+C")
    page = user.window.analysis.audit
    user.window.show_page(page)
    page.text.setFocus()
    user.press("Ctrl+V")
    user.click(page.audit_button)
    user.wait()
    assert page.verdict.heading.text().startswith("All constraints met to 0.01 MW, but 6 MWh unserved")
    assert (page.verdict.tone, "not stated" in page.verdict.text.text()) == (Tone.WARNING, False)


def test_a_papers_table_is_judged_method_by_method(user):
    page = user.window.analysis.audit
    user.load(three_units())
    user.window.show_page(page)
    user.paste("Unit GA PSO\nP1 410 400\nP2 240 250\nP3 150 149\nTotal cost 6683.5 6600")
    user.click(page.audit_button)
    user.wait()
    assert page.methods.isVisible()
    assert page.methods.table.rows[0][:5] == ["GA", 6683.5, 6683.5, 0.0, 1.0]
    assert (page.verdict.heading.text(), len(page.violations.table.rows)) == ("PSO: 1 violation", 1)
    assert "not the stated 6,600.00" in page.verdict.text.text()
    user.select(page.methods, 0, 0)
    assert page.verdict.heading.text().startswith("GA: All constraints met")
    user.load(three_units((700,)))
    user.window.show_page(page)
    assert not page.methods.isVisible()
