"""A named law on the sheet: its parameters under the course's letters, and its formulas quoted."""

from typing import Any

from sympy import Expr

from reliexam.derivation import Chain, Work, listed, rules, stated
from reliexam.derivation.guard_digits import rounded_parts
from reliexam.formula import Known, Label, arrange, latex, name_latex, resolve, value
from reliexam.formula.tree.written import Ratio, is_call, visible
from reliexam.lifetime.model import COMMON_VARIABLE, Lifetime
from reliexam.probability.laws.continuous import Law
from reliexam.theorems.laws import NAMED_LAW


def law_latex(law: Law) -> str:
    r"""`\text{Exponential}(\lambda)`; other parameters are named, since books order them freely."""
    values = {key: latex(item, small=True) for key, item in law.parameters.items()}
    parts = [text if list(values) == ["rate"] else rf"{_key(key)} = {text}" for key, text in values.items()]
    return rf"\text{{{law.title}}}(" + r",\ ".join(parts) + ")"


def _key(key: str) -> str:
    return name_latex(key) if key in ("mu", "sigma") else rf"\text{{{key}}}"


def lettered(work: Work, lifetime: Lifetime, law: Law) -> dict[str, Expr]:
    """Each parameter as a symbol: its own if it has one, otherwise the course's letter for it."""
    taken = {variable.name for item in law.parameters.values() for variable in item.free_symbols}
    is_plain = lifetime.variable(work) in ("T", COMMON_VARIABLE) or lifetime.law is None
    tag = "" if is_plain else "_" + lifetime.name.removeprefix("T_").replace("_", " ")
    shown = {}
    for key, letter in law.symbols(work.notation).items():
        item = law.parameters[key]
        hat = "_hat" if lifetime.estimated else ""
        if isinstance(item, Known) and hat and "hat" not in item.name:
            shown[key] = Known(item.name + hat, item.known)
        elif item.is_Symbol or letter + tag in taken:
            shown[key] = item
        elif item.free_symbols:
            shown[key] = Label(name_latex(letter + hat + tag), item)
        else:
            shown[key] = Known(letter + hat + tag, item)
    return shown


def meanings(shown: dict[str, Expr]) -> dict[str, Expr]:
    """The parameters, with each letter that stands for a formula replaced by it."""
    return {key: item.meaning if isinstance(item, Label) else item for key, item in shown.items()}


def described(work: Work, lifetime: Lifetime, law: Law) -> str:
    """The parameters in prose: `shape $β = 2$ and scale $η = 80$`."""
    phrases = []
    for key, item in lettered(work, lifetime, law).items():
        meaning = item.meaning if isinstance(item, Label) else resolve(item)
        sides = " = ".join(dict.fromkeys(latex(side, small=True) for side in (item, meaning)))
        if isinstance(item, Known) and not meaning.is_Rational:
            is_surd = meaning.is_algebraic and not rounded_parts(arrange(meaning))  # the working keeps it
            exact = f" = {latex(meaning, small=True)}" if is_surd else ""
            sides = stated(latex(item) + exact, item)
        if not law.words.get(key, key) and not sides.startswith((name_latex(key), r"\hat")):
            sides = f"{name_latex(key)} = {sides}"
        phrases.append(f"{law.words.get(key, key)} ${sides}$".strip())
    return listed(phrases)


def quote(work: Work, lifetime: Lifetime, law: Law, chain: Chain, quantity: str, **at: Any) -> Chain:
    """Continue a chain with the law's formula in letters, then with any formulas that they stand for."""
    shown = lettered(work, lifetime, law)
    chain.equals(law.formula(quantity, shown, **at), NAMED_LAW)
    explain_symbols(work, chain.line)
    meant = meanings(shown)
    filled = law.formula(quantity, meant, **at)
    is_stacked = (
        isinstance(filled, Ratio) and isinstance(arrange(filled.args[1]), Ratio) and filled.free_symbols
    )
    return chain.equals(value(filled) if is_stacked and meant != shown else filled, rules.SUBSTITUTION)


def explain_symbols(work: Work, line: Expr) -> None:
    """Say once what the incomplete gamma function is, if the line has it."""
    if any(is_call(part, "uppergamma") for part in visible(line)):
        meaning = r"\Gamma(a, x) = \int_x^\infty u^{a - 1} e^{-u}\,du"
        work.say_once(f"Here ${meaning}$ is the upper incomplete gamma function.")
