"""One week, laid out in many ways. The exports are invented, after the look of each system's."""
# ruff: noqa: E501  (a heading row reads best on one line)

import random
from datetime import datetime, timedelta

from core.model.week import DAY_NAMES, DAYS
from tests.call_files import DATES, by_day, by_time, week

WEEK = week()
WITH_AHT, CALLS_ONLY = [], []


def with_aht(layout):
    WITH_AHT.append(layout)


def calls_only(layout):
    CALLS_ONLY.append(layout)


def twelve(moment, gap=" "):
    return f"{moment.hour % 12 or 12}:{moment:%M}{gap}{moment:%p}"


def us(day):
    return f"{day.month}/{day.day}/{day.year}"


def hms(seconds):
    return f"{seconds // 3600:02d}:{seconds // 60 % 60:02d}:{seconds % 60:02d}"


def mmss(seconds):
    return f"{seconds // 60}:{seconds % 60:02d}"


def grid(figure="calls", days=DAYS):
    rows = [[row[0].start.time(), *(getattr(i, figure) for i in row)] for row in by_time()]
    return [["Time", *days], *rows]


def across(figure="calls"):
    rows = [[DAYS[day[0].day], *(getattr(i, figure) for i in day)] for day in by_day()]
    return [["", *(i.start.time() for i in by_day()[0])], *rows]


# fmt: off
@with_aht
def avaya_cms_a_section_a_day():
    rows = []
    for day in by_day():
        rows += [["Date:", us(day[0].start)], ["Split/Skill:", "Support"]]
        rows += [["Time", "", "", "Avg Speed Ans", "Avg Aban Time", "ACD Calls", "Avg ACD Time",
                  "Avg ACW Time", "Aban Calls", "Max Delay", "Flow In", "Extn Out Calls",
                  "% ACD Time", "% Ans Calls", "Avg Pos Staff", "Calls Per Pos"]]
        rows += [["Totals", "", "", ":12", ":30", 900, "3:10", ":30", 90, "4:00", 0, 3, 70, 90, 9, 8]]
        rows += [[twelve(i.start)[:-3], "-", twelve(i.end, ""), ":12", ":31", i.answered,
                  mmss(i.aht - 30), ":30", i.abandoned, "1:05", 0, 2, 71.5, 90.2, 9.5, 7] for i in day]
    return rows


@with_aht
def avaya_ranges_with_one_half():
    return [["Date", "Time", "CALLSOFFERED", "ACDCALLS", "ABNCALLS", "ACDTIME", "ACWTIME"]] + [
        [us(i.start), f"{twelve(i.start)[:-3]}- {twelve(i.end, '')}", i.calls, i.answered,
         i.abandoned, (i.aht - 25) * i.answered, 25 * i.answered] for i in WEEK]


@with_aht
def cisco_with_grouped_headings_and_a_summary():
    return [
        ["Contact Service Queue Activity by Interval"], [],
        ["CSQ Name", "Start Time", "End Time", "Service Level (sec)", "Calls", "", "", "", "Handle Time", ""],
        ["", "", "", "", "Handled < SL", "Presented", "Handled", "Abandoned", "Avg", "Max"],
        *(["Helpdesk", f"{i.start:%m/%d/%y %I:%M:%S %p}", f"{i.end:%m/%d/%y %I:%M:%S %p}", 20,
           i.answered - 1, i.calls, i.answered, i.abandoned, hms(i.aht), hms(900 + i.calls)] for i in WEEK),
        ["Summary", "", "", "", 1, 9999, 9000, 999, hms(250), hms(1000)],
        [], ["Generated on 5/11/26 9:12:44 AM"]]


@with_aht
def nice_iex_forecast():
    return [["#fields:date", "period", "TZ", "custID", "ctID", "ctName", "fcstContactsReceived",
             "fcstContactsHandled", "fcstAHT", "fcstSLPct", "fcstReq", "schedOpen"]] + [
        [f"{i.start:%m/%d/%Y}", f"{i.start:%H:%M}", "America/Chicago", 1, 101, "Billing", i.calls,
         i.answered, i.aht, 80, i.calls / 5, 12] for i in WEEK]


