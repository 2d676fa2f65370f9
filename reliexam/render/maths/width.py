"""How wide a formula will be, in ems of Computer Modern. Good to about a tenth, which breaking needs."""

from functools import lru_cache

from reliexam.markup import tree as t

SCRIPT_SCALE = 0.78
_NARROW = dict.fromkeys("ijl.,;:!|′ '∣", 0.3) | dict.fromkeys("()[]tfrI", 0.39)
_WIDE = dict.fromkeys("mwMW…⋯∞→←↔⇒⇔%", 0.98) | dict.fromkeys("⟹⟺⟶", 1.7)
_AROUND = {"binary": 0.45, "relation": 0.56, "punctuation": 0.17, "large": 0.17}


def text_width(text: str) -> float:
    return sum(
        _NARROW.get(c) or _WIDE.get(c) or (0.76 if c.isupper() or ord(c) > 0x2000 else 0.52) for c in text
    )


def stacks_limits(base: t.Maths) -> bool:
    is_sum = isinstance(base, t.Atom) and base.kind == "large" and base.text not in "∫∬"
    return is_sum or (isinstance(base, t.Operator) and base.limits)


@lru_cache(maxsize=20_000)
def width(node: t.Maths | None, small: bool = False) -> float:
    """With `small`, as in a script: without the space around operators, and not yet scaled."""
    match node:
        case t.Atom(text, kind):
            own = 1.3 if kind == "large" else 0.78 if text in "+=<>×±" or node.tall else text_width(text)
            return own + (0 if small else _AROUND.get(kind, 0))
        case t.Row(items):
            return sum(width(item, small) for item in items)
        case t.Words(text) | t.Operator(text):
            return text_width(text) + (0.17 if isinstance(node, t.Operator) else 0)
        case t.Space(ems):
            return ems
        case t.Scripts(base, below, above):
            scripts = SCRIPT_SCALE * max(width(below, True), width(above, True))
            return (
                max(width(base, small), scripts + 0.17)
                if stacks_limits(base)
                else width(base, small) + scripts + 0.05
            )
        case t.Stack(base, note):
            return max(width(base, small), SCRIPT_SCALE * width(note, True) + 0.56)
        case t.Fraction(top, bottom, binomial):
            return max(width(top, small), width(bottom, small)) + (1.5 if binomial else 0.24)
        case t.Root(body):
            return width(body, small) + 1
        case t.Fenced(opening, body, closing):
            return width(body, small) + 0.75 * len(opening + closing)
        case t.Marked(_, body):
            return width(body, small)
        case t.Array(rows):
            return (
                sum(max(width(cell, small) for cell in column) + 1 for column in zip(*rows, strict=True)) - 1
            )
    return 0
