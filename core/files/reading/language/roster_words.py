"""The words of rosters: what a column holds, and which rows are not people."""

from enum import Enum, auto
from functools import lru_cache

from core.files.reading.language import people
from core.files.reading.language.vocabulary import Words, says_total, says_week


class Field(Enum):
    NAME = auto()
    SURNAME = auto()
    FIRST_NAME = auto()
    ID = auto()
    TEAM = auto()
    CONTRACT = auto()  # or a shift type
    OPEN_LINE = auto()
    WEEK = auto()
    DAY = auto()
    DAYS_OFF = auto()  # a list of them, or yes or no for the row's day
    SHIFT = auto()  # hours, a code, or a time of which nothing more is said
    START = auto()
    END = auto()
    HOURS = auto()  # how many, which may or may not include breaks
    PAID = auto()
    BREAKS = auto()  # their times or their length
    BREAK_START = auto()
    BREAK_END = auto()
    ACTIVITY = auto()  # what the hours are spent on
    MEETINGS = auto()
    ABSENCE = auto()
    UNUSED = auto()


OF_HOURS = (Field.SHIFT, Field.START, Field.END)
OF_BREAKS = (Field.BREAKS, Field.BREAK_START, Field.BREAK_END)
_OF_TIME_OFF = (Field.ACTIVITY, Field.MEETINGS, Field.ABSENCE)
OF_DUTY = (*OF_HOURS, *OF_BREAKS, Field.HOURS, Field.PAID, *_OF_TIME_OFF)

says_meal = Words(
    "lunch* meal dinner mittag* essen dejeuner repas comida almuerzo almoco refeicao pranzo "
    "middag* obiad"
)
says_break = Words(
    r"breaks?\d? brk lunch* meal dinner tea \w*pausen? pauses pausas? pauze mittag dejeuner repas "
    "comida almuerzo almoco intervalo pranzo rast przerwa tauko"
)
says_work = Words(
    "^(x|xx|1|1_0|y|yes|true|w|p|on|in|ja|si|sim|oui|work|works|working|present|on_duty|phones?|"
    "calls?|inbound|open|open_time|on_queue|dienst|arbeit|telefon*|travail|trabaj*|trabalh*)$"
)
says_phones = Words("phones? queue inbound hotline telefon*")
says_not = Words("off not? non back")
says_no = Words("^(no|n|false|0|none|n_a|na|nein|non|nao|nee|nej|nie|keine?)$")
says_shift_name = Words(
    r"earl* late* mid middle* morning* afternoon* evening* night* ^days?$ ^[ap]m$ shift \w*schicht "
    r"\w*dienst fruh* spat* mittel* nacht* matin* soir* nuit apres_midi manana tarde noche manha "
    "noite turno mattin* pomeriggio sera notte ochtend* avond* vroeg laat"
)
says_legend = Words(
    "^(legend*|key|codes?|shift_(codes?|key|legend|times)|key_to*|leyenda|zeichenerkl*|kurzel|"
    "erklarung*|schichtzeiten|abkurzungen|claves?|simbologia|verklaring)$"
)
says_remark = Words(
    "^(notes?|comments?|remarks?|events?|cover|coverage|status|check|target|variance|difference|"
    "(opening|open|business)_(hours|times)|opens?|closes?|bemerkung*|notiz*|hinweis*|offnungszeit*|"
    "observa*|notas?|remarques?|commentaires?|opmerking*)$"
)
_COUNT = Words(
    "heads? head_count count fte cover* staffed staffing on_duty on_shift required needed need "
    "scheduled working present min minimum short over agents staff hours calls forecast anzahl "
    "besetzung soll ist anwesend effectif* presentes cobertura bezetting"
)
says_vacant = Words(r"^(open|vacant|vacancy|unassigned|offen|vacante)_(line|shift)?_\d+$")
says_terms = Words(r"(full|part)_time\w* vollzeit teilzeit temps_p* jornada tiempo_(comp|parc)*")

