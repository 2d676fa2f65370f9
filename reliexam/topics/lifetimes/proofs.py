"""The standard results on lifetimes. Each general line is tested by its value for a concrete law."""

import sympy
from sympy import Expr

from reliexam.calculus.derivatives import CHAIN
from reliexam.derivation import Work, rule, rules
from reliexam.formula import TIME, Binding, Label, form, name_latex, put, symbol
from reliexam.lifetime.hazard import DENSITY, HAZARD
from reliexam.theorems.events import CONDITIONAL_PROBABILITY, INDEPENDENCE, NESTED_EVENTS
from reliexam.theorems.laws import NAMED_LAW
from reliexam.topics.proofs import proves

RATE, AGE, RUNNING = symbol("lambda"), symbol("s"), symbol("u")
# The law on which general steps are tested: Erlang's with two stages, each function written out apart.
TRIAL_HAZARD = RATE**2 * TIME / (1 + RATE * TIME)
TRIAL_SURVIVAL = (1 + RATE * TIME) * sympy.exp(-RATE * TIME)
TRIAL_DENSITY = RATE**2 * TIME * sympy.exp(-RATE * TIME)
TRIAL_RATES = [symbol(f"lambda_{i}") for i in (1, 2, 3)]

CALCULUS = rule("fundamental_theorem", "fundamental theorem of calculus")
TONELLI = rule("tonelli", "order of integration exchanged", "Tonelli")


def _function(letter: str, formula: Expr, at: Expr) -> Label:
    return Label(f"{name_latex(letter)}({at})", put(formula, {TIME: at}))


def _exponential_tail(rate: Expr, start: Expr) -> Expr:
    """P(T > start) from the density, so that it does not rest on the formula that it tests."""
    return sympy.Integral(rate * sympy.exp(-rate * RUNNING), (RUNNING, start, sympy.oo))


@proves
def memoryless(work: Work) -> None:
    work.heading("Claim")
    work.say(
        r"If $T$ is exponential with rate $\lambda$, then $P(T > s + t \mid T > s) = P(T > t)$"
        r" for all $s, t \geq 0$."
    )
    work.heading("Proof")
    work.say("The event $T > s + t$ lies inside the event $T > s$, so it is their intersection.")
    later, now = _exponential_tail(RATE, AGE + TIME), Label("P(T > s)", _exponential_tail(RATE, AGE))
    chain = work.chain(r"P(T > s + t \mid T > s)")
    chain.equals(form("a/b", a=Label(r"P(T > s + t,\ T > s)", later), b=now), CONDITIONAL_PROBABILITY)
    chain.equals(form("a/b", a=Label("P(T > s + t)", later), b=now), NESTED_EVENTS)
    chain.equals(form("exp(-r (s + t))/exp(-r s)", r=RATE, s=AGE, t=TIME), NAMED_LAW)
    chain.equals(form("exp(-r t)", r=RATE, t=TIME))
    chain.equals(Label("P(T > t)", _exponential_tail(RATE, TIME)), NAMED_LAW)
    work.say("The age $s$ has dropped out: a unit that still works is as good as a new one.")


@proves
def mean_as_integral(work: Work) -> None:
    letter = work.notation.reliability
    survival = _function(letter, TRIAL_SURVIVAL, RUNNING)
    density, parts = _function("f", TRIAL_DENSITY, TIME), {"t": TIME, "u": RUNNING}
    work.heading("Claim")
    work.say(
        rf"If $T \geq 0$ has density $f$ and reliability function ${name_latex(letter)}$, then"
        rf" $E(T) = \int_0^\infty {survival.text}\,du$, whether this is finite or not."
    )
    work.heading("Proof")
    work.say(
        r"Write $t$ as $\int_0^t 1\,du$. The integrand is not negative, so the two integrals over the region"
        " $0 < u < t$ may be taken in either order."
    )
    # The inner integrals are done exactly, and the outer ones by quadrature.
    length = Label(r"\left(\int_{0}^{t} 1\,du\right)", sympy.integrate(1, (RUNNING, 0, TIME)))
    tail = Label(
        r"\left(\int_{u}^{\infty} f(t)\,dt\right)", sympy.integrate(TRIAL_DENSITY, (TIME, RUNNING, sympy.oo))
    )
    chain = work.chain("E(T)").equals(form("integral(t f, t, 0, oo)", f=density, **parts), rules.DEFINITION)
    chain.equals(form("integral(g f, t, 0, oo)", g=length, f=density, **parts), CALCULUS)
    chain.equals(form("integral(g, u, 0, oo)", g=tail, **parts), TONELLI)
    chain.equals(form("integral(R, u, 0, oo)", R=survival, **parts), rules.DEFINITION)
    work.say("So the mean life is the area under the reliability function.")


