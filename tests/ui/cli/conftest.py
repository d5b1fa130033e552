import pytest

from core.model.week import DAYS, format_clock


@pytest.fixture
def forecast_file(tmp_path):
    """Weekdays from 09:00 to 17:00, with 21 calls each half hour: 1,680 in all."""
    rows = [
        f"{day},{format_clock(minute)},{21 if index < 5 and 540 <= minute < 1020 else 0}"
        for index, day in enumerate(DAYS)
        for minute in range(0, 1440, 30)
    ]
    path = tmp_path / "forecast.csv"
    path.write_text("\n".join(["Day,Time,Calls", *rows]))
    return path
