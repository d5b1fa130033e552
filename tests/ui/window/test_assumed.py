from dataclasses import replace

from tests.lived_in import lived_in_office


def test_a_figure_that_was_never_set_is_marked_with_a_click_to_set_it(window):
    plan, workspace = lived_in_office(), window.workspace
    link = workspace.headline.assumed
    plan = replace(
        plan, rules=replace(plan.rules, wage=14, shrinkage_percent=9, handle_seconds=280)
    )
    window.document.edit("Open", plan)
    assert link.isHidden()
    window.document.edit("None", replace(plan, rules=replace(plan.rules, shrinkage_percent=0)))
    assert not link.isHidden()
    assert "no shrinkage" in link.toolTip()
    link.click()
    assert workspace.page_name == "Rules"
    assert workspace.rules.tabText(workspace.rules.currentIndex()) == "Calls and pay"
