"""A verdict in a few sentences, the same in the window and in a terminal."""

from collections.abc import Callable

from core.analysis.leave.verdicts import Answer, Chances, Verdict, WeekVerdict
from core.analysis.verdict import PLAIN, Style
from core.model.week import DAYS, format_clock

HEADINGS = {Answer.YES: "Yes", Answer.CHANGES: "Yes, with changes", Answer.NO: "No"}


def verdict_lines(
    verdict: Verdict, style: Style = PLAIN, clock: Callable[[int], str] = format_clock
) -> list[str]:
    """Those about a week's queues and changes are indented under it."""
    lines = [*verdict.broken]
    for week in verdict.weeks:
        lines.append(_week(week, style))
        lines += (f"  {name}: {_moves(own, week, style)}." for name, own in week.queues.items())
        for ask in week.asks if week.is_built else ():
            cost = f" ({style.money(ask.cost)})" * bool(round(ask.cost))
            words = ask.words(clock, DAYS.__getitem__)
            lines.append(f"  {', '.join(ask.names)}, {DAYS[ask.day]}: {words}{cost}")
    if verdict.left is not None and verdict.left < 0:
        lines.append(f"It takes them over their entitlement, by {days(-verdict.left, style)}.")
    elif verdict.left is not None:
        lines.append(f"They would have {days(verdict.left, style)} left.")
    return lines


def days(count: float, style: Style = PLAIN) -> str:
    decimals = 2 if round(100 * count) % 10 else 1 if count % 1 else 0
    return f"{style.number(count, decimals)} {'day' if count == 1 else 'days'}"


def _week(week: WeekVerdict, style: Style) -> str:
    which = f"Week of {week.monday}" + ", not built yet" * (not week.is_built)
    text = f"{which}: {_moves(week.chances, week, style)}."
    if week.asks and not week.is_built:
        hours = sum(ask.minutes for ask in week.asks) / 60
        more = f"about {style.number(hours, 1)} h of overtime" if hours else "a few shifts moved"
        text += f" It will need {more}, beyond the contracts."
    return f"{text} {week.why_not}".strip()


def _moves(chances: Chances, week: WeekVerdict, style: Style) -> str:
    before, gap, after = map(style.chance, vars(chances).values())
    if not week.is_built and week.answer is Answer.YES:
        gap = after  # the week will be built round it
    text = (
        f"the chance stays at {gap}" if before == gap else f"the chance goes from {before} to {gap}"
    )
    if week.answer is Answer.NO and after != gap:
        return f"{text}, and a few changes reach only {after}"
    return text + f", and to {after} with the changes" * (week.answer is Answer.CHANGES)
