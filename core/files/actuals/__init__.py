"""Reading the week so far: a phone system's report, day totals, or a sentence."""

from core.files.actuals.doubts import Answers, Doubt
from core.files.actuals.entering import Entered, enter_file, enter_text

__all__ = ["Answers", "Doubt", "Entered", "enter_file", "enter_text"]
