"""Settings that a scheduler can leave alone: the solver's, and the shape of forecast errors."""

from functools import partial

from PySide6.QtWidgets import QWidget

from core.model.forecast import Spread
from core.model.solving import Method
from ui.kit.form import CheckField, ChoiceField, NumberField
from ui.kit.widgets import Card, note
from ui.pages.rules.cards import card, in_columns
from ui.state.document import Document

_METHODS = {
    Method.FAST: "Fast (recommended)",
    Method.L_SHAPED: "L-shaped",
    Method.EXTENSIVE: "Extensive form",
    Method.MEAN_VALUE: "Mean value",
    Method.LOCAL_ERLANG_C: "Erlang C, each interval",
    Method.GLOBAL_ERLANG_C: "Erlang C, whole week",
}
_SPREADS = {Spread.NORMAL: "Even either side", Spread.SKEWED: "Further up than down"}


def solver_settings(document: Document) -> QWidget:
    return in_columns([_search(document)], [_errors(document)])


def _search(document: Document) -> Card:
    number = partial(NumberField, document)
    return card(
        "How the roster is built",
        ChoiceField(document, "settings.method", "Method", _METHODS).explained(
            "The others are there for comparison. The last three plan for the forecast alone."
        ),
        CheckField(document, "settings.thorough", "Thorough: keep looking for longer"),
        number("settings.time_limit_seconds", "Time limit", "seconds"),
        number(
            "settings.gap_percent", "Stop when this near the best", "%", blank="usual"
        ).explained("The gap between the upper and the lower bound."),
        number(
            "settings.scenarios", "Possible weeks to plan for", "weeks", blank="usual", whole=True
        ).explained("The solver's scenarios. The figures on screen come from other weeks."),
        number("settings.seed", "Seed", whole=True).explained(
            "The same plan and seed give the same possible weeks, and the same roster."
        ),
        number(
            "settings.max_changes", "Most days to change", "days", blank="no limit", whole=True
        ).explained("Person-days in which a build may differ from the roster that is there."),
    )


def _errors(document: Document) -> Card:
    path, number = "forecast.uncertainty", partial(NumberField, document)
    return card(
        "Shape of the forecast's errors",
        ChoiceField(document, f"{path}.spread", "Errors fall", _SPREADS),
        number(f"{path}.carry_over", "Carry-over to the next interval", "%", share=True).explained(
            "The correlation between one interval's error and the next's."
        ),
        number(f"{path}.tail_degrees", "Heavy tails", "degrees", blank="none").explained(
            "Degrees of freedom of Student's t. Fewer make extreme weeks more likely."
        ),
        note("Learning from a history sets these for you."),
    )
