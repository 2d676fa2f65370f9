"""The opening of a plan's first answer: its data, its random variables and their distributions."""

from reliexam.derivation import Work, stated
from reliexam.formula import form, latex, symbol
from reliexam.topics.sampling.laws import units_in_lot
from reliexam.topics.sampling.notation import Quality
from reliexam.topics.sampling.plan import AttributesPlan, Plan, VariablesPlan

SMALL_SHARE = 0.1  # of a lot, up to which sampling it is usually taken to leave it unchanged


def introduce(work: Work, plan: Plan) -> None:
    """State the plan and its random variables, unless the sheet has them."""
    if not work.first_time(*_key(plan)):
        return
    work.heading(plan.title)
    plan.state(work)
    if isinstance(plan, VariablesPlan):
        state_measurement(work, plan.sigma_known)
        state_lot_of_variables(work, plan.lot)
    else:
        state_counts(work, plan)


def _key(plan: Plan) -> tuple[object, ...]:
    """By content, since `solve` and `where` build a plan anew even if its numbers stay."""
    return ("introduced", plan.title, *plan.data(), plan.lot, plan.distribution)


def mark_introduced(work: Work, plan: Plan) -> None:
    work.remember(_key(plan), None)


def state_counts(work: Work, plan: Plan) -> None:
    """The counts and their law; for another plan of the same shape in a question, the law alone."""
    law = _distribution(plan)
    if not work.first_time("counts", work.place.question, min(plan.stages, 3)):
        work.say(law)
        return
    work.heading("Random variable and its distribution" if plan.stages == 1 else "Random variables")
    if plan.stages == 1:
        work.say(r"$D$ = number of nonconforming units in the sample. The lot is accepted if $D \leq c$.")
    elif plan.stages == 2:
        work.say(
            r"$D_i$ = number of nonconforming units in sample $i$. The lot is accepted if $D_1 \leq c_1$ and"
            r" rejected if $D_1 \geq r_1$; otherwise the second sample is taken, and the lot is accepted if"
            r" $D_1 + D_2 \leq c_2$."
        )
    else:
        work.say(
            r"$D_i$ = number of nonconforming units in sample $i$, and $S_i = D_1 + \cdots + D_i$. At stage"
            r" $i$ the lot is accepted if $S_i \leq c_i$ and rejected if $S_i \geq r_i$; otherwise the next"
            " sample is taken."
        )
    work.say(law)


def _distribution(plan: Plan) -> str:
    staged = plan.stages > 1
    if plan.distribution == "hypergeometric":
        i = "_1" if staged else ""
        later = " Each later sample is drawn from what the earlier ones have left of the lot." * staged
        return (
            "Units are drawn without replacement from a lot of $N$, of which $M = Np$ are nonconforming, so"
            rf" $D{i} \sim \text{{hypergeometric}}(N, M, n{i})$.{later}"
        )
    count, n = ("D_i", "n_i") if staged else ("D", "n")
    about = r"\overset{a}{\sim}"
    exact_or_not = about if plan.lot else r"\sim"
    law = rf"{count} {exact_or_not} \text{{binomial}}({n}, p)"
    if plan.distribution == "poisson":
        law += rf" {about} \text{{Poisson}}({n} p)"
    if plan.distribution == "normal":
        law += rf" {about} \text{{normal}}({n} p,\ {n} p (1 - p))"
    independent = ", independently of each other" * staged
    sentence = f"If a fraction $p$ of the lot is nonconforming, ${law}${independent}."
    return " ".join([sentence, *approximations(plan)])


def approximations(plan: Plan) -> list[str]:
    """A sentence for each approximation that the plan's distribution makes."""
    sentences = []
    if plan.lot and not plan.discrete_lot:
        sentences.append(
            "The binomial distribution approximates the hypergeometric: the lot is taken to be large, so its"
            " size plays no part in the probabilities."
        )
        if isinstance(plan, AttributesPlan) and plan.inspected[-1] > SMALL_SHARE * plan.lot:
            sentences.append(
                f"That is rough for ${plan.inspected[-1]}$ units out of ${plan.lot}$, which is over a tenth."
            )
    if plan.distribution == "poisson":
        sentences.append(
            "The Poisson distribution approximates the binomial, so the results are approximate."
        )
    if plan.distribution == "normal":
        sentences.append("The normal distribution approximates the binomial, so the results are approximate.")
        sentences.append("No continuity correction is used.")
    return sentences


def state_lot_of_variables(work: Work, lot: int | None) -> None:
    if lot:
        work.say(
            f"The units are taken to be independent, so the lot size $N = {lot}$ plays no part in the"
            " probability of acceptance."
        )


def state_measurement(work: Work, sigma_known: bool) -> None:
    if not work.first_time("measurement", work.place.question, sigma_known):
        return
    spread = r"\sigma" if sigma_known else "S"
    work.heading("Random variables and acceptance rule")
    if work.first_time("characteristic", work.place.question):
        work.say(
            r"The characteristic is $X \sim \text{normal}(\mu, \sigma^2)$, with an upper specification limit"
            " $U$; by symmetry, a lower limit gives the same results. The fraction nonconforming is"
        )
        work.display(r"p = P(X > U), \quad \text{so that} \quad \frac{U - \mu}{\sigma} = \Phi^{-1}(1 - p)")
    cdf = form("nct_cdf(x, n - 1, delta)", **{name: symbol(name) for name in ("x", "n", "delta")})
    statistics = r"mean $\bar{X}$" + ("" if sigma_known else " and standard deviation $S$")
    law = (
        r"$\bar{X} \sim \text{normal}(\mu, \sigma^2/n)$"
        if sigma_known
        else r"$T = \sqrt{n}\,(U - \bar{X})/S \sim t_{(n-1)}(\delta)$, the noncentral $t$ distribution with"
        r" $n - 1$ degrees of freedom and noncentrality $\delta = \sqrt{n}\,\Phi^{-1}(1 - p)$, whose c.d.f."
        f" is ${latex(cdf)}$"
    )
    work.say(
        rf"From the sample {statistics}, the lot is accepted if"
        rf" $(U - \bar{{X}})/{spread} \geq k$. Here {law}."
    )


def state_units(work: Work, plan: Plan, p: Quality) -> None:
    """Say, once, how many nonconforming units a hypergeometric lot holds."""
    lot = plan.discrete_lot
    if not lot:
        return
    if p.number is None:
        work.note(
            "The formula is written for a whole number $M = Np$ of nonconforming units. For any other $p$,"
            " $M$ is $Np$ rounded to the nearest whole number."
        )
        return
    units = units_in_lot(lot, p.number)
    product = stated(rf"Np = {lot} \times {p.text}", lot * p.value)
    text = (
        f"At $p = {p.text}$ the lot holds $M = {product}$ nonconforming unit{'s' * (units != 1)}."
        if abs(lot * p.number - units) < 1e-9
        else f"${product}$ is not a whole number of units, so it is rounded to $M = {units}$."
    )
    work.once(("units", plan, p.value), lambda: work.say(text))
