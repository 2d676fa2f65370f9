"""A chain's probabilities after n steps as a formula in n, from the eigenvalues of its matrix."""

from dataclasses import replace
from string import ascii_uppercase

import sympy
from sympy import Basic, Expr, ImmutableMatrix
from sympy.polys.matrices import DomainMatrix

from reliexam.calculus import sign_of
from reliexam.calculus.lines import flat_sum, in_prose
from reliexam.calculus.signs import positive
from reliexam.derivation import Result, Work, listed, rule
from reliexam.derivation.guard_digits import rounded_parts
from reliexam.errors import Refusal
from reliexam.formula import Label, latex, power, terms
from reliexam.formula.tree.written import Relation
from reliexam.topics.markov import theorems
from reliexam.topics.markov.algebra.rational_functions import TOLERANCE, Element, Field, exact
from reliexam.topics.markov.algebra.writing import scaled, tidy
from reliexam.topics.markov.discrete_time.eigenvalues import Pair, Single, neat
from reliexam.topics.markov.discrete_time.powers import matrix_power
from reliexam.topics.markov.model import ByState, MarkovChain

MOST_STATES = 6
ADVICE = "; give the number of steps a value"
CHARACTERISTIC = rule("characteristic_polynomial", "the characteristic polynomial, factorised")
FIRST_POWERS = rule("first_powers", "the first powers of the matrix")
CONSTANTS = rule("linear_equations_solved", "the solution of these linear equations")


def _mode(field: Field, factor: Element, times: int) -> Single | Pair:
    _, b, *rest = field.monic_coefficients(factor)
    if not rest:
        return Single(-b)
    d = b**2 / 4 - rest[0]
    if len(rest) > 1 or times > 1 or (sign := sign_of(d.as_expr())) is None:
        raise Refusal(f"the eigenvalues of this matrix have no neat formula, and nor have its powers{ADVICE}")
    return Pair(-b / 2, d, sign > 0)


def _modes(work: Work, chain: MarkovChain, matrix: ImmutableMatrix, field: Field) -> list[Single | Pair]:
    """The terms that each probability combines. An eigenvalue 0 has none, past the first steps."""
    elements = [[field(entry) for entry in row] for row in matrix.tolist()]
    coefficients = DomainMatrix(elements, matrix.shape, field.field.to_domain()).charpoly()
    characteristic = sum((c * field.s**k for k, c in enumerate(reversed(coefficients))), field.zero)
    parts = sorted(field.factorised(characteristic.numer), key=lambda part: part[0] != field.s - 1)
    found = [(_mode(field, factor, times), times) for factor, times in parts]
    if work.first_time(chain, "eigenvalues"):
        truth = (field.variable * sympy.eye(chain.size) - matrix).det(method="berkowitz")
        line = work.chain(Label(rf"\det({latex(field.variable)}\mathbf{{I}} - \mathbf{{P}})", truth))
        line.equals(field.polynomial(characteristic), CHARACTERISTIC)
        line.equals(scaled(*(power(field.polynomial(f), times) for f, times in parts)), CHARACTERISTIC)
        work.say(_in_words(found))
    return [
        replace(mode, degree=k) if isinstance(mode, Single) else mode
        for mode, times in found
        for k in range(times)
        if isinstance(mode, Pair) or mode.root
    ]


def _in_words(found: list[tuple[Single | Pair, int]]) -> str:
    counts = {1: "", 2: " (twice)"}
    roots = [f"${r}$" + counts.get(times, f" ({times} times)") for mode, times in found for r in mode.roots()]
    text = f"The eigenvalues are {listed(roots)}, so each probability is a combination of their powers."
    if any(times > 1 for _, times in found):
        text += " A repeated one also comes with powers of the number of steps."
    if any(isinstance(mode, Pair) and not mode.is_real for mode, _ in found):
        text += " In polar form, the powers of a complex pair give a cosine and a sine."
    return text


