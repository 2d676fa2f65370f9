"""A formula tree as MathML Core, which browsers draw and screen readers speak."""

import unicodedata
from html import escape

from reliexam.markup import commands as c
from reliexam.markup import tree as t
from reliexam.render.maths.width import stacks_limits

_ALPHABETS = {
    "mathbf": ("MATHEMATICAL BOLD",), "boldsymbol": ("MATHEMATICAL BOLD ITALIC",),
    "mathcal": ("MATHEMATICAL SCRIPT", "SCRIPT"), "mathbb": ("MATHEMATICAL DOUBLE-STRUCK", "DOUBLE-STRUCK"),
}  # fmt: skip
_SPACING_ACCENTS = {
    "\u0302": "^",
    "\u0304": "¯",
    "\u0305": "‾",
    "\u0303": "~",
    "\u0307": "˙",
    "\u0308": "¨",
    "\u20d7": "→",
}


def _lettered(letter: str, font: str) -> str:
    """The letter in one of Unicode's mathematical alphabets, where it has one."""
    case_and_name = unicodedata.name(letter, "").partition(" ")[2].replace(" LETTER", "")
    for alphabet in _ALPHABETS.get(font, ()):
        try:
            return unicodedata.lookup(f"{alphabet} {case_and_name}")
        except KeyError:
            continue
    return letter


def _tag(name: str, *children: str, **attributes: str) -> str:
    """Empty attributes are left out."""
    given = "".join(f' {key}="{text}"' for key, text in attributes.items() if text)
    return f"<{name}{given}>{''.join(children)}</{name}>"


def _atom(atom: t.Atom, font: str) -> str:
    text = escape(atom.text)
    if atom.kind == "number":
        return _tag("mn", text)
    if atom.kind == "letter":
        variant = "normal" if font in ("mathrm", "mathsf", "mathtt") else ""
        return _tag("mi", _lettered(atom.text, font), mathvariant=variant)
    if atom.kind == "plain":
        return _tag("mi", text, mathvariant="normal")
    return _tag("mo", text, stretchy="false" if atom.kind in ("open", "close", "relation") else "")


def _fenced(opening: str, body: str, closing: str) -> str:
    left, right = (_tag("mo", bracket, stretchy="true") if bracket else "" for bracket in (opening, closing))
    return _tag("mrow", left, body, right)


def _element(node: t.Maths, font: str = "") -> str:
    def inner(part: t.Maths) -> str:
        return _element(part, font)

    match node:
        case t.Atom():
            return _atom(node, font)
        case t.Row(items):
            letters = [i.text for i in items if isinstance(i, t.Atom) and i.text.isalnum()]
            if font == "mathrm" and len(letters) == len(items) > 1:
                return _tag("mi", *letters)
            return _tag("mrow", *map(inner, items)) if items else "<mi></mi>"
        case t.Words(text):
            return _tag("mtext", escape(text).replace(" ", "\xa0"))
        case t.Operator(name):
            return _tag("mo", escape(name), lspace="0.17em", rspace="0.1em", movablelimits="true")
        case t.Space(ems):
            return _tag("mspace", width=f"{max(ems, 0)}em")
        case t.Scripts(base, below, above):
            low, high = ("under", "over") if stacks_limits(base) else ("sub", "sup")
            name = "m" + low * bool(below) + high * bool(above)
            return _tag(name, inner(base), *(inner(part) for part in (below, above) if part))
        case t.Stack(base, note, under):
            return _tag("munder" if under else "mover", inner(base), inner(note))
        case t.Fraction(top, bottom, binomial):
            fraction = _tag("mfrac", inner(top), inner(bottom), linethickness="0" * binomial)
            return _fenced("(", fraction, ")") if binomial else fraction
        case t.Root(body, index):
            return _tag("mroot", inner(body), inner(index)) if index else _tag("msqrt", inner(body))
        case t.Fenced(opening, body, closing):
            return _fenced(opening, inner(body), closing)
        case t.Marked("underline", body):
            return _tag("mrow", inner(body), style="border-bottom:0.05em solid;padding-bottom:0.1em")
        case t.Marked(command, body) if command in c.ACCENTS:
            return _tag("mover", inner(body), _tag("mo", _SPACING_ACCENTS[c.ACCENTS[command]]), accent="true")
        case t.Marked(command, body):
            return _element(body, command)
        case t.Array(rows, columns):
            left = "text-align:left" if set(columns) == {"l"} else ""
            lines = (_tag("mtr", *(_tag("mtd", inner(cell), style=left) for cell in row)) for row in rows)
            return _tag("mtable", *lines)


def to_mathml(node: t.Maths, display: bool = False) -> str:
    return _tag("math", _element(node), displaystyle="true" * display)
