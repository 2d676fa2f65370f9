"""The components' lifetimes, grouped where they are alike, and what the sheet says about them."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from sympy import Expr

from reliexam.derivation import Rule, Work
from reliexam.formula import TIME, Label, latex, name_latex, put, symbol
from reliexam.lifetime.model import Lifetime
from reliexam.lifetime.working.named_laws import law_latex
from reliexam.topics.systems.design import Design
from reliexam.topics.systems.names import grouped, in_maths, index_range
from reliexam.topics.systems.probability import methods
from reliexam.topics.systems.probability.chances import RELIABILITY, Chances

MOST_ARGUMENTS = 6  # of r, written out
# Names that say no more than T_i does, for a lifetime that all components share.
BLAND_NAMES = {"component", "comp", "unit", "part", "item", "element", "life", "lifetime", "t"}


@dataclass(frozen=True)
class ComponentKind:
    """Components whose lifetimes have one distribution."""

    lifetime: Lifetime
    names: tuple[str, ...]
    is_only: bool

    @property
    def index(self) -> str:
        """LaTeX for the subscript of any one of them."""
        return "i" if self.names[1:] else in_maths(self.names[0])

    @property
    def range(self) -> str:
        """LaTeX to follow a statement about them all."""
        return rf", \quad {index_range(self.names)}" if self.names[1:] else ""


def name_parts(design: Design, letter: str, lifetimes: Mapping[str, Lifetime]) -> None:
    """A component's lifetime leaves the plain T to the system; one without a name is called after it."""
    shared = len(set(map(id, lifetimes.values()))) == 1 and len(lifetimes) > 1
    for name, lifetime in lifetimes.items():
        if shared and letter == "T" and not lifetime.is_part and lifetime.name.lower() in BLAND_NAMES:
            lifetime.name = ""
        lifetime.is_part = True
        lifetime.name = lifetime.name or f"{letter}_{'i' if shared else design.subscripts[name]}"


def distribution_line(work: Work, kind: ComponentKind, letter: str = "T", with_range: bool = True) -> str:
    law, own = kind.lifetime.law, f"{letter}_{{{kind.index}}}"
    like = r"\overset{\text{i.i.d.}}{\sim}" if kind.names[1:] else r"\sim"
    if law is None and kind.lifetime.variable(work) == own:
        return ""
    return rf"{own} {like} {law_latex(law) if law else kind.lifetime.variable(work)}{kind.range * with_range}"


def survival_label(work: Work, kind: ComponentKind, index: str, at: Expr = TIME) -> Label:
    """R_3(t), or plain R(t) with an empty index."""
    head = name_latex(work.notation.reliability) + (f"_{{{index}}}" if index else "")
    return Label(f"{head}({latex(at, small=True)})", put(survival_formula(kind), {TIME: at}))


def survival_formula(kind: ComponentKind) -> Expr:
    """Where all components are alike, the system lives inside their common support."""
    lifetime = kind.lifetime
    if kind.is_only and lifetime.curve != lifetime.survival:
        return lifetime.law.formula("reliability") if lifetime.law else lifetime.survival
    return lifetime.written()


class Parts:
    """A design with its components' lifetimes."""

    def __init__(self, design: Design, lifetimes: Mapping[str, Lifetime]) -> None:
        timed = [name for name in design.relevant if name in lifetimes]
        alike = grouped(timed, lambda name: lifetimes[name].curve)
        self.design = design
        is_only = len(alike) == 1 and len(timed) == len(design.relevant)
        self.kinds = [ComponentKind(lifetimes[names[0]], tuple(names), is_only) for names in alike.values()]

    def by_component(self, values: Mapping[ComponentKind, Expr]) -> Chances:
        return Chances(RELIABILITY, {name: values[kind] for kind in self.kinds for name in kind.names})

    def polynomial(self, work: Work) -> tuple[Expr, dict[ComponentKind, Expr], Rule]:
        """r in one symbol for each kind of component, derived unless the sheet has it; and its citation."""
        if self.kinds[0].is_only and (earlier := work.recall(methods.polynomial_key(self.design))):
            variable, formula = earlier.value
            return formula, {self.kinds[0]: variable}, earlier.rule
        used = {
            variable.name.partition("_")[0] for k in self.kinds for variable in k.lifetime.curve.free_symbols
        }
        letter = next((letter for letter in "pvwx" if letter not in used), "p")  # a switch may be called p
        own = self.design.symbols(letter, "probability")
        symbols = {
            kind: symbol(letter, "probability") if kind.is_only else own[kind.names[0]] for kind in self.kinds
        }

        def derive() -> Expr:
            chances = replace(self.by_component(symbols), terms=replace(RELIABILITY, component=letter))
            shared = [
                f"${latex(symbols[kind])}$ for ${index_range(kind.names)}$"
                for kind in self.kinds
                if kind.names[1:]
            ]
            meaning = f" Components that are alike share a symbol: {'; '.join(shared)}." if shared else ""
            work.say(
                "We first find the system's reliability $r$ in terms of "
                + (
                    f"its components' common reliability ${letter}$."
                    if self.kinds[0].is_only
                    else f"its components' reliabilities ${letter}_i$.{meaning}"
                )
            )
            return methods.polynomial(work, self.design, chances)

        found = work.once(
            ("polynomial by kind", self.design, tuple(kind.names for kind in self.kinds)), derive
        )
        return found.value, symbols, found.rule

    def r_of(self, arguments: Mapping[ComponentKind, Expr]) -> Label:
        """r(R_1(t), ..., R_n(t)), or r of anything else."""
        chances = self.by_component(arguments)
        shown = [latex(chances.of[name], small=True) for name in self.design.relevant]
        unlike = [text for text in shown if text != shown[0]]
        if not unlike or shown[-1] != shown[0]:
            shown = shown if len(shown) <= 2 else [shown[0], r"\ldots", shown[-1]]
        elif len(shown) > MOST_ARGUMENTS:  # equal ends alone would pass for equal arguments
            shown = [shown[0], r"\ldots", unlike[0], r"\ldots", shown[-1]]
        return Label(f"r({', '.join(shown)})", chances.truth(self.design.simplest))