def _letters(chain: MarkovChain, field: Field, n: Expr) -> list[str]:
    """For the constants: A, B, ..., unless a state or a parameter has such a name, or A is availability."""
    letters = list(ascii_uppercase[: chain.size])
    taken = {*chain.states.names, *map(str, field.field.symbols), *map(str, n.free_symbols)}
    if chain.up is None and not taken & set(letters):
        return letters
    return [rf"\kappa_{{{k + 1}}}" for k in range(chain.size)]


def _apart(constants: list[Element]) -> list[Basic]:
    """That no constant divides by zero."""
    divisors = dict.fromkeys(factor.as_expr() for c in constants for factor, _ in c.denom.factor_list()[1])
    margins = (positive(divisor) for divisor in divisors if sign_of(divisor) is None)
    return [sympy.Ne(margin.lhs, margin.rhs, evaluate=False) for margin in margins]


def after_any_steps(work: Work, chain: MarkovChain, start: ByState, j: int, n: Expr, head: str) -> Result:
    """P(X_n = j), where `n` has no value."""
    if chain.size > MOST_STATES:
        raise Refusal(f"a formula in the number of steps is found for at most {MOST_STATES} states{ADVICE}")
    matrix = matrix_power(work, chain, 1).value
    initial = [exact(p, numbers=True) for p in chain.vector(start)]
    field = Field([*matrix, *initial])
    modes = _modes(work, chain, matrix, field)
    size = sum(len(mode.rational(0)) for mode in modes)
    steps, law = range(chain.size - size, chain.size), list(map(field, initial))
    history = [law[j]]
    for _ in range(steps[-1] + 1):
        law = [sum(p * field(matrix[i, k]) for i, p in enumerate(law)) for k in range(chain.size)]
        history.append(law[j])
    domain = field.field.to_domain()
    *rows, following = ([x for mode in modes for x in mode.rational(m)] for m in (*steps, steps[-1] + 1))
    right = DomainMatrix([[history[m]] for m in steps], (size, 1), domain)
    rational = DomainMatrix(rows, (size, size), domain).lu_solve(right).to_list_flat()
    rest = (c.as_expr() for c in rational)
    weights = [c for mode in modes for c in mode.weights([next(rest) for _ in mode.rational(0)])]
    basis = [parts for mode in modes for parts in mode.basis(n)]
    letters = [Label(name, c) for name, c in zip(_letters(chain, field, n), weights, strict=False)]
    general = terms(scaled(letter, *parts) for letter, parts in zip(letters, basis, strict=True))
    known = listed([f"${m}$" for m in steps])
    work.say("Write")
    work.display(f"{head} = {latex(general)}")
    work.say(f"The values after {known} step{'s' * (steps[-1] != 1 or size > 1)} give")
    block = work.equations(tolerance=TOLERANCE)
    for m in steps:
        row = [x for mode in modes for x in mode.values(m)]
        left = terms(scaled(neat(c), letter) for c, letter in zip(row, letters, strict=True) if c != 0)
        block.state(left, tidy(history[m].as_expr()), FIRST_POWERS)
    constants = {letter.text: neat(letter.meaning) for letter in letters}
    solution = [
        f"${latex(Relation('≈' if rounded_parts(c) else '=', Label(name), c), small=True)}$"
        for name, c in constants.items()
    ]
    work.say(f"Hence {listed(solution)}, and")
    predicted = sum(c * x for c, x in zip(rational, following, strict=True))
    work.establish(head, theorems.CHAPMAN_KOLMOGOROV, predicted == history[-1], "symbolic")
    formula = flat_sum(scaled(neat(c), *parts) for c, parts in zip(weights, basis, strict=True) if c != 0)
    line = work.chain(head).equals(formula, CONSTANTS)
    if conditions := _apart(rational):
        stated = in_prose(conditions)
        work.say(f"This assumes {stated}; otherwise two eigenvalues coincide, and the formula is another.")
    if not n.is_integer:
        conditions.append(sympy.Eq(sympy.floor(n), n, evaluate=False))
    if steps[0]:
        line.where(rf"{latex(n)} \geq {steps[0]}")
        conditions.append(sympy.Ge(n, steps[0], evaluate=False))
    return work.conclude(line, conditions)
