"""`type: sampling_plan`: the keys, and the checks that they describe a plan that can be run."""

from itertools import accumulate
from typing import Any, Literal

from sympy import Expr

from reliexam.derivation import as_number
from reliexam.derivation.arguments import Positive, PositiveCount
from reliexam.errors import Refusal
from reliexam.formula import plain, resolve, unknowns
from reliexam.topics.catalogue import model_type
from reliexam.topics.sampling.acceptance.general import GeneralPlan
from reliexam.topics.sampling.laws import Distribution
from reliexam.topics.sampling.plan import NO_ACCEPTANCE, AttributesPlan, Plan, VariablesPlan

MOST_STAGES = 10
LARGEST_SAMPLE = 1_000_000
LARGEST_HYPERGEOMETRIC_SAMPLE = 20_000
LARGEST_LOT = 10**12
LARGEST_STAGED_COUNT = 100  # for the acceptance numbers of a double or multiple plan
LARGEST_CONSTANT = 100

Sigma = Literal["known", "unknown"]
AcceptanceNumber = int | Literal["none", "#", "*"]


def given_number(formula: Expr, what: str, at: tuple[str, ...] = ()) -> Expr:
    """The value of an argument that cannot stay a symbol."""
    if free := unknowns(formula):
        raise Refusal(f"{what} must be a number here; give {free[0]} a value", at)
    return as_number(formula)


def check_lot(lot: int | None, distribution: Distribution | None) -> None:
    if distribution == "hypergeometric" and lot is None:
        raise Refusal("the hypergeometric distribution needs the lot size; add 'lot'", ("distribution",))
    if lot and lot > LARGEST_LOT:
        raise Refusal(f"the lot is too large: the limit is {LARGEST_LOT} units", ("lot",))


def check_variables_distribution(distribution: Distribution | None) -> None:
    if distribution not in (None, "normal"):
        raise Refusal(
            f"a variables plan measures a normal characteristic, so it cannot be {distribution};"
            " remove 'distribution'",
            ("distribution",),
        )


def largest_sample(distribution: Distribution | None) -> int:
    return LARGEST_HYPERGEOMETRIC_SAMPLE if distribution == "hypergeometric" else LARGEST_SAMPLE


def _check_sizes(sizes: list[int], lot: int | None, distribution: Distribution | None) -> None:
    if not 1 <= len(sizes) <= MOST_STAGES:
        raise Refusal(f"n must list from 1 to {MOST_STAGES} sample sizes, not {len(sizes)}", ("n",))
    total = sum(sizes)
    if lot and total > lot:
        taken = (
            f"a sample of {total} units is" if len(sizes) == 1 else f"the samples, {total} units in all, are"
        )
        raise Refusal(f"{taken} larger than the lot of {lot}; lower n or raise lot", ("n",))
    if total > largest_sample(distribution):
        raise Refusal(f"n is too large: the limit is {largest_sample(distribution)} units in all", ("n",))


def _one_for_each_stage(key: str, numbers: list[int], stages: int) -> None:
    if len(numbers) != stages:
        raise Refusal(
            f"n has {stages} stage(s) but {key} has {len(numbers)}; give one number for each sample", (key,)
        )
    for stage in range(1, stages):
        if numbers[stage] < numbers[stage - 1]:
            raise Refusal(
                f"{key} falls from {numbers[stage - 1]} to {numbers[stage]}; it applies to the count over all"
                " samples so far, so it cannot decrease",
                (key, stage),
            )


def _check_acceptance(sizes: list[int], accept: list[int]) -> None:
    _one_for_each_stage("c", accept, len(sizes))
    staged = len(sizes) > 1
    if accept[-1] < 0 or accept[0] < NO_ACCEPTANCE:
        hint = "; before the last stage, 'none' or -1 says that the lot cannot be accepted yet" * staged
        raise Refusal(f"c must be zero or more{hint}", ("c",))
    for stage, (inspected, c) in enumerate(zip(accumulate(sizes), accept, strict=True)):
        if c >= inspected:
            size = f"the {inspected} units inspected by stage {stage + 1}" if staged else f"n = {inspected}"
            raise Refusal(
                f"c = {c} must be less than {size}, or no lot is ever rejected; lower c or raise n",
                ("c", stage) if staged else ("c",),
            )
    if staged and accept[-1] > LARGEST_STAGED_COUNT:
        raise Refusal(f"c is too large: with several stages the limit is {LARGEST_STAGED_COUNT}", ("c",))


def _check_rejection(accept: list[int], reject: list[int], key: str) -> None:
    """`key` is where the fault lies: `c`, if the rejection numbers are the default ones."""
    _one_for_each_stage("r", reject, len(accept))
    if reject[-1] != accept[-1] + 1:
        raise Refusal(
            f"the last sample must decide the lot, so its r must be c + 1 ="
            f" {accept[-1] + 1}, not {reject[-1]}",
            ("r",),
        )
    for stage, (c, r) in enumerate(zip(accept[:-1], reject, strict=False)):
        if r <= max(c, 0):
            raise Refusal(f"r = {r} must be positive and above c = {c} at stage {stage + 1}", (key, stage))
        if r == c + 1:
            mend = "raise this r" if key == "r" else "raise the last c"
            raise Refusal(
                f"stage {stage + 1} accepts up to {c} and rejects from {r}, so sample {stage + 2} is never"
                f" taken; {mend}, or drop the later stages",
                (key, stage),
            )


