"""An inequality in a count, solved on the whole numbers themselves, since its sides may move in steps."""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from functools import cache, partial

import sympy
from sympy import Basic, Symbol

from reliexam.derivation import Result, Work, rule
from reliexam.derivation.arguments import Free
from reliexam.errors import Refusal
from reliexam.formula import NoValue, decimal, evaluate, latex, resolve, substituted, value
from reliexam.formula.conditions import holds
from reliexam.formula.numeric.compare import EXACT_TOLERANCE, TIE, is_numerical
from reliexam.formula.numeric.evaluate import as_float
from reliexam.formula.tree import written as w
from reliexam.formula.tree.special import BinomialCdf, PoissonCdf
from reliexam.topics.formulas.labels import name_of

COUNTED, COUNTED_SUMS = 500, 100  # every value up to here is tried; beyond, the steps double
LARGEST, LARGEST_SUM = 10**12, 5_000
ROWS = 4
BY_COUNTING = rule("counting", "the first change among the whole numbers")

Test = Callable[[int], bool | None]


def is_counted(formula: Basic, x: Symbol) -> bool:
    """Whether x stands where only a whole number can: in a count's c.d.f., or in the limit of a sum."""
    exact = value(formula)
    counts = [cdf.args[0] for cdf in exact.atoms(BinomialCdf, PoissonCdf)]
    ends = [end for part in exact.atoms(sympy.Sum, sympy.Product) for end in part.limits[-1][1:]]
    return any(
        part.has(x) if x.is_integer else (part - x).is_integer for part in map(resolve, (*counts, *ends))
    )


def truth_at(inequality: w.Relation, x: Free, whole: int) -> bool | None:
    """None where a side has no value."""
    if not all(holds(condition, {x.symbol: whole}) for condition in x.conditions):
        return None
    try:
        left, right = (evaluate(side, {x.symbol: whole}) for side in inequality.operands)
    except NoValue:
        return None
    slack = TIE if is_numerical(value(inequality)) else EXACT_TOLERANCE  # 0.9² is 0.81, whatever its last bit
    if left == right or abs(left - right) < slack * abs(right):
        return inequality.text in "≤≥"
    return bool(left > right) == (inequality.text in ">≥")


def _tried(inequality: w.Relation, x: Symbol) -> Iterator[int]:
    """A count may be 0, though an `integer` otherwise starts at 1."""
    has_sum = value(inequality).has(sympy.Sum, sympy.Product)
    whole, largest = (COUNTED_SUMS, LARGEST_SUM) if has_sum else (COUNTED, LARGEST)
    yield from range(0 if is_counted(inequality, x) else 1, whole)
    while whole < largest:
        yield whole
        whole *= 2


def _first_change(test: Test, x: Symbol, tried: list[int]) -> tuple[int, bool]:
    """The value before the verdict first changes, or else the least value; and whether it changes."""
    verdicts = ((whole, verdict) for whole in tried if (verdict := test(whole)) is not None)
    least, start = next(verdicts, (None, None))
    if least is None:
        raise Refusal(f"the inequality has no value for any whole {x}; check its formulas")
    before = least
    for after, verdict in verdicts:
        if verdict != start:
            return before + bisect_left(range(before + 1, after), True, key=lambda n: test(n) != start), True
        before = after
    return least, False


def _tabulate(work: Work, inequality: w.Relation, x: Symbol, wholes: list[int]) -> None:
    sides = {
        words: side
        for words, side in zip(("Left side", "Right side"), inequality.operands, strict=True)
        if value(side).has(x)
    }
    header = [f"${name}$" if (name := name_of(substituted(side))) else words for words, side in sides.items()]
    exact = [resolve(side) for side in sides.values()]
    rows = [[n, *(decimal(as_float(side.xreplace({x: sympy.Integer(n)}))) for side in exact)] for n in wholes]
    work.table([f"${latex(x)}$", *header], rows)


def by_counting(work: Work, inequality: w.Relation, x: Free) -> Result:
    """The smallest whole number that satisfies the inequality or, if the small ones do, the largest."""
    test, name = cache(partial(truth_at, inequality, x)), latex(x.symbol)
    tried = list(_tried(inequality, x.symbol))
    before, changes = _first_change(test, x.symbol, tried)
    if not changes and not test(before):
        raise Refusal(
            f"no whole number {x.symbol} from {before} up satisfies this; check the direction of the"
            " inequality"
        )
    last = before + 1
    is_least = not changes or test(last)
    found = last if changes and is_least else before
    posed = latex(substituted(inequality), small=True)
    work.say(f"We need ${posed}$ for a whole ${name}$, so we count upwards.")
    near = [whole for whole in range(max(tried[0], last + 1 - ROWS), last + 1) if test(whole) is not None]
    _tabulate(work, inequality, x.symbol, near)
    if not changes:
        work.say(f"The inequality holds from the start, so the smallest whole ${name}$ is")
    elif is_least:
        work.say(f"The smallest whole ${name}$ for which the inequality holds is")
    else:
        work.say(f"The last whole ${name}$ before the inequality fails is")
    result = work.conclude(work.chain(name).equals(found, BY_COUNTING))
    if is_least and (later := next((n for n in tried[:COUNTED_SUMS] if n > last and test(n) is False), None)):
        work.say(f"It does not hold for every larger value: it fails again at ${name} = {later}$.")
    work.slip(
        "This is one off: put this value into the inequality and see.",
        lambda: result.value + (-1 if is_least else 1),
    )
    return result
