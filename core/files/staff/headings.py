"""What the headings of a staff list stand for, in the languages that the reader knows."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import date, timedelta
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from core.files.reading.language.days_off import absence_named
from core.files.reading.language.people import says_first_name, says_surname
from core.files.reading.language.vocabulary import Words, plain
from core.files.reading.language.words import days_of_initials, is_day, weekdays
from core.model.week import DAYS


class Heading(NamedTuple):
    key: str = ""  # a field of Person or of Terms, a day, or one of the keys in _RULES
    edge: str = ""  # "from" or "to", in one of a pair of columns


says_name = Words(
    r"name names namen \w*name nom noms nombre nombres nome naam namn navn nimi jmeno nume nev "
    "isim ad_soyad* adi_soyadi imie_i_nazwisko nazwisko_i_imie nominativo фио ονοματεπωνυμο"
)
says_team = Words(
    r"\w*team teams group grp department dept squad unit crew section \w*gruppe abteilung bereich "
    "equipe groupe service departement equipo grupo departamento equipa squadra gruppo reparto "
    "afdeling ploeg groep grupp avdelning avdeling hold tiimi ryhma zespo* dzial grupa tym "
    "skupina echipa csapat csoport ekip takim команда группа отдел ομαδα τμημα"
)
says_available = Words(
    "can_work availab* avail verfug* dispon* beschikb* tillgang* tilgjeng* dostep* доступ*"
)
_PERSON = Words(
    "employees? emp agents? person people staff member worker advis[eo]rs? associate colleague "
    "operator rep representative csr who resource mitarbeite* ma berater* personal salarie "
    "employe collaborateur conseiller teleconseiller empleado trabajador agente asesor operador "
    "teleoperador persona funcionario colaborador atendente dipendente operatore addetto "
    "medewerker werknemer anstalld medarbetare medarbejder ansatt tyontekija pracownik konsultant "
    "zamestnanec angajat munkatars dolgozo calisan personel temsilci сотрудник оператор υπαλληλος"
)
_FIRST = Words("first forenames given fname krestni prenume keresztnev ^adi?$ ονομα")
_LAST = Words("family lname ^last$ zuname vezeteknev soyadi? επωνυμο")
says_other = Words(
    r"\w*leader lead tl manager mgr supervisor* coach reports \w*leit(er|ung)* vorgesetzt* "
    "responsable chef superviseur jefe coordinador lider gestor responsabile \\w*leider "
    "leidinggevende kierownik руководитель user* login nick* middle emergency father* kin mail "
    "email phone mobile address queue annual_hours skills? site location company job title "
    "client account "
    "ids? nr num code \\w*nummer numero matric* (?<=.)no$ (?<=.)number$ balance entitle* "
    "remaining left taken accru* resturlaub \\w*anspruch solde saldo birth* dob hire hired "
    "join* month* monat* mensu* mensal mensil* maand* year* jahr* annum salary gehalt worked actual"
)
_NUMBER = Words(
    "ids? no nr num number numero payroll badge clock pers(onal)?_(nr|nummer) matric* legajo "
    r"kennung codigo code login user_(name|id)? operario personeelsnummer mitarbeiternummer"
)
says_skills = Words("skills? skill_sets? queues? competenc* kompetenz* habilidad* trained_(in|on)")
says_backup = Words("back_up secondary second overflow reserve additional other")
_MAIN_SKILLS = Words("main primary first")
_SLOWER = Words("^slower")
_ROW_NUMBERS = ("no", "nr", "num", "number")
_LEADER = Words(r"\w*leader lead tl manager mgr supervisor* coach line \w*leiter* \w*leider")
_MONTH_WORDS = re.compile(r"\b(?:month\w*|monat\w*|mens\w+|maand\w*|mese?|mois)\b")
_MONTH = _MONTH_WORDS.search
_FROM = Words(
    "from start* begin* earliest first_day in von ab \\w*beginn anfang fruhest* du de debut desde "
    "inicio entrada dal dalle inizio van vanaf fran fra alkaa od с начало"
)
_TO = Words(
    "to until till end* finish* latest last_day out bis \\w*ende spatest* au a fin jusqu* hasta "
    "fim conclus* termino ate salida saida al alle fine tot t_m eind* til slut* loppuu do по конец"
)
_HOURS = Words(
    r"\w*hours? hrs? h hpw \w*stunden std \w*arbeitszeit waz heures? duree_hebdo* horas? jornada "
    "temps_de_travail "
    r"carga_horaria ore \w*uren \w*timmar \w*timer \w*tunnit godzin* hodin* uvazek oraszam ora "
    "saat* час* ωρες"
)
_DAYS = Words(
    r"\w*days \w*(?<!cen)tage jours dias giorni \w*dagen dagar dage dager \w*paivat dni dny "
    "zile nap* gun* дни дней ημερες"
)
_DAY = Words("day daily tag taglich jour dia diaria* giorno dag")
_WEEK = Words(r"week* wk woche* semaine hebdo* semana* settiman* veck* uge uke viik* tygod* hafta*")
_MOST = Words(r"max* most hochst* limit cap plafond massim* maks* макс*")
_LEAST = Words(r"min minim* least mindest* guaranteed")
_SHIFT = Words(r"shifts? schicht* dienst* vacation poste turnos? turni skift* zmian* смен*")
_LENGTH = Words(r"length duration \w*lange \w*dauer duree duracion duracao durata \w*duur")
_OFF = Words("off rest free frei* ruhetag* repos libres? descanso folgas? riposo vrij* wolne")
_WISH = Words(r"prefer* pref wish* wunsch* bevorzugt* souhait* voorkeur* onsk*")
_TYPE = Words(r"types? kind category art \w*sart typ tipo soort")
_CONTRACT = Words(
    r"contracts? employment ft_pt full_(time_)?(or_)?part(_time)? \w*vertrag* beschaftigung* "
    r"anstellung* \w*zeitmodell contrat contrato contratto dienstverband anstallning* umowa "
    "smlouva sopimus sozlesme договор συμβαση"
)
_WAGE = Words(
    r"wages? rate pay hourly cost \w*lohn stundensatz taux salaire salario tarifa sueldo precio "
    r"coste valor paga costo retribuzione \w*loon \w*tarief timlon timelon* \w*palkka stawka "
    "mzda ucret* ставка"
)
_START = Words(r"start* \w*beginn* debut inicio entrada inizio begin*")

# The first rule whose words are all there is taken.
_RULES: tuple[tuple[str, tuple[Words, ...]], ...] = (
    ("last_shift_end", (Words("(last|final)_shift"),)),
    ("rotation_week", (Words("^(rotation|rota|cycle)_week week_of_(the_)?(rotation|cycle)"),)),
    ("week_varies_by", (_WEEK, Words("may_vary can_vary varies_by vary_by variation"))),
    ("averaged_weeks", (Words("averaged_over averaging ausgleichszeitraum"),)),
    (
        "allowed_shifts",
        (Words("^(allowed|permitted)_shifts?$ ^shifts_allowed$ ^erlaubte_schichten$"),),
    ),
    ("preferred_start", (_WISH, _START)),
    ("preferred_days_off", (_WISH, _OFF)),
    ("preferred_days_off", (Words("^days_off$ ^wunschfrei$"),)),
    ("", (_WISH,)),
    (
        "days_off_together",
        (
            Words("together consecutive zusammen* am_stuck consecuti* seguid* juntos aaneen*"),
            _OFF,
        ),
    ),
    ("start_spread", (_START, Words("var[yi]* spread flex* window schwank* abweich*"))),
    (
        "split_shifts",
        (Words("split geteilt* teildienst* coupures? partid[oa]s? spezzat* gebroken"),),
    ),
    ("", (Words("overtime ot uberstunden*"), _WAGE)),
    (
        "overtime_minutes",
        (
            Words(
                "overtime ot uberstunden mehrarbeit supplementaires extras? straordinar* overuren"
            ),
        ),
    ),
    ("weekends", (Words("week_ends? wochenenden? fi(n|nes|m|ns)_de_semana weekenden"),)),
    ("wage", (_WAGE,)),
    ("fte", (Words(r"fte wte vza vze etp pensum \w*[ui]ngsgrad etat quotite deeltijdfactor"),)),
    ("shift_minutes", (_SHIFT, _LENGTH)),
    ("shift_minutes", (Words(r"schicht(lange|dauer) dienst(lange|dauer|duur) tagesstunden"),)),
    ("shift_minutes", (_HOURS, _SHIFT)),
    ("shift_minutes", (_HOURS, _DAY)),
    ("max_weekly_hours", (_MOST, _HOURS)),
    ("max_weekly_hours", (Words("hochststunden maxstunden"),)),
    ("least_hours", (_LEAST, _HOURS)),
    ("weekly_minutes", (_HOURS,)),
    (
        "cannot_work",
        (Words("unavailab* not_available cannot can_t non_working wo nicht_verfugbar"),),
    ),
    ("cannot_work", (_OFF, _DAYS)),
    ("cannot_work", (_OFF, _DAY)),
    ("cannot_work", (_OFF, _WEEK)),
    ("cannot_work", (Words("^(weekoffs?|offs?|frei|ruhetage?|repos|descanso|folgas?|riposo)$"),)),
    ("days", (_DAYS,)),
    ("days", (_SHIFT, _WEEK)),
    ("shift_types", (Words("^shift_types?$ ^shifts$ ^works$ ^schichtart*"),)),
    ("pattern", (Words(r"pattern rotation fixed schedule \w*muster horario horaires? orario"),)),
    ("pattern", (Words("^(shift|schicht|turno|dienst)$ shift_tim*"),)),
    ("status", (Words("status state statut etat estado situacion situacao stato durum статус"),)),
    ("status", (Words("^(approved|approval|genehmigt|approuve|aprobad[oa]|aprovad[oa])$"),)),
    ("active", (Words("^(is_)?(active|aktiv|actif|activo|ativo|attivo|actief)$"),)),
    ("contract", (_CONTRACT,)),
    ("contract", (_PERSON, _TYPE)),
    ("kind", (Words("^(type|kind|reason|art|grund|motif|motivo|tipo|reden)$"),)),
)
_FIXED_HOURS = Words("fixed feste* fij[oa]s? fixes?")
_LEAVING = Words(
    "^leaves_on$ (leaving|termination|exit)_date date_of_(leaving|exit) last_working_day austritt* "
    "date_de_sortie fecha_(de_)?baja desligamento cessazione uit_dienst"
)
_JOINING = Words(
    "^(hire|joining|join)_date$ ^date_(of_)?(hire|hired|joining|joined)$ ^first_working_day$ "
    "^employment_start(_date)?$ ^eintritt(sdatum)?$ ^date_d_(entree|embauche)$ ^fecha_(de_)?alta$"
)
_TIME_OFF = Words("time_off")
_ANY_ABSENCE = Words("^(away|absences?)$")
_ASIDES = re.compile(r"[(\[](?!(?:from|to|von|bis|start|end)\b).*?[)\]]|[/*:]-?in$", re.IGNORECASE)
_DATE = re.compile(r"\d{4}-\d\d-\d\d")
_LONGEST = 60  # letters: anything longer is a title or a remark


def headings_in(texts: Sequence[str]) -> list[Heading]:
    """For a row. Days are told by the whole row, since "Do" and "Mar" depend on the language."""
    found = [_heading(text) for text in texts]
    has_pairs = any(heading.edge == "from" for heading in found)
    dayless = [_day_and_rest(text, has_pairs) for text in texts]
    words = {at: word for at, (word, _) in enumerate(dayless) if word}
    lettered = [at for at, text in enumerate(texts) if text.isalpha() and len(text) < 3][-7:]
    if initials := days_of_initials([plain(texts[at]) for at in lettered]):
        words = dict(zip(lettered, initials, strict=True))
    days = weekdays(set(words.values()))
    dated = [at for at in words if _DATE.fullmatch(texts[at])]
    steps = {
        date.fromisoformat(texts[b]) - date.fromisoformat(texts[a]) for a, b in pairwise(dated)
    }
    if not 2 < len(dated) <= 7 or steps != {timedelta(1)}:  # someone's leave, or many weeks
        words = {at: word for at, word in words.items() if at not in dated}
    for at, word in words.items():
        if len(days) > 2 or len(word) > 4 or word[:3].title() in DAYS:
            found[at] = Heading(DAYS[days[word]], _edge(dayless[at][1]))
    return found


def _day_and_rest(text: str, has_pairs: bool) -> tuple[str, str]:
    """For "Mon", "Monday availability" or "Mo von". Beside "From", "To" is not a Thursday."""
    if _DATE.fullmatch(text):
        with suppress(ValueError):
            return DAYS[date.fromisoformat(text).weekday()].lower(), ""
    words = re.sub(r"\b(can work|feira|time|hours|hrs)\b", "", plain(_ASIDES.sub("", text))).split()
    words = [word for word in words if not says_available(word)]
    if not words or not is_day(words[0]) or (has_pairs and words == ["to"]):
        return "", ""
    rest = " ".join(words[1:])
    return (words[0], rest) if not rest or _edge(rest) or rest[0].isdigit() else ("", "")


def _edge(words: str) -> str:
    """The last word decides, as in "Fecha de fin"."""
    for part in (*reversed(words.split()), words):
        if _FROM(part) != _TO(part):
            return "from" if _FROM(part) else "to"
    return ""


@lru_cache(4096)
def _heading(text: str) -> Heading:
    words = plain(_ASIDES.sub(" ", text))
    if not words or len(text) > _LONGEST:
        return Heading()
    is_number = all(_NUMBER(word) or _PERSON(word) for word in words.split()) and _NUMBER(words)
    if _SLOWER(words):
        return Heading("slower")
    if says_skills(words) and _is_only_of_skills(words):
        return Heading("backup_skills" if says_backup(text) else "skills")
    if _JOINING(words):
        return Heading("starts")
    if text.rstrip().endswith("#") or says_other(words) or _MONTH(plain(text)) or is_number:
        return Heading(_among_others(plain(text), text))
    if _LEAVING(words):
        return Heading("left_on")
    if _ANY_ABSENCE(words):
        return Heading("away")
    edge = _edge(re.sub(r"\b(de|a|in|do)\b(?= .)", "", words))
    if absence_named(words) or _TIME_OFF(words) or words.startswith("urlaub"):
        return Heading("kind") if _TYPE(words) else Heading("leave", edge)
    if _FIXED_HOURS(words) and _HOURS(words):
        return Heading("pattern")
    key = next((key for key, needs in _RULES if all(has(words) for has in needs)), None)
    key = "start_spread" if key == "week_varies_by" and _START(words) else key
    if key is not None and not (edge and key in ("contract", "weekly_minutes", "days")):
        return Heading(key)
    if key == "contract":
        return Heading()  # when it starts or ends
    return Heading(named) if (named := _names(words)) else _of_times(words, edge)


def _is_only_of_skills(words: str) -> bool:
    """Such as "Main skills" or "Skill 2", and not "Skill level"."""
    rest = [word for word in words.replace("back up", "backup").split() if not word.isdigit()]
    fitting = (says_skills, says_backup, _MAIN_SKILLS, _PERSON)
    others = {word for word in rest if not any(says(word) for says in fitting)}
    return others <= {"set", "sets", "s", "trained", "in", "on"}


def _among_others(words: str, text: str) -> str:
    """The few that are of use, among headings that are mostly not."""
    rest = [word for word in words.split() if not _NUMBER(word) and not _PERSON(word)]
    if (_NUMBER(words) or text.rstrip().endswith("#")) and not rest and words not in _ROW_NUMBERS:
        return "number"
    if _LEADER(words) and all(_LEADER(w) or says_team(w) or says_name(w) for w in words.split()):
        return "leader"
    is_monthly = _HOURS(words) and _MONTH(words) and not says_other(_MONTH_WORDS.sub("", words))
    return "monthly_hours" if is_monthly and not _WAGE(words) and not _MOST(words) else ""


def _names(words: str) -> str:
    if says_team(words) and not (_PERSON(words) and "member" in words):
        return "team"
    first = (says_first_name(words) and words != "jmeno") or (_FIRST(words) and "day" not in words)
    last = says_surname(words) or _LAST(words)
    if first != last and not re.search(
        r"\b(y|e|und|et|and)\b.|^adi? soyad|^(name vor|nom pre)", words
    ):
        return "first" if first else "last"
    if says_name(words) or first:
        return "name"
    return "person" if all(_PERSON(word) or says_team(word) for word in words.split()) else ""


def _of_times(words: str, edge: str) -> Heading:
    """Whether "From" and "To" hold hours or dates, only their cells can tell."""
    if says_available(words):
        return Heading("available", edge)
    return Heading("", edge if len(words.split()) <= 3 else "")