_START = Words(
    r"start\w* begin\w* from \w*beginn \w*anfang von ^ab$ kommen debut ^de$ arrivee inicio "
    r"^(time|clock|log\s|sign|punch|first|second|\d)?_in_(\d|time)?$ entrada "
    "desde inizio entrata ingresso dalle van aanvang fran fra alku* od poczatek начало"
)
_END = Words(
    r"ends? end\d ending finish* stop to until till out \w*ende bis gehen fin final depart "
    "sortie salida hasta fim saida termino ate fine uscita alle ^a$ eind* ^tot$ slut* til loppu* "
    "^do$ koniec конец окончание"
)
_DATE = Words(
    r"dates? days? weekday dow datum \w*tag tage jours? fecha dias? data giorno \w*dag dato paiva "
    "pvm dzien дата день"
)
_CLOCK = Words(r"times? \w*zeit heure hora ora tijd tid")
# The first that fits is taken.
_FIELDS = (
    (Field.UNUSED, Words("notes? comments? remarks? bemerkung* observa* locked saved overtime")),
    (Field.OPEN_LINE, Words("^open_line$")),
    (Field.MEETINGS, Words("^meetings$")),
    (Field.CONTRACT, Words("contract* shift_type vertrag* contrat*")),
    (Field.DAYS_OFF, Words("days?_off off_days? week_offs? rest_days? ^off$ ^wo$ freie_tage")),
    (Field.ABSENCE, Words("absen* leave time_off away abwesen* fehl* ausencia assenza verlof")),
    (Field.SURNAME, people.says_surname),
    (Field.FIRST_NAME, people.says_first_name),
)
_LATER_FIELDS = (
    (Field.PAID, Words("paid net netto bezahlt* payees pagadas")),
    (Field.HOURS, Words(r"hours hrs ^h$ duration length \w*stunden std dauer heures duree horas "
                        "duracion duracao ore durata uren timmar")),
    (Field.ACTIVITY, Words("activit* status state type kind segment exception aktivit* tatigkeit "
                           "^art$ actividad atividade attivita tipo estado")),
    (Field.SHIFT, Words(r"shifts?\d? schedule duty code times? rota roster \w*schicht dienst "
                        r"\w*zeit kurzel horaires? poste vacation turno horario orario jornada "
                        "tijd* pass vakt vuoro zmiana смена")),
)  # fmt: skip
_MEMBER = Words("member* mitglied*")
_OWN_NAME = Words("names? nom nombre nome naam")
_LONGEST = 40  # letters: anything longer is a title


@lru_cache(maxsize=4096)
def field_named(heading: str) -> Field | None:
    if len(heading) > _LONGEST:
        return None
    if field := next((field for field, says in _FIELDS if says(heading)), None):
        return field
    edge = Field.END if _END(heading) else Field.START if _START(heading) else None
    if says_break(heading):
        return {Field.START: Field.BREAK_START, Field.END: Field.BREAK_END}.get(
            edge or Field.BREAKS, Field.BREAKS
        )
    if says_week(heading) and not _DATE(heading) and not _LATER_FIELDS[1][1](heading):
        return Field.WEEK
    if _DATE(heading) and not (edge and _CLOCK(heading)):
        return Field.UNUSED if edge is Field.END else Field.DAY
    if edge:
        return edge
    later = next((field for field, says in _LATER_FIELDS if says(heading)), None)
    return later or _names_who(heading) or (Field.HOURS if says_total(heading) else None)


def _names_who(heading: str) -> Field | None:
    if people.says_team(heading) and not _MEMBER(heading):
        return Field.TEAM
    if people.says_id(heading) and not _OWN_NAME(heading):
        return Field.ID
    return Field.NAME if people.says_name(heading) else None


def says_count(label: str) -> bool:
    """Whether a row of numbers under this label counts people or hours."""
    return says_total(label) or _COUNT(label)