@proves
def reliability_from_hazard(work: Work) -> None:
    letter = work.notation.reliability
    now, running = (_function(letter, TRIAL_SURVIVAL, at) for at in (TIME, RUNNING))
    hazard = _function(work.notation.hazard, TRIAL_HAZARD, RUNNING)
    parts = {"t": TIME, "u": RUNNING, "R": running, "h": hazard}
    work.heading("Claim")
    work.say(
        rf"If $T \geq 0$ has the hazard rate function ${name_latex(work.notation.hazard)}$, then"
        rf" ${now.text} = \exp\left[-\int_0^t {hazard.text}\,du\right]$."
    )
    work.heading("Proof")
    work.say(f"Wherever ${running.text} > 0$, the hazard rate is a logarithmic derivative:")
    chain = work.chain(hazard).equals(form("f/R", f=_function("f", TRIAL_DENSITY, RUNNING), **parts), HAZARD)
    chain.equals(form("-(1/R) derivative(R, u)", **parts), DENSITY)
    chain.equals(form("-derivative(ln(R), u)", **parts), CHAIN)
    start = _function(letter, TRIAL_SURVIVAL, sympy.S.Zero)
    work.say(f"Integrate from 0 to $t$. A new unit works, so ${start.text} = 1$:")
    chain = work.chain(form("integral(h, u, 0, t)", **parts))
    chain.equals(form("-between(ln(R), u, 0, t)", **parts), CALCULUS)
    chain.equals(form("ln(a) - ln(b)", a=start, b=now)).equals(form("-ln(b)", b=now), rules.ARITHMETIC)
    work.say("Change the sign and take exponentials:")
    work.chain(now).equals(form("exp(-integral(h, u, 0, t))", **parts))


@proves
def minimum_of_exponentials(work: Work) -> None:
    work.heading("Claim")
    work.say(
        r"If $T_1, \ldots, T_n$ are independent and exponential with rates $\lambda_1, \ldots, \lambda_n$,"
        r" then $T = \min\{T_1, \ldots, T_n\}$ is exponential with rate $\lambda_1 + \cdots + \lambda_n$."
    )
    work.heading("Proof")
    work.say("The minimum exceeds $t$ exactly when every one of the lifetimes does.")
    total, decays = sympy.Add(*TRIAL_RATES), sympy.Mul(*(sympy.exp(-rate * TIME) for rate in TRIAL_RATES))
    tails = sympy.Mul(*(_exponential_tail(rate, TIME) for rate in TRIAL_RATES))
    chain = work.chain("P(T > t)").equals(r"P(T_1 > t, \ldots, T_n > t)", rules.DEFINITION)
    chain.equals(Label(r"\prod_{i=1}^{n} P(T_i > t)", tails, Binding.OPERATOR), INDEPENDENCE)
    chain.equals(Label(r"\prod_{i=1}^{n} e^{-\lambda_i t}", decays, Binding.OPERATOR), NAMED_LAW)
    chain.equals(form("exp(-r t)", r=Label(r"\lambda_1 + \cdots + \lambda_n", total, Binding.SUM), t=TIME))
    work.say(
        "This is the reliability function of the exponential law with that rate, and a reliability function"
        " fixes the law. So exponential components in series make an exponential system: their rates add up."
    )
