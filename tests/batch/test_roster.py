import openpyxl
import pytest

from reliexam.batch.roster import Student, read_roster
from reliexam.errors import InputError

CLASS = [Student("007", "Zoë Müller"), Student("12", "José Núñez")]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("id,name\n007,Zoë Müller\n12,José Núñez\n", "utf-8"),
        ("Class list, autumn\r\n\r\nName;Student ID\r\nZoë Müller;007\r\n;\r\nJosé Núñez;12\r\n", "cp1252"),
        (
            "First name\tSurname\tID number\tEmail address\nZoë\tMüller\t007\ta@b\nJosé\tNúñez\t12\tc@d\n",
            "utf-16",
        ),
        ("Student,ID,SIS User ID\n  Points Possible,,\nZoë Müller,1,007\nJosé Núñez,2,12\n", "utf-8-sig"),
        ("Name,ID number,Username\nZoë Müller,,007\nJosé Núñez,,12\n", "utf-8"),
        ("007,Zoë Müller\n12,José Núñez\n", "utf-8"),
    ],
)
def test_rosters_as_people_save_them(write, text, encoding):
    assert read_roster(write("class.csv", text.encode(encoding))) == CLASS


def test_a_workbook_keeps_leading_zeros(tmp_path):
    book = openpyxl.Workbook()
    for row in (["Roster"], ["ID", "Name"], [7, "Zoë Müller"], [12, "José Núñez"]):
        book.active.append(row)
    book.active["A3"].number_format = "000"
    book.save(tmp_path / "class.xlsx")
    assert read_roster(tmp_path / "class.xlsx") == CLASS


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id,name\na1,A\nA1,B\n", "class.csv:3: .*duplicate of line 2"),
        ("id,name\n1,A\n,B\n", "class.csv:3: B has no id"),
        ("id,name\n1.23E+11,A\n", "class.csv:2: .*rounded"),
        ("name,mark\nA,1\n", "class.csv:1: no column of student ids"),
        ("id,name\n1,Doe, Jane\n", "class.csv:2: .*more cells"),
        ("id,name\n", "from 1 to"),
    ],
)
def test_a_faulty_roster_is_refused(write, text, message):
    with pytest.raises(InputError, match=message):
        read_roster(write("class.csv", text))


def test_ids_make_safe_and_distinct_file_names():
    parts = [Student(identifier).file_part for identifier in ("../a", "a/b", "a:b", "a_b")]
    assert len(set(parts)) == 4
    assert not any("/" in part or ".." in part for part in parts)


def test_a_joiner_that_belongs_to_a_name_stays(write):
    persian = "علی\u200cرضا"
    roster = write("class.csv", f"id,name\n\u200c7,{persian}\n".encode())
    assert read_roster(roster) == [Student("7", persian)]


@pytest.mark.parametrize(
    "header",
    [
        "Vorname;Nachname;ID-Nummer;E-Mail-Adresse",
        "Vorname;Name;Matr.-Nr.;Note 1",
        "Vorname;Familienname;Anmeldename;Gruppe",
        "Prénom;Nom;Numéro d’identification;Adresse de courriel",
        "PRENOM;NOM DE FAMILLE;N° étudiant;Identifiant",
        "Nombre;Apellido(s);Número de ID;Dirección de correo",
        "Nombres;Apellidos;Código;Correo electrónico",
        "Nome;Sobrenome;Número de identificação;Endereço de e-mail",
        "Nome próprio;Apelido;Nº de aluno;Turma",
    ],
)
def test_headers_in_other_languages(write, header):
    assert read_roster(write("class.csv", f"2026\n{header}\nZoë;Müller;007;a\nJosé;Núñez;12;b\n")) == CLASS


@pytest.mark.parametrize(
    "text",
    [
        "Matrícula,Aluno,Nota 1\n007,Zoë Müller,9\n12,José Núñez,8\n",
        "Matricule,Nom complet\n007,Zoë Müller\n12,José Núñez\n",
        "Vollständiger Name,ID-Nummer,Anmeldename\nZoë Müller,,007\nJosé Núñez,,12\n",
        "LastName,FirstName,ID,SIS User ID,SIS Login ID\nPoints Possible\nMüller,Zoë,1,007,z\n"
        "Núñez,José,2,12,j\nStudent,Test,3,,f3\n",
        'Student,ID,Section\nZoë Müller,007,A\nJosé Núñez,12,A\n"Student, Test",3,A\n',
        "Student,ID,SIS User ID,SIS Login ID\nMögliche Punkte\nZoë Müller,1,007,z\nJosé Núñez,2,12,j\n"
        f"Testteilnehmer,3,,{'a1' * 20}\n",
        "LastName,FirstName,ID,Section\nPoints Possible\nMüller,Zoë,007,A\nNúñez,José,12,A\n"
        "Student,Test,3,A\n",
        f"Student,ID,SIS Login ID\nZoë Müller,007,z\nJosé Núñez,12,j\nEstudiante de prueba,3,{'a1' * 20}\n",
        f"Student,ID,SIS Login ID\nZoë Müller,007,{'b2' * 16}\nJosé Núñez,12,{'c3' * 16}\n",
    ],
    ids=range(9),
)
def test_whole_names_and_the_rows_that_canvas_adds(write, text):
    assert read_roster(write("class.csv", text)) == CLASS


def test_only_canvas_has_a_test_student_and_a_real_one_needs_an_id(write):
    assert read_roster(write("class.csv", "id,name\n1,Test Student\n")) == [Student("1", "Test Student")]
    with pytest.raises(InputError, match="Bo has no id"):
        read_roster(write("class.csv", "Student,ID,SIS User ID,SIS Login ID\nAnn,1,007,a\nBo,2,,b\n"))
