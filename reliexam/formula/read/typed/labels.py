"""Names and notation: the key by which two spellings are the same, and their LaTeX."""

import re
from collections.abc import Sequence
from functools import lru_cache

from reliexam.formula.print.latex import SIGNS
from reliexam.formula.print.names import text_latex
from reliexam.formula.read.typed.pieces import ACCENTS, TypedPiece, has_sign
from reliexam.formula.tree.symbols import GREEK

_SIGNS = SIGNS | {
    "×": r"\times", "*": r"\ast", "∞": r"\infty", "→": r"\to", "…": r"\ldots", "∫": r"\int", "∑": r"\sum",
    "∏": r"\prod", "∂": r"\partial", "∈": r"\in", "∉": r"\notin", "~": r"\sim", "|": r"\mid", "±": r"\pm",
    "∪": r"\cup", "∩": r"\cap", "∅": r"\emptyset", "#": r"\#", "%": r"\%", "⇔": r"\Leftrightarrow",
    "⇒": r"\Rightarrow", "∴": r"\therefore", "\t": r"\ ", "\n": ";", "&": ",", "∨": r"\vee", "∧": r"\wedge",
} | {sign: sign for sign in "+-/,;:!'.()[]"}  # fmt: skip
_BRACKETS = {
    "(": "(#)", "[": "[#]", "{": "{#}", r"\{": r"\{#\}", "⌊": r"\lfloor #\rfloor", "⌈": r"\lceil #\rceil",
    "|": "|#|", "matrix": "[#]", "cases": r"\{#\}",
}  # fmt: skip
_PRINTED_COMMANDS = ("frac", "binom", "parallel", "subset", "subseteq", "uparrow", "downarrow", "setminus")
_SYNONYMS = {"Pr": "P", "pr": "P", "Prob": "P", "Var": "V", "var": "V"}


@lru_cache(maxsize=5_000)
def canonical(name: str) -> str:
    """`R1` is `R_1`, and an accent comes after the subscripts: `x_bar_1` is `x_1_bar`."""
    name, raised, mark = name.partition("^")
    parts = [part for part in re.split(r"[_ ,]|(?<!\d)\.|\.(?!\d)", name) if part] or [name]
    if numbered := re.fullmatch(r"([A-Za-z]+)([0-9]+)", parts[0]):
        parts[:1] = numbered.groups()
    elif joined := re.fullmatch(r"([A-Za-z]|mu|lambda|sigma|theta|beta|eta)(bar|hat)", parts[0]):
        parts[:1] = joined.groups()
    return "_".join([parts[0], *sorted(parts[1:], key=lambda part: part in ACCENTS)]) + raised + mark


def _lowered(piece: TypedPiece) -> str:
    return "".join(f"_{part}" for part in (spelled(piece.sub), piece.accent) if part)


def spelled(pieces: Sequence[TypedPiece]) -> str:
    """The pieces as text without spaces, in which the kind of a bracket makes no difference."""

    def one(piece: TypedPiece) -> str:
        text = _SYNONYMS.get(piece.text, piece.text).strip("\t&")
        if piece.kind == "group":
            text = f"({spelled(piece.inner)})"
        return text + _lowered(piece) + (f"^{spelled(piece.sup)}" if piece.sup else "")

    return "".join(map(one, pieces))


def has_mark(piece: TypedPiece) -> bool:
    """Whether what is raised belongs to the name, as in `μ^*`, `R^+` and `p^{(3)}`."""
    raised = spelled(piece.sup)
    if raised.isupper() and raised.isalpha() and (len(raised) > 1 or raised == "I" or piece.text == "I"):
        return piece.kind == "name" and piece.text != "e"  # the second stage's P^{II}, or an importance I^B
    return bool(piece.sup) and all(p.is_sign("*+-'") or p.kind == "text" for p in piece.sup)


def name_of(piece: TypedPiece) -> str:
    """The name that a piece spells, without any power."""
    return canonical(piece.text + _lowered(piece) + (f"^{spelled(piece.sup)}" if has_mark(piece) else ""))


def as_latex(pieces: Sequence[TypedPiece]) -> str:
    """The pieces as they stand, in commands that every renderer knows."""

    def one(piece: TypedPiece) -> str:
        if piece.kind == "group" and piece.text not in _BRACKETS:  # a call that rewriting has made
            name = piece.text.partition(":")[2]
            arguments = ", ".join(as_latex(argument.inner) for argument in piece.inner)
            text = f"{text_latex(name)}({arguments})" if name else as_latex(piece.inner)
            text = f"|{arguments}|" if name == "abs" else text
        elif piece.kind == "group":
            opening = r"\{" if piece.text == "{" and has_sign(piece.inner, ",") else piece.text
            text = _BRACKETS[opening].replace("#", as_latex(piece.inner))
        elif piece.kind == "sign":
            text = _SIGNS.get(piece.text) or text_latex(piece.text)
        elif piece.kind == "number":
            text = piece.text.replace("%", r"\%")
        elif piece.text in (*GREEK.values(), *_PRINTED_COMMANDS, "min", "max", "lim", "ln", "exp", "sqrt"):
            text = f"\\{piece.text}"
        else:
            text = text_latex(piece.text)
        for accent in filter(None, piece.accent.split("_")):
            text = f"\\{accent}{{{text}}}"
        scripts = (
            f"{mark}{{{as_latex(part)}}}" for mark, part in (("_", piece.sub), ("^", piece.sup)) if part
        )
        return text + "".join(scripts)

    texts = [one(piece) for piece in pieces]
    for index, piece in enumerate(pieces):  # a command without its arguments would not compile
        wanted = {"frac": 2, "binom": 2, "sqrt": 1}.get(piece.text, 0)
        if sum(text.startswith("{") for text in texts[index + 1 : index + 1 + wanted]) < wanted:
            texts[index] = text_latex(piece.text)
    return re.sub(r" (?=[(\[{,])", "", " ".join(texts))
