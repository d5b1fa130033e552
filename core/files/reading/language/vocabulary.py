"""The words of headings and titles, in the main European languages.

They are matched against `plain` text: lower case, no accents, single spaces between words.
"""

import re
import unicodedata
from functools import lru_cache

from core.files.reading.language.roles import COUNTS, TOTALS, Role


class Words:
    """Any of some whole words. A star ends a stem, and an underscore is an optional space."""

    def __init__(self, words: str) -> None:
        self._pattern = re.sub(r"(?<!\\w)\*", r"\\w*", "|".join(words.split())).replace("_", " ?")
        self._compiled: re.Pattern[str] | None = None

    def __call__(self, text: object) -> bool:
        if not isinstance(text, str):
            return False
        self._compiled = self._compiled or re.compile(rf"\b(?:{self._pattern})\b")
        return bool(self._compiled.search(plain(text)))


says_offered = Words(
    "offer* nco presented angebot* presentes ofrecid* ofertad* oferecid* aangeboden erbjudna "
    "tilbudt* oferowan*"
)
says_arriving = Words(
    "received incoming inbound arriv* entered queued eingeh* eingang* recus entrant* recibid* "
    "recebid* ricevut* entrat* inkom* ontvangen indgaende innkomm* saapune* przychodz* prichozi "
    "gelen bejovo beerkez* primite поступ* входящ* εισερχ*"
)
says_total = Words(
    "total* subtotal* tot sum summe somme suma soma somma summa gesamt* insgesamt totaal razem "
    "ergebnis yhteensa i_alt celkem toplam итого всего συνολο"
)
says_average = Words(
    "avg average mean aht att asa awt acht tmo tma tmc tme dmt dmc moy* medi[oa] promedio "
    "durchschn* mittel* mittler* schnitt gem gemiddeld* snitt* medel* sredni* средн* per_call "
    "ortalama atlag* prumer* keskim*"
)
says_version = Words(
    "forecast* fcst actual* budget* plan* prognos* previs* pronost* ist soll real* reel* low "
    "high lower upper last previous prior old new copy draft final revised original scenario "
    r"v\d+ version sheet\d* tabelle\d* feuil\d* hoja\d* week wk kw w\d+ 20\d\d table"
)
says_forecast = Words("forecast* fcst prognos* previs* pronost* voorspel*")
says_week = Words("week wk w_c wc woche kw semaine semana settimana vecka uge uke viikko tydzien")
says_end = Words("end ending ended to until stop ende bis fin final hasta fim ate fine eind* slut*")
says_page = Words(r"^(page|seite|pagina)_\d+")
says_which_period = Words("last previous prior this next")
says_utc = Words("utc gmt zulu")
says_not_inbound = Words(
    "chat* webchat e_mail* mail sms messag* task* whatsapp social ticket* outbound outgoing"
)
says_printed = Words("print* export* generated created run updated saved stand erstellt gedruckt")

