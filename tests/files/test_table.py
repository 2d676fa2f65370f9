import io
import re
import zipfile

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from reliexam.errors import InputError, Refusal
from reliexam.files.table import read_tables


def workbook(formats=None, **sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
        for place, number_format in (formats or {}).items():
            sheet[place].number_format = number_format
    book.save(content := io.BytesIO())
    return content.getvalue()


@pytest.fixture
def times(write):
    def read(content, name="time", sheet=""):
        (column,) = read_tables(write("data.csv", content)).columns_and_others(sheet, column=name)[0]
        return [float(number) for number in column.numbers()]

    return read


@pytest.mark.parametrize(
    "content",
    [
        "id,time\na,1.5\nb,1200\nc,-3\n",
        "id;time\na;1,5\nb;1200\nc;−3",
        "id\ttime\r\na\t1,5\r\nb\t1 200\r\nc\t-3\r\n".encode("utf-16"),
        "sep=|\nid|time\né|1.5\nb|1.2E3\nc|-3\n".encode("cp1252"),
        '\ufeffid,time\n"a,\nb","1,5"\nb,"1.200,0"\nc,-3\n',
        'id, time\na, 1.5\nb, "1,200.0"\nc, -3\n',
        "Seals, line 2;;\n\n ID ; TIME (h) ;\na;1,5;\n;;\nb;1200;\nc;-3;\n\n",
        "time\n1,5\n1200\n-3\n",
        "sep=,\ntime\n1.5\n1200\n-3\n",
        "1.5\n1200\n-3\n",
        "time\n[h]\n１．５\n1200\n-3\n",
        "1,5\n1200\n-3\n",
        "# exported data\ntime,id\n1.5,a\ntime,id\n1200,b\n-3,c\n,d\n",
        workbook(
            notes=[["See the next sheet"]],
            data=[["Seals"], [], [None, "Time"], [None, 1.5], [None, 1200], [None, "-3"]],
        ),
    ],
    ids=range(14),
)
def test_tables_as_people_save_them(times, content):
    assert times(content) == [1.5, 1200, -3]


@given(st.lists(st.integers(0, 10**8), min_size=1, max_size=6), st.sampled_from(";\t"), st.sampled_from(".,"))
def test_numbers_survive_any_separator(tmp_path_factory, hundredths, separator, mark):
    path = tmp_path_factory.getbasetemp() / "numbers.csv"
    rows = [f"x{separator}{number // 100}{mark}{number % 100:02}" for number in hundredths]
    path.write_text("\n".join([f"id{separator}time", *rows]))
    assert [
        100 * number for number in read_tables(path).columns_and_others(column="time")[0][0].numbers()
    ] == hundredths


def test_other_cells_settle_what_a_comma_means(times):
    assert times("id;time\na;1,250\nb;3,5\n") == [1.25, 3.5]
    assert times("id;time\na;1.250\nb;3.5\n") == times("id,time\na,1.250\nb,3.500\n") == [1.25, 3.5]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("time\n950\n1,000\n", "3: '1,000' is ambiguous"),
        ("id;time\na;2,5\nb;1.000\n", "3: '1.000' is ambiguous"),
        ("id;time\na;960\nb;1.840\n", "3: '1.840' is ambiguous"),
        ("time,status\n950,F\n1,000,F\n", "3: this row has 3 cells under 2 headings, so it is ambiguous"),
        ("17,88\n28,92\n", "1: '17,88' is ambiguous"),
        ("time\n5\n\n7 h\n", "4: '7 h' is not a number"),
        ("time\n5\nNaN\n", "3: 'NaN' is not a number"),
        ("time\n5\n1e999999\n", "3: '1e999999' is not a number"),
        ('id,time\n"a,5\nb,6\n', "2: a quotation mark"),
        ("time,Time\n1,2\n", "1: 2 columns are called"),
        ("id,time\na,1\nb,2\nTotal:,3\n", "4: this row, 'Total:', is a summary"),
        ("id,time\na,1\nb,2\nMTTF (h),7\n", "4: this row, 'MTTF (h)', is a summary"),
        ("id,time\na,1\nb,2\nTotal time on test,9\n", "4: this row, 'Total time on test', is a summary"),
        ("time;note\n1;\n2;\n7;Std. dev.\n", "4: this row, 'Std. dev.', is a summary"),
        ("id,time\n1,10\n2,20\nn,2\n", "4: this row, 'n', is a summary"),
        ("id,time\na,1\nb,2\nMittelwert,7\n", "4: this row, 'Mittelwert', is a summary"),
        ("id,time\na,10\nb,30\nKeskiarvo,20\n", "4: 20 is the mean"),
        ("id,time\na,10\nb,30\n,40\n,20\n", "4: 40 is the sum"),
        ("time\n10\n30\n31\n\n23.7\n", "6: 23.7 is the mean"),
        ("200*\n150\n", "1: '200*' is not a number"),
        ("a,<5\nb,200 h\nc,150\n", "1: '<5' is not a number"),
        ("time\n", "1: there are no data"),
        ("\n\n", " the file is empty"),
        ("time\n" + "1\n" * 500_000, " the table is too large"),
        (b"\xd0\xcf\x11\xe0 old", " this is an old .xls"),
        (workbook(data=[["time"], [1]])[:900], " this is not an xlsx workbook"),
        (workbook(data=[["time"], [1], ["=A2*2"]]), "3: this formula has no saved value"),
    ],
    # A workbook's bytes hold the time, and parallel workers must agree on the ids.
    ids=lambda text: "bytes" if isinstance(text, bytes) else text[:24],
)
def test_faults_name_the_file_and_the_line(times, content, message):
    with pytest.raises(InputError) as caught:
        times(content)
    assert f"data.csv:{message}" in str(caught.value)


