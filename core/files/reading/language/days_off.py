"""What rosters and staff lists write for a day that is not worked.

A single letter is never among them: "F" is "frei" at one desk and "Früh" at the next.
"""

import re

from core.files.reading.language.vocabulary import Words, plain

_DASHES = re.compile(r"[-–—−_/\\.·•\s]+|0+([.,:]0+)?")
_OFF = Words(
    "^(day_off|off|off_day|off_duty|wo|w_o|week_off|weekly_off|weekoff|rd|rdo|rest|rest_day|free|"
    "closed|not_working|non_working(_day)?|nwd|no_shift|not_scheduled|unscheduled|n_a|none|"
    "frei|dienstfrei|freier_tag|ruhetag|ruhe|wunschfrei|geschlossen|repos|rh|repos_hebdo*|libre|"
    "ferme|descanso|desc|dia_libre|libra|libranza|franco|cerrado|folga|dsr|fechado|riposo|rip|"
    "libero|chiuso|vrij|roostervrij|gesloten|ledig|fri_dag|fridag|vapaa*|wolne|dzien_wolny|volno|"
    "liber|szabadnap|pihenonap|haftalik_izin|выходной|вых|ρεπο)$"
)
# The first that fits is taken, since "sick leave" and "unpaid leave" are not leave.
_ABSENCES = {
    "Unpaid leave": Words(
        "unpaid_(leave|holiday|absence) ^unpaid$ lwp lwop lop upl unbezahlt* sans_solde "
        "sin_sueldo no_retribuid* sem_vencimento non_retribuit* onbetaald* bezplatny"
    ),
    "Sick": Words(
        "sick* ill illness ^sl$ medical_leave krank* ^au$ arbeitsunfahig* malad* arret baja "
        "enferm* incapacidad doente doenca atestado baixa malattia malato ziek* sjuk* syg* syk* "
        "sairas* chor[ye]* ^l4$ nemoc* bolnav beteg* raporlu больнич* ασθεν*"
    ),
    "Appointment": Words(
        "appointment appt dentist doctor hospital arzt* zahnarzt* medecin rdv medico cita "
        "consulta dentista visita_medica tandarts dokter huisarts"
    ),
    "Leave": Words(
        "leave ^al$ ^a_l$ ^pl$ ^cl$ ^el$ ^vl$ ^ml$ pto loa toil lieu holiday* hols? ^bh$ ^ph$ "
        "vacation* vac absent absence away maternity paternity parental comp_off bereavement "
        r"\w*urlaub* ^url$ feiertag elternzeit mutterschutz abwesend \w*ausgleich fza gleittag "
        "conges? ^cp$ rtt ferie vacances vacaciones festivo permiso ausente licencia ferias "
        "feriado licenca permesso assente congedo verlof vakantie feestdag afwezig semester "
        r"permisjon \w*loma urlop* dovolena concediu szabadsag izin* отпуск αδεια"
    ),
}
_ACTIVITIES = Words(
    "training trg induction course coaching meeting 1_1 one_to_one schulung* fortbildung* "
    "weiterbildung* seminar besprechung formation reunion formacion capacitacion treinamento "
    "formacao reuniao formazione corso riunione opleiding cursus overleg utbildning szkolenie"
)
_LONGEST = 40  # letters: anything longer is a remark


def is_day_off(text: str) -> bool:
    """Such as "OFF", "WO", "-", "frei" or "Descanso". Leave is not a day off."""
    return bool(_DASHES.fullmatch(text)) or _OFF(text.lower())


def absence_named(text: str) -> str | None:
    """The name of the usual kind of absence that "AL", "Urlaub" or "krank" stands for."""
    if len(text) > _LONGEST:
        return None
    words = plain(text.lower())
    return next((kind for kind, says in _ABSENCES.items() if says(words)), None)


def says_activity(text: str) -> bool:
    """Whether it names work away from the phones, such as "Training"."""
    return len(text) <= _LONGEST and _ACTIVITIES(text.lower())