_PERCENT = "percent* pct prozent* porcent* pourcent* taux tasa taxa quote ratio"
says_percent = Words(f"{_PERCENT} rate share anteil*")
says_profile = Words(
    "profile* profil perfil distribu* verteilung* repartition curve* curva kurve pattern "
    "weight* intraday"
)
says_holiday = Words(r"holidays? bh \w*feiertag* feries? festiv* feriados? feestdag* helgdag*")
says_kind_of_day = Words(
    r"days? daily \w*tage? jours? dias? giorn* \w*dag normal typical usual ordinary standard"
)
says_actual = Words("actuals? ist real* reel* histor* werkelijk* effettiv*")
says_planned = Words("forecast* fcst prognos* previs* pronost* voorspel* plan* soll expected")
_ABSENCE = Words(r"absen* absentismo sick* kranken* abwesenheit* verzuim*")
_RATE_IN_ONE_WORD = Words(r"absente* absentismo \w*quote")
_DEVIATION = Words(
    r"std_dev* st_dev* s_d sigma standard_deviation standardab* stabw* standaardafw* standardavv* "
    r"ecart_type desv\w*_(est|tip|pad)* deviazione_st* odchylenie_st* "
    r"^std$ (calls?|volume|offered)_std std_(calls?|volume)"
)
_LEVEL = Words(
    "service_level svc_level sl sla svl tsf gos qs qos grade_of_service niveau_de_service "
    "nivel_de_servi* livello_di_servizio service_niv*"
)
_IN_TIME = Words(
    r"within in_time in_\d+s? under_\d+s? (in|met)_(sl|sla|service_level|threshold|target) "
    r"acceptable less_than innerhalb binnen dans_le_delai moins_de umbral antes_de dentro entro "
    r"^sla?_(calls|contacts)$"
)
_LATE = Words(
    "(over|after|outside|out_of|beyond|above|missed|not_(with)?in|not_met|failed)_(of_)?(the_)?"
    "(sl|sla|service_level|threshold|target) breach* exceed* late ausserhalb hors fuera fora fuori"
)
says_missed = Words("missed")
_AIM = Words(r"^(target|goal) (sl|sla|level)_(target|goal|threshold) ziel* objecti* objetivo")
_SHARE_OR_EXTREME = Words(
    f"{_PERCENT} max maximum longest "
    "minimum std stdev stddev sd dev deviation sigma cv variance var diff* delta error accuracy "
    "uncertainty outbound outgoing out ausgeh* sortant* salient* threshold target goal cum "
    "cumulative"
)
_OTHER_FIGURE = Words(
    "level sl sla svl tsf servicelevel nivel niveau livello occupancy occ agent* staff* fte "
    "heads headcount req required requirement* pos scheduled mitarbeiter* personal* effectif* "
    r"operator* shrinkage within in_\d+ after_\d+ over_\d+ short transfer* overflow* outflow* "
    "dequeued busy voicemail* callback* held cost* wage* id index rate factor share length "
    "backlog* concurren* simultan* outstanding pending unresolved unsolved open_(tickets|cases) "
    "seats repeat* unique interflow* requeued redirect* forwarded"
)
_TIME_SPENT = Words(
    r"time duration dur \w*zeit \w*dauer temps duree tiempo duracion tempo duracao durata \w*tijd "
    r"\w*duur \w*tid \w*aika czas doba sure* ido время seconds secs? s ms"
)
_HANDLING = (
    "aht acht tmo tma dmt tmt handle_time handling* handled_time avg_handle average_handle "
    r"total_handle t_handle service_time service_s workload \w*bearbeitung* traitement afhandel* "
    "behandel* hanteringstid behandlingstid kasittely* obslugi обработки gestion gestione "
    "tempo_medio tiempo_medio kezelesi islem_sure* zpracovani"
)
_CALL_LENGTH = "call_duration call_length call_time duracion duree durata duracao dauer duration"
says_handling = Words(_HANDLING)
_DURATION_WORDS = {
    Role.WRAP: Words(
        "acw wrap* after_call after_contact after_task work_time nachbearb* nacharbeit* nbz "
        "post_appel post_llamada pos_atend* post_chiamata nawerk* efterarb* efterbeh*"
    ),
    Role.HOLD: Words("hold held_time halte* garde retencion"),
    Role.TALK: Words(
        "talk* ^task_time att acd_time interaction_time gesprach* dmc tmc conversa* communication "
        "gespreks* samtalstid rozmow* gorusme konusma beszelget* taletid puheaika "
        "(doba|delka)_hovoru разговор*"
    ),
    Role.WAIT: Words(
        "wait* asa awt speed delay queue_time queue_answer answer_time warte* attente espera tme "
        "attesa wacht* vantetid ventetid oczekiw* bekleme varakoz* cekani"
    ),
    Role.HANDLE: Words(f"{_HANDLING} {_CALL_LENGTH}"),
}
_PARTS = (Role.TALK, Role.HOLD, Role.WRAP)
_ABANDONED = Words(
    "aban* abn* abd* lost missed unanswered not_answered aufge* abgebroch* verlor* perdu* "
    "perdid* abbandon* perse verlaten opgehangen gemist* tappade tabte porzuc* utracon* потерян* "
    "sans_reponse sin_(atender|respuesta) sem_resposta senza_risposta "
    "no_atendid* kacan cevapsiz elveszett zmeskan* pierdute"
)
_ANSWERED = Words(
    "answer* ans handled nch acd_calls(?!_(offer|present|receiv|queued|enter)) accepted connected "
    "completed taken served cevaplanan yanitlanan fogadott prijat* preluate απαντη* "
    "angenommen* beantw* bearbeitet* repondu* traites decroch* contestad* atendid* respondid* "
    "rispost* gestit* aangenomen afgehandeld* besvar* vastat* odebran* принят* отвечен*"
)
_CALLS = Words(
    "(web|live)?chats e_mails tickets cases conversations "
    r"calls? contacts? tasks volum* vol interactions demand \w*anrufe* \w*volumen \w*aufkommen "
    "kontakte appels? llamad* chamad* ligac* chiamat* contatti gesprekken oproep* aanbod samtal* "
    "opkald anrop puhelu* polacze* hovor* apeluri hivas* cagri* звонк* вызов* κλησ*"
)
_QUALIFIER = re.compile(
    r" (?:(?P<less>ex[ck]l\w*|ex|less(?! than)|minus|without|w o|net of|net|not counting|ohne|"
    r"abzgl|hors|sans|sauf|sin|sem|exceto|senza|esclus\w*|zonder|utan|uten|bez)|"
    r"in[ck]l\w*|with|mit|y compris)\b(?P<what>.*)"
)
_BRIEF = Words(r"short* quick* kurz* court* cort[ao]s curt* brev* kort* \d+s?")
_REMOVED = Words("removed excluded deducted only net")
_REPLY = Words("answer* antwort reponse respuesta resposta atender contestar risposta antwoord")
_FIGURES = Words("forecast* fcst prognos* previs* pronost* actuals? count anzahl aantal antal")
_NOT_A_COUNT = r"\b(call|contact) (?=cent|date|day|year|month|week|hour|minute|start|interval)"
_LABEL_WORDS = {
    Role.QUEUE: Words(
        "queue* skill* split* csq vdn campaign* workgroup group line lob channel media site "
        "language department service call_type contact_type direction ct warteschl* file cola "
        "fila coda wachtrij kolejka"
    ),
    Role.TIME: Words(
        r"time* interval* period* slot hours? hr hh start* begin* from datetime \w*zeit \w*stunde "
        "von heure* horaire tranche creneau debut hora* franja inicio tramo ora orario fascia "
        "inizio tijd* uur tid tidspunkt klock* kl klo aika godzina czas cas saat время ωρα"
    ),
    Role.DAY: Words(
        r"date day weekday dow datum \w*tag jour fecha dia data giorno \w*dag dato paiva dzien "
        "den tarih дата день ημερ*"
    ),
    Role.WEEK: says_week,
    Role.MINUTE: Words("^minute$ ^min$ ^minuto$"),
    Role.MONTH: Words("month monat mois mes mese maand"),
    Role.YEAR: Words("year jahr annee ano anno jaar"),
}
_UNITS = {
    0.001: Words("ms msec millis*"),
    1.0: Words("s sec secs second* sek* seg segundos ss"),
    60.0: Words("min mins minut*"),
    3600.0: Words("h hrs hours std stunden heures horas hh_mm"),
}
_PIECES = re.compile(
    "calls?|contacts?|offered|answered|abandoned|handled?|received|volume|count|total|avg|"
    "acd|acw|abn|after|talk|task|hold|wrap|wait|queued?|time|start|end|date|interval|name"
)
_UNMARKED = str.maketrans({"ø": "o", "ł": "l", "ı": "i", "æ": "ae", "%": " percent ", "_": " "})


