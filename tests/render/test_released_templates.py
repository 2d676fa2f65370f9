"""Users keep copies of some or all of the first release's templates, so what those use must stay."""

import re

import pytest

from reliexam.derivation import blocks as b
from reliexam.derivation import figures as f
from reliexam.files.shipped import shipped
from reliexam.render.documents import Edition
from reliexam.render.formats.html import html_page
from reliexam.render.formats.latex.document import latex_document
from reliexam.render.formats.typst.document import typst_document

FILES = """blocks.tex header.tex preamble.tex sheet.tex blocks.typ header.typ preamble.typ sheet.typ words.typ
    blocks.html head.html sheet.html sheet.css reveal.js"""
# `s` is a section, and `of` holds its laid-out items by kind.
SHARED = """exam.title exam.course exam.date exam.duration exam.instructions exam.total_points
    edition.paper edition.student_id edition.student_name edition.variant prose('a') verbatim('a')
    s.place.question s.place.part s.points s.wording s.statement s.answer_names s.parts blocks(s.working)
    of.heading.block.text of.heading.block.aside of.paragraph.block.text of.bullets.block.items
    of.table.breakable of.table.block.header of.table.block.rows of.table.block.row_headings
    of.lines.has_remark of.lines.has_arrows of.lines.is_wide of.lines.relation_width aligned(of.lines)
    line.left line.relation line.over line.reason line.room line.follows maths(line.pieces[0])
    shown.caption"""
PRINTED = """facts piece(line,line.pieces[0]) relation(line,1) figures(of.figures)
    figure(shown.picture).name figure(shown.picture).width"""
LATEX = """words_file prose('a',bold=True) blocks(s.wording,together=true)
    tabular(of.table.block,True) tabular(of.table.block,False)"""
HTML = "page_title spoken('a') chunks(line.pieces[0]) picture(shown) table(of.table.block) statement(s)"
PROBE = """<% from "blocks.SUFFIX" import MACROS with context %>
<% set s, of = exam.questions[0], {} %>
<% for item in laid_out(s.working) %><< of.update({item.kind: item}) >><% endfor %>
<% set line, shown = of.lines.lines[0], of.figures.figures[0] %>
"""


@pytest.mark.parametrize(
    ("name", "make", "macros", "uses"),
    [
        ("header.tex", latex_document, "piece, relation, figures", f"{PRINTED} {LATEX}"),
        ("header.typ", typst_document, "piece, relation, figures", PRINTED),
        ("head.html", html_page, "table, statement", HTML),
    ],
    ids=["latex", "typst", "html"],
)
def test_every_released_name_still_works(solved, write, name, make, macros, uses):
    solution = solved(find={"product": "12 * 34"})
    picture = f.Drawing((f.Path(((0, 0), (9, 9))),))
    more = [b.Heading("a"), b.Paragraph("a"), b.Bullets("a"), b.Table("a", ["b"]), b.Figure(picture, "a")]
    solution.questions[0].working += more
    probe = PROBE.replace("SUFFIX", name.split(".")[1]).replace("MACROS", f"blocks, aligned, {macros}")
    probe += "".join(f"<< {use} >>" for use in f"{SHARED} {uses}".split()) + "probed"
    if name.endswith(".html"):
        probe = probe.replace("<<", "{{").replace(">>", "}}").replace("<%", "{%").replace("%>", "%}")
    made = make(solution, Edition(templates=write(name, probe).parent))
    assert "probed" in getattr(made, "source", made)


def test_every_released_file_can_still_be_replaced():
    assert set(FILES.split()) <= {path.name for path in shipped("templates").glob("*/*")}


@pytest.mark.parametrize(
    ("name", "pattern", "released"),
    [
        ("latex/preamble.tex", r"\\new\w+\{?\\?(\w+)", "ifkeeppart numbered dashes statement heading"
         " keepremark rel fitted fitbox fit foreignword"),
        ("latex/preamble.tex", r"\\usepackage.*\{(.+)\}", "fontenc inputenc"
         " lmodern,textcomp,amsmath,amssymb,booktabs,longtable,graphicx,calc geometry"),
        ("typst/preamble.typ", r"#let ([\w-]+)", "numbered statement heading-line chain reason rel fit data"),
    ],
)  # fmt: skip
def test_a_preamble_defines_what_it_did(name, pattern, released):
    """Neither less, for old blocks under the new preamble, nor more, for new blocks under an old one."""
    assert re.findall(pattern, (shipped("templates") / name).read_text("utf-8")) == released.split()
