import pytest

from core.files.staff.headings import headings_in
from core.model.week import DAYS

MEANINGS = {
    "name": "Name|Emp name|EMPLOYEE_NAME|AgentName|Full name|Staff name|Nombre|Nom|Nome|Naam|Namn|"
    "Mitarbeitername|Nombre y apellidos|Nombre del agente|Nom et prénom|Name, Vorname|ФИО|"
    "Imię i nazwisko|Nome completo|Ad Soyad|Team member name|Name (first and last)|Nome do agente",
    "person": "Agent|Employee|Mitarbeiter|Mitarbeiter/in|Empleado|Advisor|Team member|Colaborador",
    "first": "First name|Firstname|Vorname|Prénom|Given name|Voornaam|Förnamn",
    "last": "Surname|Last name|LASTNAME|Nachname|Apellidos|Cognome|Nom de famille|Primer apellido",
    "team": "Team|Team name|Equipo|Équipe|Abteilung|Dept.|Gruppe|Squadra|Zespół|Nom de l'équipe",
    "weekly_minutes": "Hours|Hours a week|Hrs/wk|Weekly hours|Contracted hours|Contract hrs|Std.|"
    "Wochenstunden|Std/Woche|Wochenarbeitszeit|Horas semanales|Horas a la semana|Uren per week|"
    "Heures hebdo|Heures par semaine|Ore settimanali|Carga horária|Hours in a week|Total hours|"
    "Horas de contrato|Sollstunden|Hours per week (paid)|Jornada",
    "max_weekly_hours": "Max hours|Most hours a week|Max. Stunden|Horas máximas|Max hrs/wk",
    "least_hours": "Min hours|Guaranteed hours",
    "days": "Days a week|Days|Working days|Days/week|Arbeitstage|Tage pro Woche|Días por semana|"
    "Shifts per week|Jours par semaine|No. of days",
    "shift_minutes": "Shift length|Hours per day|Daily hours|Schichtlänge|Duración del turno",
    "start_spread": "Start varies by|Start time flexibility",
    "days_off_together": "Days off together|Consecutive days off|Freie Tage zusammen",
    "contract": "Contract|Contract type|FT/PT|Employment type|Vertrag|Vertragsart|Tipo de contrato|"
    "Type de contrat|Contrato de trabajo",
    "wage": "Wage|Wage an hour|Hourly rate (£)|Stundenlohn|Taux horaire|Pay per hour|Uurloon",
    "status": "Status|Employment status|Estado|Statut",
    "leave": "Leave|Annual leave|Holiday|PTO|Urlaub|Congés|Vacaciones|Time off|Leave this week",
    "cannot_work": "Week off|Rest days|Fixed days off|Unavailable|Freie Tage|Días libres",
    "preferred_start": "Preferred start|Prefers to start|Wunschbeginn",
    "preferred_days_off": "Preferred days off|Days off|Prefers off",
    "pattern": "Fixed pattern|Pattern|Rotation|Fixed hours|Horario",
    "overtime_minutes": "Overtime allowed|Max overtime|Horas extras",
    "weekends": "Weekends at most",
    "split_shifts": "Split shifts|Turno partido",
    "rotation_week": "Rotation week",
    "last_shift_end": "Last shift ended|Last week's final shift ended",
    "left_on": "Leaving date|Austritt",
    "fte": "FTE|Pensum|VZÄ",
    "number": "Emp no|Emp. No.|Employee ID|Login|Personalnummer|Agent #|Payroll No",
    "leader": "Leader name|Team leader|Manager|Teamleiter",
    "monthly_hours": "Hours per month|ore_mese",
    "starts": "Hire date|Date of joining|Eintrittsdatum",
    "week_varies_by": "Week may vary by|Weekly hours may vary by",
    "averaged_weeks": "Averaged over|Averaged over (weeks)|Averaging period",
    "allowed_shifts": "Allowed shifts|Shifts allowed",
    "": "Start date|Contract start|Contract end date|Leave balance|Holiday entitlement|"
    "Resturlaub|Annual salary|Overtime rate|Site|Phone|Notes|Skill level|Phone no|No|Monthly pay|"
    "User name|Queue name|Preferred name|Annual hours|Jefe de equipo|Hours worked this month",
}


@pytest.mark.parametrize(("key", "texts"), MEANINGS.items())
def test_a_heading_is_known_in_any_language(key, texts):
    found = {text: headings_in([text])[0].key for text in texts.split("|")}
    assert {text: meaning for text, meaning in found.items() if meaning != key} == {}


@pytest.mark.parametrize(
    "week",
    [
        "Mo|Di|Mi|Do|Fr|Sa|So",
        "Lun|Mar|Mié|Jue|Vie|Sáb|Dom",
        "|".join(f"2026-03-0{day}" for day in range(2, 9)),
        "M|T|W|T|F|S|S",
        "Ma|Ti|On|To|Fr|Lø|Sø",
        "Segunda-feira|Terça-feira|Quarta-feira|Quinta-feira|Sexta-feira|Sábado|Domingo",
        "Can work Mon|Tuesday availability|WED|Thurs|Fri 6|Sat hours|Sun.",
    ],
)
def test_days_are_told_by_their_whole_row(week):
    found = headings_in(["Name", *week.split("|"), "Std"])
    assert [heading.key for heading in found] == ["name", *DAYS, "weekly_minutes"]