def _variables_plan(sizes: list[int], k: Expr, sigma: Sigma | None, lot: int | None) -> VariablesPlan:
    if len(sizes) > 1:
        raise Refusal("a variables plan takes one sample, so n must be a single number", ("n",))
    if sigma is None:
        raise Refusal("a variables plan needs 'sigma: known' or 'sigma: unknown'", ("k",))
    if sigma == "unknown" and sizes[0] < 2:
        raise Refusal("n must be at least 2 to estimate an unknown sigma", ("n",))
    constant = given_number(k, "k", ("k",))
    if abs(constant) > LARGEST_CONSTANT:
        raise Refusal(f"k counts standard deviations: the limit is {LARGEST_CONSTANT}", ("k",))
    return VariablesPlan((sizes[0],), constant, sigma == "known", lot)


def _whole(key: str, given: Any) -> Any:
    """A count as an int; a list of counts, a formula in unknowns or None as it is."""
    if not isinstance(given, Expr):
        return given
    count = resolve(given)
    if unknowns(count):
        return count
    if not count.is_Number or not count.is_finite or count % 1 != 0:
        raise Refusal(f"{key} must be a whole number, not {plain(count)}", (key,))
    return int(count)


def _general_plan(counts: dict[str, Any], distribution: Distribution | None, is_single: bool) -> GeneralPlan:
    n, c, lot = counts.values()
    if not is_single or distribution == "hypergeometric":
        key = next(key for key, count in counts.items() if isinstance(count, Expr))
        raise Refusal(
            f"{key} must be a number here; only a single plan by attributes, with a distribution other than"
            " the hypergeometric, can keep it as a symbol",
            (key,),
        )
    n, c = resolve(n), resolve(c)
    if c.is_negative or (n - c).is_nonpositive:
        raise Refusal("c must be zero or more, and less than n", ("c",))
    if lot is not None and (n - lot).is_positive:
        raise Refusal("the sample is larger than the lot; lower n or raise lot", ("n",))
    return GeneralPlan((n,), c, distribution or "binomial", lot and resolve(lot))


@model_type("sampling_plan")
def sampling_plan(
    *,
    n: Positive | list[PositiveCount],
    c: Expr | list[AcceptanceNumber] | None = None,
    r: int | list[int] | None = None,
    lot: Positive | None = None,
    distribution: Distribution | None = None,
    k: Expr | None = None,
    sigma: Sigma | None = None,
) -> Plan:
    """A plan that accepts or rejects a lot from samples of it.

    By attributes: the sample size `n` and the acceptance number `c`, or lists of them for a double or
    multiple plan. `c` and the rejection numbers `r` apply to the count over all samples so far; without `r`,
    every stage rejects above the last `c`. A `c` of `none` (or -1) marks a stage that cannot accept.
    `distribution` is binomial unless given; the normal has no continuity correction, and the hypergeometric
    needs the size of the `lot`. In a single plan, `n`, `c` and `lot` may stay symbols.

    By variables: `n`, the acceptance constant `k`, and whether `sigma` is `known` or `unknown`, for a normal
    characteristic with one specification limit.
    """
    counts = {key: _whole(key, given) for key, given in (("n", n), ("c", c), ("lot", lot))}
    if any(isinstance(count, Expr) for count in counts.values()):
        is_single = isinstance(n, Expr) and isinstance(c, Expr) and (r, k, sigma) == (None, None, None)
        return _general_plan(counts, distribution, is_single)
    n, c, lot = counts.values()
    sizes = n if isinstance(n, list) else [n]
    if k is not None:
        if c is not None or r is not None:
            raise Refusal("a plan takes c and r (attributes) or k (variables), not both", ("k",))
        check_variables_distribution(distribution)
    check_lot(lot, distribution)
    _check_sizes(sizes, lot, distribution)
    if k is not None:
        return _variables_plan(sizes, k, sigma, lot)
    if c is None:
        raise Refusal("a sampling plan needs an acceptance number 'c', or 'k' and 'sigma' for variables")
    if sigma is not None:
        raise Refusal("'sigma' belongs to a variables plan; remove it, or give k in place of c", ("sigma",))
    accept = [NO_ACCEPTANCE if isinstance(x, str) else x for x in (c if isinstance(c, list) else [c])]
    _check_acceptance(sizes, accept)
    reject = [accept[-1] + 1] * len(sizes) if r is None else r if isinstance(r, list) else [r]
    _check_rejection(accept, reject, "c" if r is None else "r")
    return AttributesPlan(tuple(sizes), tuple(accept), tuple(reject), distribution or "binomial", lot)