@with_aht
def verint_with_packed_stamps():
    return [["Queue", "Date", "Time", "Time Interval", "Call Volume", "Service Level", "ASA", "AHT", "Staffing"]] + [
        ["Claims", f"{i.start:%Y%m%d}", f"{i.start:%H%M}", "00:30", i.calls, 81, 14, i.aht, 9] for i in WEEK]


@with_aht
def five9_in_capitals():
    return [["DATE", "HALF HOUR", "CAMPAIGN", "CALLS", "ABANDONED count", "Average HANDLE TIME", "SERVICE LEVEL (%rec)"]] + [
        [f"{i.start:%Y/%m/%d}", f"{i.start:%H:%M}", "Inbound", i.calls, i.abandoned, hms(i.aht) + ".000", "80.00%"] for i in WEEK]


@with_aht
def zendesk_with_the_date_in_parts():
    return [["Call - Year", "Call - Month", "Call - Day of month", "Call - Hour", "Minute", "Inbound calls", "Outbound calls", "Call duration (min)"]] + [
        [i.start.year, f"{i.start:%B}", i.start.day, i.start.hour, i.start.minute, i.calls, 3, i.aht / 60] for i in WEEK]


@with_aht
def genesys_in_milliseconds():
    return [["Interval Start", "Interval End", "Interval Complete", "Media Type", "Queue Id", "Queue Name", "Offer", "Answer", "Answer %", "Avg Handle", "Avg Talk"]] + [
        [f"{us(i.start)[:-4]}26 {twelve(i.start)}", f"{us(i.end)[:-4]}26 {twelve(i.end)}", "TRUE", "voice",
         "7f3a-11", "Care", i.calls, i.answered, 0.9, i.aht * 1000, 150000] for i in WEEK]


@with_aht
def amazon_connect_historical_metrics():
    return [["Queue", "StartInterval", "EndInterval", "Average after contact work time", "Average agent interaction time",
             "Average customer hold time", "Contacts abandoned", "Contacts handled incoming", "Contacts queued", "Service level 60 seconds"]] + [
        ["BasicQueue", f"{i.start:%Y-%m-%dT%H:%M}:00.000-04:00", f"{i.end:%Y-%m-%dT%H:%M}:00.000-04:00", 20, i.aht - 30,
         10, i.abandoned, i.answered, i.calls, "85%"] for i in WEEK]


@with_aht
def calabrio_with_headings():
    return [["skillcombination", "startdatetime", "enddatetime", "tasks", "tasktime", "aftertasktime", "agents"]] + [
        ["Care", f"{i.start:%Y%m%d %H:%M}", f"{i.end:%Y%m%d %H:%M}", i.calls, i.aht - 15, 15, 4.5] for i in WEEK]


@with_aht
def german_with_units_in_the_cells():
    names = ("Mo", "Di", "Mi", "Do", "Fr", "Sa", "So")
    return [["Datum", "Wochentag", "Uhrzeit", "Angenommene Anrufe", "Eingehende Anrufe", "Ø Bearbeitungszeit"]] + [
        [f"{i.start:%d.%m.%y}", names[i.day], f"{i.start:%H.%M} Uhr", i.answered, i.calls, f"{i.aht} Sek."] for i in WEEK]


@with_aht
def french_with_spelt_dates():
    names = ("lundi", "mardi", "mercredi", "jeudi", "vendredi", "samedi", "dimanche")
    return [["Jour", "Tranche horaire", "Appels traités", "Appels reçus", "DMT (mm:ss)"]] + [
        [f"{names[i.day]} {i.start.day} mai 2026", f"{i.start.hour}h{i.start:%M} - {i.end.hour}h{i.end:%M}",
         i.answered, i.calls, mmss(i.aht)] for i in WEEK]


@with_aht
def dutch_with_from_and_to():
    names = ("ma", "di", "wo", "do", "vr", "za", "zo")
    return [["Dag", "Van", "Tot", "Aangeboden", "Gem. afhandeltijd"]] + [
        [names[i.day], f"{i.start:%H:%M}", f"{i.end:%H:%M}", i.calls, f"{i.aht // 60}m {i.aht % 60}s"] for i in WEEK]