@lru_cache(maxsize=8192)
def plain(text: str) -> str:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})", " ", text[:200])
    letters = unicodedata.normalize("NFKD", spaced).lower().translate(_UNMARKED)
    bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return " ".join(map(_taken_apart, re.findall(r"\w+", bare)))


def _taken_apart(word: str) -> str:
    """Databases run words together, as in CALLSOFFERED."""
    pieces = _PIECES.findall(word) if len(word) > 6 else []
    return " ".join(pieces) if "".join(pieces) == word else word


@lru_cache(maxsize=8192)
def measure_named(heading: str) -> Role | None:
    """The figure that a heading names: IGNORED for one that is of no use, None if unknown."""
    if count := qualified_count(heading) or _extra_named(heading):
        return count
    if _SHARE_OR_EXTREME(heading) or (_ABANDONED(heading) and _TIME_SPENT(heading)):
        return Role.IGNORED
    if duration := _duration_named(heading):
        return duration
    if _OTHER_FIGURE(heading) and plain(heading) not in ("arrival rate", "call rate"):
        return Role.IGNORED
    if _ABANDONED(heading):
        return Role.ABANDONED
    if _ANSWERED(heading):
        return Role.ANSWERED
    if not _names_calls(heading):
        return None
    return Role.IGNORED if _TIME_SPENT(heading) else Role.CALLS


