"""The headings of columns that say who someone is."""

from core.files.reading.language.vocabulary import Words

says_surname = Words(
    "surname last_name family_name nachname familienname nom_de_famille apellidos? sobrenome "
    "apelido cognome achternaam efternamn etternavn efternavn sukunimi nazwisko prijmeni фамилия"
)
says_first_name = Words(
    "first_name forename given_name vorname prenom primeiro_nome voornaam fornamn fornavn "
    "etunimi imie jmeno имя"
)
says_name = Words(
    "names? agents? employees? staff person people advis[oe]rs? operators? associate colleague "
    "member worker user resource rep csr who mitarbeit* ^ma$ nom salarie* collaborat* conseill* "
    "employe* nombres? emplead* agentes? asesor* trabajador* operador* nome funcionari* "
    "colaborador* atendente* dipendent* operator[ei] nominativo naam medewerker* namn navn nimi "
    "medarbe* pracowni* фио сотрудник*"
)
says_id = Words(
    "id no nr num number login payroll ext extension badge pers_nr personalnr personalnummer "
    "matricul* legajo numero ref e_mail email phone mobile"
)
says_team = Words(
    "team* group* dept department leader tl manager supervisor* coach unit section gruppe "
    "abteilung bereich equipe equipo equipa grupo departamento squadra gruppo reparto ploeg "
    "afdeling grupp avdelning zespol"
)
