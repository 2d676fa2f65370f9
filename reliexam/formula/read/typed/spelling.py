"""One spelling for each sign, and nothing that only affects the look of a formula."""

import re
import unicodedata

from reliexam.formula.tree.symbols import GREEK

GAP = "\t"  # a wide space, which may part two statements
ROW = "\n"  # the end of a row of a matrix or of an alignment

BRACED = r"\{((?:[^{}]|\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\})*)\}"
_SIGNS = {
    "×": "times", "*": "cdot ast star bullet", "/": "div",
    "∞": "infty", "≤": "le leq leqslant",
    "≥": "ge geq geqslant", "≠": "ne neq", "≈": "approx simeq cong doteq approxeq", "<": "lt", ">": "gt",
    "=": "equiv coloneqq triangleq", "⇔": "Leftrightarrow iff Longleftrightarrow leftrightarrow",
    "⇒": "Rightarrow implies Longrightarrow", "→": "to rightarrow longrightarrow", "∴": "therefore",
    "…": "dots ldots cdots dotsc dotsb vdots ddots", "∫": "int", "∑": "sum", "∏": "prod", "∂": "partial",
    "∈": "in", "∉": "notin", "~": "sim", "|": "mid vert lvert rvert", "±": "pm", "∪": "cup", "∩": "cap",
    "⊔": "sqcup amalg", "∨": "vee lor", "∧": "wedge land",
    "∅": "emptyset varnothing", "⌊": "lfloor", "⌋": "rfloor", "⌈": "lceil", "⌉": "rceil", "'": "prime",
    "[": "lbrack", "]": "rbrack", r"\{": "lbrace", r"\}": "rbrace", ":": "colon", GAP: "quad qquad hfill",
    r"\frac ": "dfrac tfrac cfrac", r"\binom ": "dbinom tbinom", "φ": "varphi", "ε": "varepsilon",
    "θ": "vartheta", r"\hat ": "widehat", r"\bar ": "overline", r"\tilde ": "widetilde", " l": "ell",
    " ": "displaystyle textstyle scriptstyle limits nolimits nonumber notag noindent item centering par "
    "hline checkmark qed square blacksquare newline smallskip medskip bigskip allowbreak rm bf it",
}  # fmt: skip
_COMMANDS = {name: sign for sign, names in _SIGNS.items() for name in names.split()}
_COMMANDS |= {name: letter for letter, name in reversed(GREEK.items())}
_CHARACTERS = str.maketrans(
    dict.fromkeys("−–—‐‑", "-") | dict.fromkeys("·⋅∙∗•", "*") | dict.fromkeys("≃≅≐≒", "≈")
    | dict.fromkeys("⟺↔", "⇔") | dict.fromkeys("‘’′", "'") | dict.fromkeys("\u200b\ufeff\u2061✓✔∎□`", "")
    | dict.fromkeys("✕⨯", "×") | dict.fromkeys("≡≔", "=") | dict.fromkeys("⩽≦", "≤")
    | dict.fromkeys("⩾≧", "≥")
    | {"÷": "/", "⁄": "/", "∕": "/", "⟹": "⇒", "⟶": "→", "⋯": "…", "∼": "~", "∣": "|", "Ø": "∅", "ϕ": "φ"}
    | {"√": r"\sqrt ", "∛": r"\sqrt[3]", "\u2062": " ", "∐": "⊔"}
)  # fmt: skip
_DIGRAPHS = {
    "<==>": "⇔", "<=>": "⇔", "<->": "⇔", "==>": "⇒", "=>": "⇒", "-->": "→", "->": "→", "<=": "≤", ">=": "≥",
    "=<": "≤", "~=": "≈", "=~": "≈", "~~": "≈", ":=": "=", "==": "=", "**": "^", "...": "…", "+/-": "±",
    " != ": " ≠ ", "= ~": "≈",
}  # fmt: skip
_ACCENTS = {"\u0302": "hat", "\u0304": "bar", "\u0305": "bar", "\u0303": "tilde", "\u0307": "dot"}
_DROPPED = rf"\\(?:tag|label|hspace|vspace|phantom|hphantom|vphantom|color|eqref|ref|cite)\*?\s*{BRACED}"
_PRECISION = r"\((?:to )?\d+ ?(?:s\.?f|d\.?p|sig\.? ?figs?)\.?\)"
_WRAPPERS = (
    r"\\(?:boxed|fbox|underline|mathbf|boldsymbol|bm|mathit|mathsf|mathbb|vec|ensuremath|num|mathop|mathrel"
    rf"|underbar|textcolor\{{\w+\}})\s*(?:{BRACED}|(\\[A-Za-z]+|\w))"
)
_LAYOUTS = r"align|aligned|alignat|flalign|eqnarray|equation|gather|gathered|multline|split|displaymath|math"


