"""What the cells of a staff list say: yes and no, kinds of contract, and who has left."""

import re
from datetime import date, datetime, time, timedelta

from core.files.reading.language.vocabulary import Words, plain
from core.files.reading.sources.cells import Cell
from core.model.errors import InputError
from core.model.week import DAY_MINUTES

_YES = Words(
    "^(yes|y|true|1|x|ok|ja|j|wahr|oui|vrai|si|verdadero|sim|vero|waar|kylla|tak|ano|da|igen|evet|"
    "да|ναι)$"
)
_NO = Words(
    "^(no|n|false|0|nein|falsch|non|faux|falso|nao|nee|onwaar|nej|nei|ei|nie|ne|nu|nem|hayir|нет|"
    "οχι)$"
)
_TICKS, _CROSSES = "✓✔☑√✅", "✗✘☐❌-–"
says_any = Words(
    "^(any|any_time|all|all_day|all_week|24h|open|flex*|available|avail|fully_flexible|immer|"
    "jederzeit|beliebig|ganztags|ganztagig|verfugbar|dispo*|toujours|indifferent|cualquiera|"
    "todo_el_dia|todos|qualquer|sempre|altijd|beschikbaar)$"
)
says_full_time = Words(
    "full_tim* ^ft$ ^f_t$ vollzeit* ^vz$ temps_(plein|complet) plein_temps "
    "(tiempo|jornada)_complet* ^complet[ao]$ "
    "tempo_(integral|inteiro|pieno) voltijd* heltid fuldtid fulltid kokoaika* pelny_etat "
    "plny_uvazek norma_intreaga teljes_munkaido* tam_zamanli полн* πληρης"
)
says_part_time = Words(
    "part_tim* ^pt$ ^p_t$ teilzeit* ^tz$ temps_partiel mi_temps parcial media_jornada meio_periodo "
    "parziale deeltijd* deltid osa_aika* niepelny_etat pol_etatu castecny reszmunkaido* "
    "yari_zamanli неполн* частичн* μερικη"
)
says_casual = Words("zero_hours? casual on_call bank aushilfe* abruf* minijob* oproep* eventual")
says_group = Words(
    "shifts? mornings? afternoons? evenings? nights? earlies lates weekends? weekdays? students "
    "temps trainees agency agents advis[eo]rs staff leaders supervisors managers starters timers "
    r"permanent temporary \w*schicht \w*dienst \w*krafte aushilfen studenten turno etudiants"
)
says_nobody = Words(r"^(vacan(t|cy|te)|tb[acd]|new_(hire|starter)|n_n|unbesetzt|vakant)( \d+)?$")
says_gone = Words(
    "inactive not_active left leavers? terminated term resigned former ex retired dismissed exited "
    "attrit* separated disabled archived inaktiv ausgeschieden ausgetreten gekundigt ehemalig* "
    "inactif parti sorti inactiv[oa] ^baja$ baja_(definitiva|voluntaria) cesad[oa] inativ[oa] "
    "desligad[oa] demitid[oa] cessat[oa] inattiv[oa] dimess[oa] inactief uit_dienst slutat "
    "nieaktywn* zwolnion* уволен*"
)
says_present = Words(
    "activ* current employed working permanent temp* probation* live production new ok aktiv* "
    "actif ativ[oa] attiv[oa] actief in_dienst alta aktywn* работает"
)
_TOTAL = Words(
    r"total(s|es?|i|t)? totais totaux sub_totals? \w*summe gesamt* insgesamt totaal razem yhteensa "
    "celkem toplam итого всего συνολο head_count "
    "^(sum|suma|soma|somma|somme|summa|count|average|anzahl|working|available|on_duty|fte)$"
)
_PARTS_OF_DAY = {
    "0:00-13:00": Words("am mornings? vormittag* morgens matin* mananas? manha mattina ochtend*"),
    "12:00-24:00": Words("pm afternoons? nachmittag* apres_midi tardes? pomeriggio middag*"),
    "16:00-24:00": Words("evenings? abend* soir* sera avond*"),
}
_PLACEHOLDER = Words("^(n_a|na|nan|null|tbc|tbd)$")
_EXCEL_DAY_ZERO = datetime(1899, 12, 31)
_DAYS_AND_CLOCK = re.compile(r"(?:1900-01-0(\d)|(\d) days?,) (\d\d?):(\d\d)(?::00)?")


def says_total(text: str) -> bool:
    """Narrower than the forecast reader's, since Soma and Suma are also first names."""
    return _TOTAL(text.lower())


def hours_of_part(text: str) -> str | None:
    """The hours that "Mornings" or "PM" is taken for."""
    found = [hours for hours, says in _PARTS_OF_DAY.items() if says(text.lower())]
    return found[0] if len(found) == 1 and not any(map(str.isdigit, text)) else None


def yes_or_no(text: str) -> bool | None:
    """None where it says neither."""
    if len(text) == 1 and text in _TICKS + _CROSSES:
        return text in _TICKS
    return True if _YES(text.lower()) else False if _NO(text.lower()) else None


def read_yes(text: str) -> bool:
    if (answer := yes_or_no(text)) is None:
        raise InputError(f'"{text}" is neither yes nor no.')
    return answer


def is_unstated(text: str) -> bool:
    """A dash or "n/a", where a figure could have been."""
    return not text.strip("-–—. ") or (text[0] != "#" and _PLACEHOLDER(plain(text.lower())))


def text_of(cell: Cell) -> str:
    """Times and durations read as on a clock that runs past 24, as in "37:30"."""
    if isinstance(cell, time):
        cell = datetime.combine(date.min, cell) - datetime.min
    elif isinstance(cell, date) and cell.year == 1900:  # Excel's way with 24 hours or more
        moment = cell if isinstance(cell, datetime) else datetime.combine(cell, time())
        cell = moment - _EXCEL_DAY_ZERO
    elif isinstance(cell, str) and (long := _DAYS_AND_CLOCK.fullmatch(cell)):
        cell = timedelta(int(long[1] or long[2]), hours=int(long[3]), minutes=int(long[4]))
    if isinstance(cell, timedelta):
        return "{:02d}:{:02d}".format(*divmod(round(cell.total_seconds() / 60), 60))
    if isinstance(cell, date):
        return f"{cell:%Y-%m-%d}"
    return f"{cell:.15g}" if isinstance(cell, float) else " ".join(str(cell or "").split())


def clock_of(cell: Cell) -> str:
    """For a time of day, which a cell with no format holds as a part of the day."""
    if isinstance(cell, float) and 0 < cell < 1:
        return text_of(timedelta(minutes=round(cell * DAY_MINUTES)))
    return text_of(cell)
