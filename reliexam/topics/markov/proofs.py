"""Two standard proofs. Every line is tested on a small chain, by adding up the probabilities of its paths."""

from collections.abc import Mapping
from fractions import Fraction

import sympy

from reliexam.derivation import Work, rule, rules
from reliexam.formula import Binding, Label, factors
from reliexam.theorems.events import MULTIPLICATION, TOTAL_PROBABILITY
from reliexam.topics.markov import theorems
from reliexam.topics.proofs import proves

_START = [Fraction(k, 7) for k in (1, 2, 4)]
_MATRIX = [[Fraction(k, 11) for k in row] for row in ((2, 4, 5), (7, 1, 3), (6, 3, 2))]
_STATES = range(3)
_PATH = (1, 0, 2, 2, 1)
REPEATED = rule("repeated_steps", "the same two steps, repeated down to the start")
HOMOGENEITY = rule("time_homogeneity", "the transition probabilities do not depend on the time", "homog.")

Event = Mapping[int, int]  # the state at each of some steps


def _chance(event: Event) -> Fraction:
    """By passing the distribution on step by step, and dropping what the event rules out."""
    law = list(_START)
    for step in range(max(event) + 1):
        if step:
            law = [sum((law[i] * _MATRIX[i][j] for i in _STATES), Fraction()) for j in _STATES]
        law = [p if event.get(step, j) == j else Fraction() for j, p in enumerate(law)]
    return sum(law, Fraction())


def _given(event: Event, condition: Event) -> Fraction:
    return _chance({**event, **condition}) / _chance(condition)


@proves
def markov_path_probability(work: Work) -> None:
    n = len(_PATH) - 1

    def history(last: int) -> Event:
        return dict(enumerate(_PATH[: last + 1]))

    def step(text: str, to: int) -> Label:
        return Label(text, _MATRIX[_PATH[to - 1]][_PATH[to]])

    work.heading("Claim")
    work.say(
        r"Let $X_0, X_1, \ldots$ be a Markov chain with the initial probabilities $p_i = P(X_0 = i)$ and the"
        r" transition probabilities $p_{ij} = P(X_{n+1} = j \mid X_n = i)$. For any states"
        r" $i_0, \ldots, i_n$,"
    )
    whole = r"P(X_0 = i_0, \ldots, X_n = i_n)"
    work.display(whole + r" = p_{i_0}\, p_{i_0 i_1}\, p_{i_1 i_2} \cdots p_{i_{n-1} i_n}")
    work.heading("Proof")
    work.say(
        r"Write $A_k$ for the event $\{X_0 = i_0, \ldots, X_k = i_k\}$. Condition the last step on all that"
        " came before it; by the Markov property only the latest state matters:"
    )
    before, last = Label("P(A_{n-1})", _chance(history(n - 1))), step("p_{i_{n-1} i_n}", n)
    chain = work.chain(Label("P(A_n)", _chance(history(n))))
    on_all = Label(
        r"P(X_n = i_n \mid X_0 = i_0, \ldots, X_{n-1} = i_{n-1})", _given({n: _PATH[n]}, history(n - 1))
    )
    chain.equals(factors([before, on_all]), MULTIPLICATION)
    on_latest = Label(r"P(X_n = i_n \mid X_{n-1} = i_{n-1})", _given({n: _PATH[n]}, {n - 1: _PATH[n - 1]}))
    chain.equals(factors([before, on_latest]), theorems.MARKOV)
    chain.equals(factors([before, last]), rules.DEFINITION)
    work.say(
        r"This holds for every $n \geq 1$, so apply it to $A_{n-1}$, then to $A_{n-2}$, and so on down to"
        r" $A_0$:"
    )
    chain = work.chain(Label("P(A_n)", _chance(history(n))))
    chain.equals(
        factors([Label("P(A_{n-2})", _chance(history(n - 2))), step("p_{i_{n-2} i_{n-1}}", n - 1), last]),
        REPEATED,
    )
    steps = [step("p_{i_0 i_1}", 1), step("p_{i_1 i_2}", 2), step(r"\cdots", 3), last]
    chain.equals(factors([Label("P(A_0)", _chance(history(0))), *steps]), REPEATED)
    chain.equals(factors([Label("p_{i_0}", _START[_PATH[0]]), *steps]), rules.DEFINITION)
    work.say(
        "The conditioning needs $P(A_{n-1}) > 0$. If instead some $P(A_k)$ is 0, the first such $k$ has a"
        " zero factor on the right, and both sides are 0."
    )


@proves
def chapman_kolmogorov(work: Work) -> None:
    i, j, m, n = 1, 2, 2, 3
    start, end = {0: i}, {m + n: j}

    def arrives(k: int) -> Fraction:
        return _given({m: k}, start)

    work.heading("Claim")
    work.say(
        r"For a time-homogeneous Markov chain, write $p_{ij}^{(n)} = P(X_n = j \mid X_0 = i)$. For all states"
        r" $i$ and $j$, and all $m, n \geq 0$,"
    )
    work.display(r"p_{ij}^{(m+n)} = \sum_k p_{ik}^{(m)}\, p_{kj}^{(n)}")
    work.heading("Proof")
    work.say(
        "Split the event by the state $k$ at step $m$; states that cannot occur there contribute nothing."
    )
    first = r"P(X_m = k \mid X_0 = i)\,"
    matrix = sympy.Matrix(_MATRIX)
    chain = work.chain(Label("p_{ij}^{(m+n)}", (matrix ** (m + n))[i, j]))
    chain.equals(Label(r"P(X_{m+n} = j \mid X_0 = i)", _given(end, start)), rules.DEFINITION)
    sums = {
        TOTAL_PROBABILITY: (r"P(X_{m+n} = j, X_m = k \mid X_0 = i)", lambda k: _given(end | {m: k}, start)),
        MULTIPLICATION: (
            first + r"P(X_{m+n} = j \mid X_m = k, X_0 = i)",
            lambda k: arrives(k) * _given(end, start | {m: k}),
        ),
        theorems.MARKOV: (first + r"P(X_{m+n} = j \mid X_m = k)", lambda k: arrives(k) * _given(end, {m: k})),
        HOMOGENEITY: (first + r"P(X_n = j \mid X_0 = k)", lambda k: arrives(k) * _given({n: j}, {0: k})),
        rules.DEFINITION: (r"p_{ik}^{(m)}\, p_{kj}^{(n)}", lambda k: (matrix**m)[i, k] * (matrix**n)[k, j]),
    }
    for reason, (text, term) in sums.items():
        chain.equals(Label(rf"\sum_k {text}", sum(map(term, _STATES)), Binding.OPERATOR), reason)
    work.heading("Comment")
    work.say(
        r"The sum is an entry of a matrix product: $\mathbf{P}^{(m+n)} = \mathbf{P}^{(m)}\mathbf{P}^{(n)}$."
        r" Since $\mathbf{P}^{(1)} = \mathbf{P}$, induction gives $\mathbf{P}^{(n)} = \mathbf{P}^{n}$. The"
        r" same argument shows $\mathbf{P}(s + t) = \mathbf{P}(s)\mathbf{P}(t)$ for a process in continuous"
        r" time."
    )