@lru_cache(maxsize=8192)
def label_named(heading: str) -> Role | None:
    """The kind of label that a heading names."""
    role = next((role for role, words in _LABEL_WORDS.items() if words(heading)), None)
    if role is Role.TIME and _LABEL_WORDS[Role.WEEK](heading):
        return Role.WEEK
    return Role.END if role in (Role.TIME, None) and says_end(heading) else role


def unit_named(heading: str) -> float | None:
    """In seconds."""
    return next((seconds for seconds, words in _UNITS.items() if words(heading)), None)


def qualified_count(heading: str) -> Role | None:
    """In "Offered (excl. short calls)", the last words only say what is left out."""
    words = plain(heading)
    if not (match := _QUALIFIER.search(words)):
        return Role.CALLS if _is_offered_with_a_remark(heading) else None
    if _REPLY(match["what"]) or says_percent(words):
        return None
    role = measure_named(words[: match.start()])
    if role is Role.CALLS and match["less"] and _ABANDONED(match["what"]):
        return role if _BRIEF(match["what"]) else Role.ANSWERED
    return role if role in COUNTS else None


def _is_offered_with_a_remark(heading: str) -> bool:
    """Such as "Offered (short calls removed)" or "Presented (>5 secs)"."""
    head, *remark = re.split(r"[(\[,]| [-–] ", heading, maxsplit=1)
    if not remark or not (_BRIEF(remark[0]) or _REMOVED(remark[0])) or says_percent(heading):
        return False
    return (says_offered(head) or says_arriving(head)) and measure_named(head) is Role.CALLS


def names_talk_with_hold(heading: str) -> bool:
    """Such as "Talk + hold" or "Agent interaction and customer hold time"."""
    has_talk = _DURATION_WORDS[Role.TALK](heading) or "interaction and" in plain(heading)
    return has_talk and _DURATION_WORDS[Role.HOLD](heading)


def _extra_named(heading: str) -> Role | None:
    if _LATE(heading) and (_LEVEL(heading) or _ANSWERED(heading)) and not _AIM(heading):
        is_count = not (says_percent(heading) or re.search("aban", plain(heading)))
        return Role.LATE if is_count else Role.IGNORED
    if _ABANDONED(heading) or _AIM(heading) or _duration_named(heading) in (*_PARTS, Role.HANDLE):
        return None
    if _ABSENCE(heading):
        return Role.ABSENCE if says_percent(heading) or _RATE_IN_ONE_WORD(heading) else None
    if _DEVIATION(heading):
        return None if says_percent(heading) or _OTHER_FIGURE(heading) else Role.DEVIATION
    in_time = _IN_TIME(heading) or (_ANSWERED(heading) and re.search(r"[<≤]=? ?\d", heading))
    is_counted = _ANSWERED(heading) or _LEVEL(heading) or plain(heading) == "acceptable"
    if in_time and is_counted and not plain(heading).startswith(("service", "nive", "livello")):
        return Role.LEVEL if says_percent(heading) else Role.IN_TIME
    if _LEVEL(heading) and not _names_calls(heading):
        return Role.LEVEL
    return None


def _names_calls(heading: str) -> bool:
    """A bare "Forecast" does, but not "Forecast cost"; "Calls" does, but not "Call date"."""
    words = re.sub(_NOT_A_COUNT, "", plain(heading))
    if says_offered(words) or says_arriving(words) or _CALLS(words):
        return True
    rest = [word for word in words.split() if not _FIGURES(word) and not word.isdecimal()]
    return _FIGURES(words) and all(says_version(word) or says_total(word) for word in rest)


def _duration_named(heading: str) -> Role | None:
    named = [role for role, words in _DURATION_WORDS.items() if words(heading)]
    if not named:
        return None
    if named == [Role.HANDLE] and plain(heading).startswith("interval"):
        return Role.IGNORED
    is_time = _TIME_SPENT(heading) or says_average(heading)
    if not is_time and re.search(r"\b(calls|contacts)\b", plain(heading)):
        return Role.IGNORED  # "Calls on hold" is a count
    has_talk = Role.TALK in named or names_talk_with_hold(heading)
    whole = (has_talk and Role.WRAP in named) or re.search(r"\baht\b", plain(heading))
    role = Role.HANDLE if whole else Role.TALK if names_talk_with_hold(heading) else named[0]
    is_total = (says_total(heading) or "workload" in plain(heading)) and not says_average(heading)
    return TOTALS[role] if is_total else role
