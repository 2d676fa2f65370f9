"""Working for the author's own formulas: answers, and parameters that are computed."""

from dataclasses import replace

from sympy import Basic, Expr

from reliexam.calculus import finish, simplified
from reliexam.calculus.finishing import printed_length
from reliexam.derivation import Result, Work, rules
from reliexam.derivation.blocks import Heading
from reliexam.derivation.citations import putting_in
from reliexam.formula import TIME, Known, Label, arrange, latex, name_latex, substituted, unknowns, value
from reliexam.formula.tree import written as w
from reliexam.solver.evaluation.evaluator import Evaluator
from reliexam.solver.evaluation.scope import Declared, Found


def _shortest(formula: Expr) -> Expr:
    return min(map(arrange, (formula, simplified(formula))), key=printed_length)


def work_out(name: str, formula: Basic, work: Work, evaluator: Evaluator) -> Result:
    """A formula of the author's own: as written, with earlier results put in, then simplified."""
    in_time = TIME in value(formula).free_symbols
    is_earlier_value = isinstance(formula, Label) and not unknowns(value(formula))  # `r where p = 0.9`
    head = latex(formula) if is_earlier_value else name_latex(name) + "(t)" * in_time
    work.heading(f"{'Formula for' if in_time else 'Value of'} ${head}$")
    chain = work.chain(formula) if is_earlier_value else work.chain(head).equals(formula, rules.DEFINITION)
    labels = {part: part.meaning for part in w.visible(formula) if isinstance(part, Label)}
    answers = {
        k: k.known
        for k in formula.atoms(Known)
        if isinstance(evaluator.scope.get(k.name.split(".")[0]), Found)
    }
    if labels or answers:
        earlier = (d for d in evaluator.usage.names.values() if isinstance(d, Found))
        places = (found.place.cited_from(work.place) for found in earlier)
        chain.equals(substituted(formula, labels | answers), putting_in(places))
    if isinstance(chain.value, Expr):
        return finish(work, chain, (), _shortest, printed_length)
    return work.conclude(chain)


def show_formula_parameters(evaluator: Evaluator) -> None:
    """Parameters that the spec defines by a formula are worked out before their first use."""
    work = evaluator.work
    data = work.scratch()
    parameters = [d for d in evaluator.usage.names.values() if isinstance(d, Declared) and not d.is_model]
    for definition in sorted(parameters, key=lambda parameter: parameter.node.line):
        name, meaning = definition.name, evaluator.declared(definition)
        is_free = meaning.is_Symbol and not isinstance(meaning, Known)
        if work.recall(key := ("parameter", name, meaning)) or is_free:
            continue
        inner = evaluator.within({name: definition.replaces} if definition.replaces else {})
        formula = replace(inner, work=data.scratch()).meaning(definition.node)
        if formula.free_symbols and not definition.replaces:
            work.remember(key, meaning)
            data.conclude(data.chain(name_latex(name)).equals(formula, rules.DEFINITION))
    if data.blocks:
        work.blocks[:0] = [Heading("Parameters"), *data.blocks]
        work.steps[:0] = data.steps
