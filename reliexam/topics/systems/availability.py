"""The availability of a system whose components fail and are repaired independently."""

from collections.abc import Mapping

from sympy import Expr

from reliexam.derivation import Result, Work, rule, rules
from reliexam.derivation.arguments import NonNegative
from reliexam.errors import Refusal
from reliexam.formula import Label, decimal, form, latex, resolve, unknowns
from reliexam.lifetime.model import Lifetime
from reliexam.lifetime.working.sections import cite_invariance
from reliexam.probability.laws.continuous import Exponential
from reliexam.topics.catalogue import query
from reliexam.topics.lifetimes.composite import moment_of
from reliexam.topics.systems.component_chances import as_chances
from reliexam.topics.systems.lifetimes.component_kinds import ComponentKind, distribution_line
from reliexam.topics.systems.names import grouped, index_range
from reliexam.topics.systems.probability import methods
from reliexam.topics.systems.probability.chances import AVAILABILITY
from reliexam.topics.systems.probability.witness import computed
from reliexam.topics.systems.system import System

LONG_RUN = rule(
    "component_availability", "the long-run share of time that an alternating renewal process is up"
)
AT_A_TIME = rule(
    "two_state_availability", "the availability of one unit with constant failure and repair rates"
)
MOST_KINDS_WORKED = 8


def _kinds(system: System) -> list[tuple[ComponentKind, ComponentKind]]:
    """Components with the same lifetime and the same repair time."""
    lives, repairs = system.lifetimes, system.repairs
    alike = grouped(system.design.relevant, lambda name: (lives[name].curve, repairs[name].curve))

    def kind(times: Mapping[str, Lifetime], names: list[str]) -> ComponentKind:
        return ComponentKind(times[names[0]], tuple(names), len(alike) == 1)

    return [(kind(lives, names), kind(repairs, names)) for names in alike.values()]


def _mean(work: Work, lifetime: Lifetime) -> Expr:
    if isinstance(lifetime.law, Exponential) and lifetime.law.location == 0:
        return 1 / lifetime.law.rate
    found = moment_of(work, lifetime, "mean").value
    if resolve(found).is_infinite:
        raise Refusal("a long-run availability needs finite mean times to failure and to repair")
    return found


def _rate(kind: ComponentKind) -> Expr:
    law = kind.lifetime.law
    if not isinstance(law, Exponential) or law.location != 0:
        raise Refusal(
            "an availability at a time needs exponential lifetimes and repairs; leave out t= for the"
            " long-run value"
        )
    return law.rate


def _of_component(work: Work, up: ComponentKind, down: ComponentKind, t: Expr | None) -> Expr:
    i = up.index
    chain = work.chain(f"A_{{{i}}}")
    if t is None:
        values = _mean(work, up.lifetime), _mean(work, down.lifetime)
        names, template, reason = (f"E(T_{{{i}}})", f"E(D_{{{i}}})"), "up/(up + down)", LONG_RUN
    else:
        values, names = (_rate(up), _rate(down)), (rf"\lambda_{{{i}}}", rf"\mu_{{{i}}}")
        template, reason = "down/(up + down) + (up/(up + down)) exp(-(up + down) t)", AT_A_TIME
    labels = list(map(Label, names, values))
    chain.equals(form(template, up=labels[0], down=labels[1], t=t or 0), reason)
    chain.equals(form(template, up=values[0], down=values[1], t=t or 0), rules.SUBSTITUTION)
    if t is None and unknowns(chain.value) and chain.value.is_rational_function():
        chain.equals(chain.value.factor())
    return work.conclude(chain.where(index_range(up.names)) if up.names[1:] else chain).value


@query
def availability(work: Work, system: System, /, *, t: NonNegative | None = None) -> Result:
    """The long-run share of time that a system works, from its components' `lifetime` and `repair`.

    Components fail and are repaired independently, so each has its own repairer and runs on while the
    system is down. With `t` and exponential times, it is the probability of working at time t, all
    components having started as new.
    """
    design = system.design
    data = {"lifetime": system.lifetimes, "repair": system.repairs}
    if missing := [key for key, given in data.items() if set(design.relevant) - set(given)]:
        raise Refusal(
            f"availability needs the components' {' and '.join(map(repr, missing))}, such as"
            " exponential(mean=8)"
        )
    kinds = _kinds(system)
    work.heading("Times to failure and to repair")
    work.say(
        "Component $i$ works for a time $T_i$, is repaired in a time $D_i$, and is then as good as new. The"
        " components go through these cycles independently of each other."
    )
    lines = [
        r",\quad ".join(
            filter(None, [distribution_line(work, up, with_range=False), distribution_line(work, down, "D")])
        )
        for up, down in kinds[:MOST_KINDS_WORKED]
    ]
    if any(lines):
        work.display(*filter(None, lines))
    times = [kind.lifetime for pair in kinds for kind in pair]
    for sentence in system.notes_on_probabilities:
        work.note(sentence)
    for time in times:
        time.say_notes(work)
    if t is None:
        for time in times:
            _mean(work, time)
    work.heading(
        "Availabilities of the components",
        "long run" if t is None else f"at $t = {latex(resolve(t), small=True)}$",
    )
    if t is not None:
        work.say(
            r"Component $i$ is new at time 0, fails at the rate $\lambda_i$, and is repaired at the"
            r" rate $\mu_i$."
        )
    values: dict[str, Expr] = {}
    for number, (up, down) in enumerate(kinds):
        values |= dict.fromkeys(
            up.names, _of_component(work if number < MOST_KINDS_WORKED else work.scratch(), up, down, t)
        )
    if len(kinds) > MOST_KINDS_WORKED:
        work.say("The others follow in the same way.")
    chances = as_chances(design, AVAILABILITY, values, is_derived=True)
    result = methods.derive(work, design, chances, "Availability of the system")
    if any(time.estimated for time in times):
        cite_invariance(work)
    failing = {name: 1 - share for name, share in values.items()}
    if t is None and not unknowns(result.value):
        # From the components' own, since 1 less a rounded availability may keep no digit.
        down = computed(design.function.dual, failing)
        work.say(
            f"In the long run the system is down for a share of about ${latex(decimal(down, 3))}$ of the"
            f" time: about ${latex(decimal(8760 * down, 3))}$ hours a year."
        )
    work.slip(
        "This is the unavailability: the share of time that the system is down.", lambda: 1 - result.value
    )
    work.slip("Times to failure and times to repair are swapped.", lambda: computed(design.function, failing))
    return result
