"""When a build leaves a team short: what more hours would buy, and then what hires would."""

from functools import partial

from PySide6.QtCore import QObject

from core.analysis.remedies import Remedy, remedies
from core.model.plan import Plan
from ui.kit import formats
from ui.kit.banner import Banner
from ui.kit.outcome import is_short_handed
from ui.kit.widgets import tooltip
from ui.state.document import Document
from ui.state.worker import Worker

_SHORT = "This team falls short."


class Shortfall(QObject):
    """Each remedy is a build of its own, so its button appears as soon as it is found."""

    def __init__(self, document: Document, banner: Banner) -> None:
        super().__init__(banner)
        self._document, self._banner = document, banner
        self._built: Plan | None = None
        self._is_weighed = True
        self._found: list[Remedy] = []
        self._worker = Worker(self)
        self._worker.progressed.connect(self._take)
        self._worker.succeeded.connect(self._say)
        self._worker.failed.connect(self._say)
        document.scored.connect(self._follow)

    @property
    def busy(self) -> bool:
        return self._worker.busy

    @property
    def is_speaking(self) -> bool:
        """Not once the user has dismissed it, or something else has been said."""
        return not self._banner.isHidden() and self._banner.message.text().startswith(_SHORT)

    def weigh_up(self, built: Plan) -> None:
        self._built, self._is_weighed, self._found = built, False, []
        self._follow()

    def forget(self) -> None:
        self._worker.abandon()
        self._built = None

    def shut_down(self) -> None:
        self._worker.shut_down()

    def _follow(self) -> None:
        plan, score = self._document.plan, self._document.score
        if plan is not self._built:
            self.forget()
        elif score and not self._is_weighed:
            self._is_weighed = True
            if is_short_handed(plan, score):
                self._worker.start(partial(remedies, plan))
                self._banner.say(f"{_SHORT} Working out what would help…", alert=True)

    def _take(self, remedy: Remedy) -> None:
        self._found.append(remedy)
        self._say()

    def _say(self, _result: object = None) -> None:
        banner = self._banner
        if not self.is_speaking:
            return
        offers = [(_offer(remedy), partial(self._adopt, remedy)) for remedy in self._found]
        more = (
            " Still looking…" if self.busy else "" if offers else " The roster's notes say where."
        )
        banner.reword(_SHORT + more, offers)
        for offer, remedy in zip(banner.buttons, self._found, strict=True):
            offer.setToolTip(tooltip(f"{remedy.label}. {remedy.words(formats.money)}"))

    def _adopt(self, remedy: Remedy) -> None:
        self._document.edit(remedy.label, remedy.plan)


def _offer(remedy: Remedy) -> str:
    what = f"Add {formats.count(round(remedy.hours), 'hour')}"
    if remedy.hires > 0:
        what = f"Hire {formats.number(remedy.hires)}"
    cost = formats.money(remedy.score.labor_cost - remedy.before.labor_cost)
    return f"{what}: {formats.chance(remedy.score.confidence)} chance for {cost}"