def test_a_workbook_that_unpacks_hugely_is_not_opened(times):
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(31_000_000))
    with pytest.raises(InputError, match="MB unpacked"):
        times(content.getvalue())


def test_a_sheet_must_be_named_when_two_would_do(times):
    content = workbook(old=[["time"], [1]], new=[["time"], [2]])
    assert times(content, sheet="New") == [2]
    with pytest.raises(Refusal, match="add 'sheet'"):
        times(content)


@pytest.mark.parametrize(
    "content",
    [
        'id\n00712\n="00-042"\n20240001\n',
        workbook({"A2": "00000", "A3": r"00\-000"}, data=[["id"], [712], [42], [20240001.0]]),
    ],
    ids=["csv", "xlsx"],
)
def test_ids_keep_their_leading_zeros(write, content):
    (ids,) = read_tables(write("roster", content)).columns_and_others(column="id")[0]
    assert [(cell.line, cell.text) for cell in ids.cells] == [(2, "00712"), (3, "00-042"), (4, "20240001")]


@pytest.mark.parametrize("content", ['time\n"1,840.5"\n"3,120"\n', "id;time\nA;1.840,5\nB;3.120\n"])
def test_another_cell_can_show_what_parts_thousands(times, content):
    assert times(content) == [1840.5, 3120]


@pytest.mark.parametrize(
    "content",
    [
        "time\n10\n30\n20\n",
        "id,time\nL,10\nM,30\nN,20\n",
        "id,time\nFan 9,10\nFan 10,30\nFan 11,20\n",
        "time,unit,load\n10,min,low\n30,min,average\n20,min,average\n",
        "time,cause\n10,seal\n30,wear\n20,total loss of pressure\n",
    ],
)
def test_an_observation_is_not_taken_for_a_summary(times, content):
    assert times(content) == [10, 30, 20]


def test_a_formula_over_its_own_column_is_a_summary(times):
    with (
        zipfile.ZipFile(io.BytesIO(workbook(data=[["time"], [1], [4], ["=MAX(A2:A3)"]]))) as typed,
        zipfile.ZipFile(content := io.BytesIO(), "w") as computed,
    ):
        for name in typed.namelist():
            computed.writestr(name, re.sub(rb"<v ?/>|<v></v>", b"<v>4</v>", typed.read(name)))
    with pytest.raises(InputError, match=r"data.csv:4: .*summary"):
        times(content.getvalue())


@pytest.mark.parametrize(
    "content",
    [
        "200+\n1.5\n>30\n",
        "time\n200 +\n1,5\n30+\n",
        workbook({"A1": '0"+"'}, data=[[200], [1.5], ["30+"]]),
    ],
    ids=range(3),
)
def test_a_plus_marks_a_lower_bound_even_on_the_first_value(write, content):
    (column,) = read_tables(write("data.csv", content)).columns_and_others(column="")[0]
    assert column.bounded_numbers() == [(200, True), (1.5, False), (30, True)]
