"""Daily totals, with each interval's share of the day."""

import numpy as np
import pytest

from core.model.errors import InputError
from core.model.week import DAY_NAMES, DAYS
from tests.call_files import DATES, MONDAY, by_day
from tests.readings import beside, said

TIMES = [i.start.time() for i in by_day()[0]]
SHARES = np.array([i.calls for i in by_day()[0]]) / sum(i.calls for i in by_day()[0])
TOTALS = [1200, 1100, 1000, 950, 900, 400, 0]
DOWN = [["Day", "Calls"], *map(list, zip(DAY_NAMES, TOTALS, strict=True)), ["Total", sum(TOTALS)]]


def profile(heading="% of day", write=lambda share: share, columns=1):
    headings = [heading] if isinstance(heading, str) else heading
    rows = ([at, *[write(share)] * columns] for at, share in zip(TIMES, SHARES, strict=True))
    return [["Time", *headings], *rows]


def percent(share):
    return f"{100 * share:.3f}%"


def grid(write=lambda share: share):
    return profile(DAYS, write, 7)


LAYOUTS = {
    "beside": beside(profile(), DOWN),
    "to the left": beside(DOWN, profile("Calls %", percent)),
    "above": [*DOWN, [], *profile("Profile", lambda share: 100 * share)],
    "across above": [[None, *DAYS], ["Volume", *TOTALS], [], *profile("Anteil", percent)],
    "on another sheet": {
        "Curve": profile("Share"),
        "Days": [["Date", "Forecast"], *map(list, zip(DATES, TOTALS, strict=True))],
    },
    "under a grid": [*grid(), ["Total", *[1] * 7], ["Calls", *TOTALS]],
    "under a grid's days": [grid()[0], ["Daily total", *TOTALS], *grid(percent)[1:]],
    "over a grid": [["Calls a day", *TOTALS], *grid(lambda share: 100 * share)],
    "for kinds of day": beside(profile(["Weekday %", "Weekend %"], percent, 2), DOWN),
    "turned": [
        ["Day", "Calls", *TIMES],
        *([d, n, *SHARES] for d, n in zip(DAYS, TOTALS, strict=True)),
    ],
    "on every row": [
        ["Day", "Time", "Day total calls", "% of day"],
        *(
            [d, at, n, percent(s)]
            for d, n in zip(DAYS, TOTALS, strict=True)
            for at, s in zip(TIMES, SHARES, strict=True)
        ),
    ],
    "as shares of a week": [
        ["Weekly calls", sum(TOTALS)],
        [],
        [None, *DAYS],
        ["% of week", *(n / sum(TOTALS) for n in TOTALS)],
        [],
        *profile(),
    ],
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_each_day_s_calls_are_shared_out(from_book, name):
    reading = from_book(LAYOUTS[name])
    calls = np.reshape(reading.calls.calls, (7, -1))
    assert calls[:, 16:36] == pytest.approx(np.outer(TOTALS, SHARES), abs=0.02)
    assert reading.total_calls == pytest.approx(sum(TOTALS))
    assert reading.calls.monday == (MONDAY if "sheet" in name else None)
    assert said(reading, "shared out")


def test_a_text_file_may_have_commas_thousands_and_a_handle_time_for_each_day(from_text):
    days = [[day, f"{n:,}".replace(",", "."), 240] for day, n in zip(DAYS, TOTALS, strict=True)]
    shares = profile("Anteil", lambda share: percent(share).replace(".", ","))
    forecast = from_text(beside(shares, [["Tag", "Anrufe", "AHT"], *days]), ";").calls
    assert sum(forecast.calls) == pytest.approx(sum(TOTALS))
    assert set(forecast.handle_seconds) == {None, 240}


def test_calls_by_interval_go_before_a_profile(from_book):
    rows = [[*row, 7 + at % 3] for at, row in enumerate(profile())]
    rows[0][2] = "Calls"
    assert from_book(beside(rows, DOWN), days="Mon").total_calls == sum(r[2] for r in rows[1:])


def test_a_day_with_calls_and_no_shares_is_named(from_book):
    with pytest.raises(InputError, match="Saturday has 400 calls"):
        from_book(beside(profile(DAYS[:5], columns=5), DOWN))
