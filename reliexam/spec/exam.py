"""A spec's outline: its file, question and part keys. Formulas and models are read when they are solved."""

from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path

from reliexam.derivation.citations import Place
from reliexam.derivation.work import Settings
from reliexam.files.text import read_text
from reliexam.formula.print.style import Style
from reliexam.spec.nodes import Node, Problems
from reliexam.spec.scalars import read_number
from reliexam.spec.settings import read_digits, read_settings
from reliexam.spec.yaml.reader import read_yaml

FORMAT = "1"
MOST_SECTIONS = 500
DEEPEST_INCLUDE = 8

HEADER_KEYS = ("title", "course", "date", "duration", "instructions")
MERGED_KEYS = ("parameters", "given", "references", "notation")
FILE_KEYS = (*HEADER_KEYS, *MERGED_KEYS, "require", "questions", "tables", "digits", "include", "format")
PART_KEYS = ("text", "points", "parameters", "given", "show", "find", "answer")
QUESTION_KEYS = (*PART_KEYS, "parts")


@dataclass
class Question:
    """A question or a part."""

    place: Place
    text: Node | None = None
    points: Decimal | None = None
    parameters: dict[str, Node] = field(default_factory=dict)
    given: dict[str, Node] = field(default_factory=dict)
    show: list[Node] = field(default_factory=list)
    find: dict[str, Node] = field(default_factory=dict)
    answer: Node | None = None
    parts: list["Question"] = field(default_factory=list)


@dataclass
class Exam:
    """`problems` holds the faults of the outline; solving reports them along with its own."""

    path: Path
    header: dict[str, Node]
    parameters: dict[str, Node]
    given: dict[str, Node]
    require: list[Node]
    questions: list[Question]
    settings: Settings
    digits: int
    problems: Problems
    included: list[Path] = field(default_factory=list)

    @property
    def levels(self) -> list["Exam | Question"]:
        """All that can have `parameters` and `given`, in reading order."""
        return [self, *(section for question in self.questions for section in (question, *question.parts))]

    @property
    def model_keys(self) -> list[tuple[str, Node]]:
        """The keys of all the models that are given as mappings."""
        models = (model.content for level in self.levels for model in level.given.values())
        return [key for keys in models if isinstance(keys, dict) for key in keys.items()]


def _letters(index: int) -> str:
    return (_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("a") + index % 26)


def _mapping(keys: dict[str, Node], name: str, problems: Problems) -> dict[str, Node]:
    return problems.optional(keys.get(name), lambda node: node.mapping(name), {})


def _points(node: Node) -> Decimal:
    typed = read_number(node)
    if typed is None or typed.endswith("%") or not 0 <= Decimal(typed) < 10**6:
        raise node.error("points must be zero or a positive number, such as 1.5")
    return Decimal(typed)


def _question(node: Node, place: Place, problems: Problems) -> Question:
    question = Question(place)
    with problems.collecting():
        what, allowed = ("a part", PART_KEYS) if place.part else ("a question", QUESTION_KEYS)
        keys = node.keyed(what, allowed, problems)
        question.text, question.answer = keys.get("text"), keys.get("answer")
        question.parameters = _mapping(keys, "parameters", problems)
        question.given = _mapping(keys, "given", problems)
        question.find = _mapping(keys, "find", problems)
        question.show = keys["show"].items() if "show" in keys else []
        for index, part in enumerate(keys["parts"].items() if "parts" in keys else []):
            question.parts.append(_question(part, Place(place.question, _letters(index)), problems))
        question.points = _points(keys["points"]) if "points" in keys else None
    return question


def _included(node: Node, chain: tuple[Path, ...], problems: Problems, read: list[Path]) -> dict[str, Node]:
    path = Path(node.file).parent / node.text("include").replace("\\", "/")
    if not path.is_file():
        raise node.error(f"there is no file {path} to include; its name is taken from the spec's folder")
    if path.resolve() in chain or len(chain) > DEEPEST_INCLUDE:
        raise node.error(f"{path} includes itself, or includes go too deep; remove this one")
    read.append(path)
    keys = _file_keys(read_yaml(read_text(path), str(path)), (*chain, path.resolve()), problems, read)
    if "questions" in keys:
        raise keys["questions"].key_error(
            "an included file holds shared keys; move its questions to the spec"
        )
    return keys


def _file_keys(root: Node, chain: tuple[Path, ...], problems: Problems, read: list[Path]) -> dict[str, Node]:
    """The files that are included, at any depth, are added to `read`."""
    own = root.keyed("a spec", FILE_KEYS, problems)
    if "format" in own and own["format"].content != FORMAT:
        raise own["format"].error(
            f"this release reads format {FORMAT} only; correct the number, or upgrade reliexam"
        )
    includes = own.pop("include").items() if "include" in own else []
    keys: dict[str, Node] = {}
    for layer in (*(_included(node, chain, problems, read) for node in includes), own):
        for name, node in layer.items():
            both = name in MERGED_KEYS and name in keys
            keys[name] = node.holding(keys[name].mapping(name) | node.mapping(name)) if both else node
    return keys


def load_exam(path: Path, text: str | None = None) -> Exam:
    """Read the spec at `path`, or `text` as if it were stored there."""
    root = read_yaml(read_text(path) if text is None else text, str(path))
    problems, included = Problems(), list[Path]()
    keys = _file_keys(root, (path.resolve(),), problems, included)
    listed = keys["questions"].items() if "questions" in keys else []
    if not listed:
        problems.add(root.error("there are no questions; add a list under 'questions:'"))
        problems.raise_any()
    questions = [_question(node, Place(number), problems) for number, node in enumerate(listed, 1)]
    if sum(1 + len(question.parts) for question in questions) > MOST_SECTIONS:
        raise keys["questions"].error(f"there are too many questions and parts: the limit is {MOST_SECTIONS}")
    return Exam(
        path,
        header={name: keys[name] for name in HEADER_KEYS if name in keys},
        parameters=_mapping(keys, "parameters", problems),
        given=_mapping(keys, "given", problems),
        require=keys["require"].items() if "require" in keys else [],
        questions=questions,
        settings=read_settings(keys, problems),
        digits=problems.optional(keys.get("digits"), read_digits, Style().digits),
        problems=problems,
        included=included,
    )
