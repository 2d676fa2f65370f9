import os
import textwrap
from pathlib import Path

import pytest
import yaml
from click.testing import CliRunner
from hypothesis import HealthCheck, settings
from pypdf import PdfReader

from reliexam.cli import main
from reliexam.derivation.rules import RULES
from reliexam.errors import InputError
from reliexam.render.formats.latex.engine import latex_is_installed
from reliexam.solver.editions import solve_edition
from reliexam.solver.export import solution_data
from reliexam.spec.exam import load_exam
from reliexam.topics.catalogue import CALLABLES
from reliexam.topics.discovery import import_all_topics

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=25,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--draws", type=int, default=5, help="random problems for each differential test")


def _solved(text=None, /, **question):
    spec = textwrap.dedent(text) if text else yaml.safe_dump({"questions": [question]}, sort_keys=False)
    return solve_edition(load_exam(Path("spec.yaml"), spec))


@pytest.fixture(scope="session")
def solved():
    """The solution of a spec given as text, or as one question's keys."""
    return _solved


@pytest.fixture(scope="session")
def answers():
    """The JSON answers of a spec given as text, or as one question's keys."""
    return lambda text=None, /, **question: solution_data(_solved(text, **question))["answers"]


@pytest.fixture(scope="session")
def refusal():
    """The error message of a spec that must be refused."""

    def message(text=None, /, **question):
        with pytest.raises(InputError) as caught:
            _solved(text, **question)
        return str(caught.value)

    return message


@pytest.fixture(scope="session")
def problems():
    """The folder of example specs."""
    return Path(__file__).parent.parent / "problems"


@pytest.fixture(scope="session")
def require_tool():
    """Skip the test where a program is missing; CI sets RELIEXAM_REQUIRE_TOOLS, and then it fails."""

    def require(name, present):
        if not present:
            (pytest.fail if os.environ.get("RELIEXAM_REQUIRE_TOOLS") else pytest.skip)(
                f"{name} is not installed"
            )

    return require


@pytest.fixture(params=["typst", "latex"])
def engine(request, require_tool):
    require_tool("pdflatex", request.param == "typst" or latex_is_installed())
    return request.param


@pytest.fixture(scope="session")
def pdf_text():
    """A PDF's text without white space, which the engines lay out differently."""
    return lambda path: "".join("".join(page.extract_text() for page in PdfReader(path).pages).split())


@pytest.fixture
def write(tmp_path):
    """Store a file in the test's folder, and return its path."""

    def stored(name, content):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(textwrap.dedent(content).encode() if isinstance(content, str) else content)
        return path

    return stored


@pytest.fixture
def cli(tmp_path, monkeypatch):
    """Run the command line in the test's folder."""
    monkeypatch.chdir(tmp_path)
    return lambda *arguments: CliRunner().invoke(main, [str(argument) for argument in arguments])


@pytest.fixture
def registers_restored():
    import_all_topics()
    before = [(register, set(register)) for register in (RULES, CALLABLES.entered)]
    yield
    for register, names in before:
        for name in set(register) - names:
            del register[name]
