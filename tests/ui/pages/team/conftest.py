import pytest

from ui.pages.team.page import TeamPage
from ui.state.document import Document


@pytest.fixture
def open_page(qtbot, few_weeks, british):
    documents = []

    def open_page(plan):
        documents.append(Document(plan))
        page = TeamPage(documents[-1])
        qtbot.addWidget(page)
        page.resize(900, 500)
        with qtbot.waitActive(page):
            page.show()
        return page

    yield open_page
    for document in documents:
        document.close()