def _script(kind: str, mark: str, text: str) -> str:
    """Runs of raised or lowered characters as `^{...}` or `_{...}`."""
    letters = "".join(c for c in set(text) if unicodedata.decomposition(c).startswith(kind))
    if not letters:
        return text
    run = rf"[{letters}]+(?:[.·˙:][{letters}]+)?"
    return re.sub(run, lambda found: f"{mark}{{{re.sub('[·˙]', '.', found[0])}}}", text)


def _unicode(text: str) -> str:
    if text.isascii():
        return text.replace("`", "")
    text = _script("<sub>", "_", _script("<super>", "^", text))
    text = re.sub(r"(\d*)([¼-¾⅐-⅞])", lambda m: f"({m[1]}+{m[2]})" if m[1] else f"({m[2]})", text)
    text = re.sub(
        rf"(?<![^\W\d_])(\w)([{''.join(_ACCENTS)}])(?![a-z]{{2}})",
        lambda found: rf"\{_ACCENTS[found[2]]}{{{found[1]}}}",
        unicodedata.normalize("NFD", text),
    )
    return unicodedata.normalize("NFKC", text).translate(_CHARACTERS)


def _unwrapped(found: re.Match[str]) -> str:
    inner = found[1] if found[1] is not None else found[2]
    is_one_piece = re.fullmatch(r"\\?\w+", inner) or "box" in found[0][:6] or re.search("[=≈]", inner)
    return inner if is_one_piece and not inner.startswith("\\") else f" {inner} "


def _note(found: re.Match[str]) -> str:
    """What stands over a relation sign is kept as a note before it, since it may give values."""
    return f"\\note{{{found[1]}}}{found[2] if found[2] is not None else found[3]}"


def respelled(text: str) -> str:
    text = _unicode(text)
    text = re.sub(r"\\\\\*?(?:\[[-\d.]+[a-z]{2}\])?", ROW, text)
    text = re.sub(rf"\\(?:begin|end)\s*\{{(?:{_LAYOUTS})\*?\}}(?:\{{\d\}})?", " ", text)
    text = re.sub(_DROPPED, " ", text)
    text = re.sub(_PRECISION, " ", text)
    text = re.sub(rf"\\(?:SI|qty){BRACED}{BRACED}", r"\1", text)
    text = re.sub(r"\\[bx]?cancel(?![A-Za-z])", " ", text)
    text = re.sub(rf"\\(?:under|over)brace\s*{BRACED}(?:\s*[_^](?:{BRACED}|\w))?", r"{\1}", text)
    for _ in range(3):
        text = re.sub(_WRAPPERS, _unwrapped, text)
    text = re.sub(r"\\xrightarrow\[([^]]*)\]\{\}", r"\\xrightarrow{\1}", text)
    text = re.sub(rf"\\xrightarrow\s*{BRACED}", r"\\note{\1}→", text)
    text = re.sub(rf"\\(?:stackrel|overset|underset)\s*{BRACED}\s*(?:{BRACED}|(=|\\[a-z]+))", _note, text)
    text = re.sub(r"\\(?:left|right|middle|[bB]igg?[lrm]?)(?![A-Za-z])\s*\.?", "", text)
    text = re.sub(r"(?<=\d) : (?=[\d.,]+ *[=≈])", "/", text)  # the division sign of continental schools
    text = re.sub(r"(?<=\d)\{,\}(?=\d)", ".", text)
    text = re.sub(r"\\[,;:> ]|\\$|(?<=[\w}])~(?=\\|[a-z]{2})|~(?=\\text)", " ", text).replace(r"\!", "")
    text = re.sub(r"\\not\s*\\in\b", "∉", text).replace(r"\not=", "≠")
    text = re.sub(r"\\([A-Za-z]+)", lambda found: _COMMANDS.get(found[1], found[0]), text)
    text = re.sub(r"\\(frac|binom)\s*(\d)\s*(\d|[a-z]\b)", r"\\\1{\2}{\3}", text)
    text = re.sub(r"\\([%#])", r"\1", text).replace(r"\|", "|")
    text = re.sub("|".join(map(re.escape, _DIGRAPHS)), lambda found: _DIGRAPHS[found[0]], text)
    return re.sub(r" {3,}", GAP, text)