@with_aht
def polish_with_days_written_once():
    names = ("poniedziałek", "wtorek", "środa", "czwartek", "piątek", "sobota", "niedziela")
    rows = [["Dzień", "Godzina", "Liczba połączeń", "Średni czas obsługi"]]
    for day in by_day():
        rows += [[names[i.day] if i is day[0] else None, i.start.time(), i.calls, i.aht] for i in day]
        rows += [["Razem", None, sum(i.calls for i in day), 250], []]
    return rows


@with_aht
def grids_under_each_other():
    return [["Forecast, week 19"], [], ["Calls"], *grid(), [], ["AHT (s)"], *grid("aht"), [], ["Agents required"], *grid("abandoned")]


@with_aht
def turned_grids_under_each_other():
    return [["Volume"], *across(), [], [], ["Handle time"], *across("aht")]


@with_aht
def grids_that_share_their_times():
    rows = [[*calls, None, *aht[1:]] for calls, aht in zip(grid(), grid("aht"), strict=True)]
    return [[None, "Calls offered", *[None] * 7, "AHT"], *rows]


@with_aht
def merged_days_over_calls_and_aht():
    return [[None, *(cell for name in DAY_NAMES for cell in (name, None))], ["Interval", *["Calls", "AHT"] * 7]] + [
        [row[0].start.time(), *(cell for i in row for cell in (i.calls, timedelta(seconds=i.aht)))] for row in by_time()]


@with_aht
def day_and_figure_in_one_heading():
    return [["Start", *(f"{day} {figure}" for figure in ("calls", "AHT") for day in DAYS)]] + [
        [f"{row[0].start:%H:%M}", *(i.calls for i in row), *(i.aht for i in row)] for row in by_time()]


@with_aht
def a_row_for_each_figure_of_each_day():
    rows = [["Date", "Metric", *(i.start.time() for i in by_day()[0])]]
    for day in by_day():
        rows += [[day[0].start.date(), "Offered", *(i.calls for i in day)], [None, "AHT", *(i.aht for i in day)]]
    return rows


@with_aht
def a_column_that_names_the_figure():
    return [["Timestamp", "Metric", "Value"]] + [
        [i.start, name, value] for i in WEEK for name, value in (("Handled", i.answered), ("Offered", i.calls), ("AHT", i.aht))]


@with_aht
def a_pivot_table_in_outline():
    rows = [["Row Labels", "Sum of Calls", "Average of AHT"]]
    for day in by_day():
        rows += [[DAY_NAMES[day[0].day], sum(i.calls for i in day), 240]]
        rows += [[i.start.time(), i.calls, i.aht] for i in day]
    return [*rows, ["Grand Total", 9999, 250]]


@with_aht
def days_side_by_side_each_with_its_times():
    return [[cell for name in DAY_NAMES for cell in (name, None, None, None)], ["Time", "Calls", "AHT", None] * 7] + [
        [cell for i in row for cell in (i.start.time(), i.calls, i.aht, None)] for row in by_time()]


@with_aht
def headings_repeated_on_every_page():
    rows = []
    for at, i in enumerate(WEEK):
        rows += [[f"Page {at // 33 + 1}"], ["Day", "Time", "Calls", "AHT"]] * (at % 33 == 0)
        rows += [[DAYS[i.day] if at % 20 == 0 else None, i.start.time(), i.calls, i.aht]]
    return rows


@with_aht
def shuffled_with_no_headings():
    return [[DAYS[i.day], f"{i.start:%H:%M}", i.calls, i.aht] for i in random.Random(1).sample(WEEK, len(WEEK))]


@with_aht
def handle_time_that_is_a_total_without_saying_so():
    return [["Interval", "Offered", "Handled", "Handle Time"]] + [[i.start, i.calls, i.answered, hms(i.aht * i.answered)] for i in WEEK]


@with_aht
def minutes_and_seconds_that_excel_took_for_hours():
    return [["Date", "Time", "Calls", "AHT"]] + [[i.start.date(), i.start.time(), i.calls, timedelta(minutes=i.aht)] for i in WEEK]


