"""The manual's examples are run, each page in a folder of its own."""

import re
import shlex
from pathlib import Path

import pytest

import reliexam
from reliexam.spec.reference import reference_page

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
EXAMPLE = re.compile(r"(?ms)^```(yaml|csv|sh|python|text)\n(.*?)^```")


@pytest.mark.slow
@pytest.mark.parametrize(
    "page", [p for p in PAGES if EXAMPLE.search(p.read_text("utf-8"))], ids=lambda p: p.name
)
def test_the_examples_run(page, cli, write, registers_restored):
    for language, text in EXAMPLE.findall(page.read_text("utf-8")):
        if language == "python":
            exec(text, {"__name__": "example"})
        elif language == "text":
            assert cli("check", write("work.txt", text)).exit_code == 0, text
        elif language == "sh":
            for line in text.splitlines():
                done = cli(*shlex.split(line, comments=True)[1:])
                assert done.exit_code == 0, f"{line}\n{done.stderr}"
        else:
            named = re.match(r"# (\S+\.\w+)\n", text)
            path = write(named[1] if named else "example.yaml", text[named.end() :] if named else text)
            if "questions:" not in text and language == "yaml" and named:
                path = write("including.yaml", f"include: {path.name}\nquestions: [{{find: {{x: 1}}}}]")
            if path.suffix == ".yaml":
                assert reliexam.solve(path).answers


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\(([\w/.-]+\.(?:md|png))[#)]", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_reference_is_up_to_date():
    assert (ROOT / "docs/queries.md").read_text("utf-8") == reference_page(), "run `make reference`"


def test_the_files_that_the_guide_to_the_code_names_exist():
    named = re.findall(r"`([\w/]+\.(?:py|tex))`", (ROOT / "docs/developing.md").read_text("utf-8"))
    missing = [n for n in named if not (ROOT / n).exists() and not (ROOT / "reliexam" / n).exists()]
    assert named
    assert missing == []