@with_aht
def serial_numbers_that_lost_their_format():
    return [["Date", "Time", "Calls", "AHT"]] + [
        [(i.start - datetime(1899, 12, 30)).days, (60 * i.start.hour + i.start.minute) / 1440, i.calls, i.aht / 86400] for i in WEEK]


@with_aht
def columns_back_to_front_with_a_row_of_units():
    return [["AHT", "Volume", "Time", "Day"], ["(min)", "(calls)", None, None]] + [
        [i.aht / 60, i.calls, i.start.time(), DAYS[i.day]] for i in WEEK]


@with_aht
def assumptions_beside_the_table():
    rows = [["Day", "Time", "Calls", "AHT"]] + [[DAYS[i.day], i.start.time(), i.calls, i.aht] for i in WEEK]
    for row, note in zip(rows, (["Assumptions"], ["Shrinkage", 0.3], ["Opens", "08:00"], ["Closes", "18:00"]), strict=False):
        row += [None, *note]
    return rows


@with_aht
def minutes_with_a_decimal_comma():
    return [["Tag", "Zeit", "Anrufe", "AHT (Min.)"]] + [
        [DAYS[i.day], i.start.time(), i.calls, f"{i.aht / 60:.4f}".replace(".", ",")] for i in WEEK]


@calls_only
def a_database_table():
    return [["row_date", "starttime", "split", "Mean", "StdDev"]] + [
        [f"{i.start:%Y-%m-%d} 00:00:00.000", f"1899-12-30 {i.start:%H:%M:%S}", "12A", i.calls, 4] for i in WEEK]


@calls_only
def unix_seconds():
    return [["timestamp", "count"]] + [[int((i.start - datetime(1970, 1, 1)).total_seconds()), i.calls] for i in WEEK]


@calls_only
def interval_endings():
    return [["Day", "Interval ending", "NCO", "NCH"]] + [[DAYS[i.day], f"{i.end:%H:%M}", i.calls, i.answered] for i in WEEK]


@calls_only
def twelve_hours_with_no_am_or_pm():
    return [["", *DAYS]] + [[twelve(row[0].start)[:-3], *(i.calls for i in row)] for row in by_time()]


@calls_only
def initials_for_days():
    return grid(days="LMXJVSD")


@calls_only
def spanish_short_days():
    return grid(days=("Lu", "Ma", "Mi", "Ju", "Vi", "Sá", "Do"))


@calls_only
def portuguese_long_days():
    return grid(days=[f"{n}-feira" for n in ("Segunda", "Terça", "Quarta", "Quinta", "Sexta")] + ["Sábado", "Domingo"])


@calls_only
def italian_days_with_dates():
    return grid(days=[f"{name} {day:%d/%m}" for name, day in zip(("lun", "mar", "mer", "gio", "ven", "sab", "dom"), DATES, strict=True)])


@calls_only
def days_with_short_months():
    return grid(days=[f"{day:%a %d-%b-%y}" for day in DATES])


@calls_only
def a_grid_with_no_headings():
    return grid()[1:]


@calls_only
def a_grid_with_totals_and_averages():
    rows = [[*row, sum(row[1:]), sum(row[1:]) / 7] for row in grid()[1:]]
    return [["Printed:", "2026-04-30 10:15"], [], [*grid()[0], "Week total", "Average"], ["Total", *range(900, 909)], *rows]


@calls_only
def times_as_hundreds_across():
    return [["Day", *(100 * i.start.hour + i.start.minute for i in by_day()[0]), "Total"]] + [[*row, sum(row[1:])] for row in across()[1:]]


@calls_only
def decimal_hours():
    return [["Weekday", "Hour", "Arrivals", "Std dev"]] + [[DAY_NAMES[i.day], i.start.hour + i.start.minute / 60, i.calls, 3.2] for i in WEEK]


@calls_only
def day_and_time_in_one_cell():
    return [["Period", "Forecast"]] + [[f"{i.start:%a} {twelve(i.start, '').lower()}", i.calls] for i in WEEK]


@calls_only
def a_numbered_row_and_an_unknown_heading():
    return [["No.", "Day", "Time", "Zgłoszenia"]] + [[at, DAYS[i.day], i.start.time(), i.calls] for at, i in enumerate(WEEK, 1)]
# fmt: on
