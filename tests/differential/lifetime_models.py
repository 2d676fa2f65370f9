"""Random lifetimes, each as a spec and as functions that owe nothing to reliexam.

R and F are computed apart, so that each keeps its digits in its own tail.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np
from scipy import integrate, optimize, special

LEVELS = (1e-13, 1e-6, 0.01, 0.5)  # of either tail, at which integrals are split


def typed(number, digits=3):
    return float(f"{number:.{digits - 1}e}")


def spread(rng, low, high, digits=3):
    """A short decimal whose logarithm is uniform."""
    return typed(math.exp(rng.uniform(math.log(low), math.log(high))), digits)


def area(function, knots):
    ends = sorted(set(knots))
    options = {"epsabs": 0, "epsrel": 1e-9, "limit": 400, "full_output": 1}
    return integrate.quad(function, ends[0], ends[-1], points=ends[1:-1] or None, **options)[0]


@dataclass
class Model:
    """`spec` is a formula, or the keys of an entry in `given`."""

    spec: str | dict
    survival: Callable[[float], float]
    failure: Callable[[float], float]
    density: Callable[[float], float]
    start: float = 0.0
    end: float = math.inf
    marks: list[float] = field(default_factory=list)

    def time_at(self, level, late):
        """The first time at which R has fallen to that level if `late`, or else F has risen to it."""

        def excess(log_gap):
            time = self.start + math.exp(log_gap)
            return level - self.survival(time) if late else self.failure(time) - level

        return self.start + math.exp(optimize.bisect(excess, -300, 300, xtol=1e-14))

    def marked(self, *corners):
        self.marks = [*corners, *(self.time_at(level, late) for level in LEVELS for late in (False, True))]
        return self

    def beyond(self, age, weight=lambda gap: 1.0):
        """The integral of R from that age on, with a weight on the time since."""
        last = min(self.end, self.time_at(max(1e-40 * self.survival(age), 1e-305), late=True))
        gaps = [mark - age for mark in self.marks if age < mark < last]
        first = min([*gaps, last - age]) / 1e6
        gaps += [0, last - age, *np.geomspace(first, last - age, 30)[:-1]]
        return sum(
            area(lambda gap: weight(gap) * self.survival(age + gap), ends) for ends in pairwise(sorted(gaps))
        )


def _from_hazard(spec, hazard, total, start=0.0, corners=()):
    def cumulative(t):
        with np.errstate(over="ignore"):
            return float(total(np.float64(t - start))) if t > start else 0.0

    def survival(t):
        return math.exp(-cumulative(t))

    def density(t):
        return hazard(t - start) * survival(t) if t > start and survival(t) else 0.0

    return Model(spec, survival, lambda t: -math.expm1(-cumulative(t)), density, start).marked(
        start, *corners
    )


def _location(rng, scale):
    start = typed(scale * rng.uniform(0.1, 3)) if rng.random() < 0.25 else 0.0
    return start, f", location={start}" * bool(start)


def exponential(rng, scale, shifted=True):
    rate, (start, shift) = typed(1 / scale), _location(rng, scale) if shifted else (0.0, "")
    return _from_hazard(f"exponential(rate={rate}{shift})", lambda x: rate, lambda x: rate * x, start)


def weibull(rng, scale):
    shape, scale, (start, shift) = spread(rng, 0.4, 8, 2), typed(scale), _location(rng, scale)
    return _from_hazard(
        f"weibull(shape={shape}, scale={scale}{shift})",
        lambda x: shape / scale * (x / scale) ** (shape - 1),
        lambda x: (x / scale) ** shape,
        start,
    )


def gamma(rng, scale):
    shape, (start, shift) = rng.choice([2, 3, 2.5, spread(rng, 0.4, 30, 2)]), _location(rng, scale)
    rate = typed(shape / scale)

    def density(t):
        x = rate * (t - start)
        return rate * math.exp((shape - 1) * math.log(x) - x - math.lgamma(shape)) if x > 0 else 0.0

    return Model(
        f"gamma(shape={shape}, rate={rate}{shift})",
        lambda t: special.gammaincc(shape, rate * max(t - start, 0)),
        lambda t: special.gammainc(shape, rate * max(t - start, 0)),
        density,
        start,
    ).marked(start)


def _bell(z):
    return math.exp(-z * z / 2) / math.sqrt(2 * math.pi)


def lognormal(rng, scale):
    mu, sigma, (start, shift) = round(math.log(scale), 2), spread(rng, 0.05, 2, 2), _location(rng, scale)

    def score(t):
        return (math.log(t - start) - mu) / sigma if t > start else -math.inf

    return Model(
        f"lognormal(mu={mu}, sigma={sigma}{shift})",
        lambda t: special.ndtr(-score(t)),
        lambda t: special.ndtr(score(t)),
        lambda t: _bell(score(t)) / (sigma * (t - start)) if t > start else 0.0,
        start,
    ).marked(start)


def normal(rng, scale):
    """So far from zero that its negative values play no part."""
    mean, sd = typed(scale), typed(scale * spread(rng, 0.002, 0.05))
    return Model(
        f"normal(mean={mean}, sd={sd})",
        lambda t: special.ndtr((mean - t) / sd),
        lambda t: special.ndtr((t - mean) / sd),
        lambda t: _bell((t - mean) / sd) / sd,
    ).marked()


def uniform(rng, scale):
    low, high = typed(scale * rng.choice([0, rng.uniform(0.1, 0.9)])), typed(scale * rng.uniform(1.1, 2))
    return Model(
        f"uniform(low={low}, high={high})",
        lambda t: min(1.0, max(0.0, (high - t) / (high - low))),
        lambda t: min(1.0, max(0.0, (t - low) / (high - low))),
        lambda t: (low < t < high) / (high - low),
        low,
        high,
    ).marked(low, high)


def law(rng, scale):
    return rng.choice([exponential, weibull, gamma, lognormal, normal, uniform])(rng, scale)


def steps(rng, scale):
    """A hazard rate that is constant on each of several pieces."""
    ends = sorted({typed(scale * rng.uniform(0.1, 3)) for _ in range(rng.randint(1, 3))})
    rates = [spread(rng, 0.05 / scale, 5 / scale) for _ in range(len(ends) + 1)]
    spans = list(zip(pairwise([0, *ends, math.inf]), rates, strict=True))
    pieces = [{"until": end, "value": rate} for (_, end), rate in spans[:-1]] + [{"value": rates[-1]}]
    return _from_hazard(
        {"type": "lifetime", "hazard": pieces},
        lambda t: next(rate for (_, end), rate in spans if t < end),
        lambda t: sum(rate * (min(t, b) - a) for (a, b), rate in spans if t > a),
        corners=ends,
    )


def formula(rng, scale):
    """A law without a name here, stated by any of its functions, or through a random rate."""
    s, k, a = typed(scale), spread(rng, 3, 8, 2), typed(1 / scale)
    lomax = [
        {"hazard": f"{k}/({s} + t)"},
        {"reliability": f"(1 + t/{s})^(-{k})"},
        {"cdf": f"1 - ({s}/({s} + t))^{k}"},
        {"density": f"({k}/{s}) (1 + t/{s})^(-{k} - 1)"},
        {"distribution": "exponential(rate=L)", "random": {"L": f"gamma(shape={k}, rate={s})"}},
    ]
    keys, hazard, total = rng.choice(
        [
            (rng.choice(lomax), lambda t: k / (s + t), lambda t: k * np.log1p(t / s)),
            (
                {"reliability": f"1/(1 + (t/{s})^{k})"},
                lambda t: k / t / (1 + (s / t) ** k),
                lambda t: np.log1p((t / s) ** k),
            ),
            (
                {"hazard": f"{a} exp(t/{s})"},
                lambda t: a * math.exp(t / s),
                lambda t: a * s * np.expm1(t / s),
            ),
            ({"hazard": f"{a} + t/{s}^2"}, lambda t: a + t / s**2, lambda t: a * t + (t / s) ** 2 / 2),
        ]
    )
    return _from_hazard({"type": "lifetime", **keys}, hazard, total)


def mixture(rng, scale):
    parts = [law(rng, scale * spread(rng, 0.003, 300)) for _ in range(rng.randint(2, 3))]
    cuts = sorted(rng.sample(range(1, 97), len(parts) - 1))
    weights = [(b - a) / 97 for a, b in pairwise([0, *cuts, 97])]

    def mixed(name):
        return lambda t: sum(w * getattr(part, name)(t) for w, part in zip(weights, parts, strict=True))

    shares = ", ".join(f"{round(97 * weight)}/97" for weight in weights)
    return Model(
        f"mixture(weights=[{shares}], of=[{', '.join(part.spec for part in parts)}])",
        *map(mixed, ("survival", "failure", "density")),
        min(part.start for part in parts),
        max(part.end for part in parts),
        [mark for part in parts for mark in part.marks],
    )


def standby(rng, scale):
    unit, spare = (law(rng, scale * spread(rng, 0.1, 10)) for _ in range(2))
    switch = rng.choice([1, 1, 0.9])

    def convolved(function):
        def at(t):
            """Over the unit's chance of failure early on, where its density may be infinite."""
            last = min(t, unit.end)
            if last <= unit.start:
                return 0.0
            middle = (unit.start + last) / 2
            marks = [*unit.marks, *(t - mark for mark in spare.marks), *np.linspace(unit.start, last, 9)]
            early = [mark - unit.start for mark in (*marks, middle) if unit.start <= mark <= middle]
            late = [t - mark for mark in (*marks, middle) if middle <= mark <= last]
            return _smoothed(lambda x: unit.density(unit.start + x) * function(t - unit.start - x), early) + (
                _smoothed(lambda x: unit.density(t - x) * function(x), late)
            )

        return at

    later, sooner, density = map(convolved, (spare.survival, spare.failure, spare.density))
    return Model(
        f"standby([{unit.spec}, {spare.spec}], switch={switch})",
        lambda t: unit.survival(t) + switch * later(t),
        lambda t: (1 - switch) * unit.failure(t) + switch * sooner(t),
        lambda t: (1 - switch) * unit.density(t) + switch * density(t),
        unit.start + spare.start * (switch == 1),
        unit.end + spare.end,
        [*unit.marks, *(a + b for a, b in zip(unit.marks[::-1], spare.marks[::-1], strict=False))],
    )


def _smoothed(function, knots):
    """In the fourth root of the variable, which takes away a pole at zero."""
    return area(lambda root: 4 * root**3 * function(root**4), [knot**0.25 for knot in knots])


def assert_agrees(rng, answers, model, count=4, with_moments=True):
    """Ask some queries at random, half of them far in a tail."""
    given = {"T": model.spec}
    for query, truth in rng.sample(_questions(rng, model, with_moments), count):
        found = answers(given=given, find={"x": query})["x"]
        assert math.isclose(found, truth(), rel_tol=2e-6), f"{query} of {given}: {found}, not {truth()}"


def _time(rng, model, late):
    level = rng.choice([rng.uniform(0.02, 0.5), 10 ** -rng.uniform(3, 60 if late else 12)])
    # Nearer to an end of the support than this, the doubles used here would lose the distance from it.
    gap = max(model.time_at(level, late) - model.start, 1e-5 * model.start)
    time = typed(min(model.start + gap, model.end * (1 - 1e-5)), 7)
    # Just there, the chance may have dropped from the body to below the range of a double.
    return time if model.survival(time * (1 + 1e-5)) > 1e-200 else typed(model.time_at(0.01, True), 7)


def _questions(rng, model, with_moments):
    early, late = _time(rng, model, False), _time(rng, model, True)
    t, survival, failure = rng.choice([early, late]), model.survival, model.failure
    more = typed(max(model.time_at(survival(late) / 3, True) - late, 1e-6 * late))
    share = rng.choice([typed(rng.uniform(0.01, 0.5)), 1e-6, 1e-12])
    questions = [
        (f"reliability(T, t={late})", lambda: survival(late)),
        (f"failure_probability(T, t={early})", lambda: failure(early)),
        (f"density(T, t={t})", lambda: model.density(t)),
        (f"hazard(T, t={late})", lambda: model.density(late) / survival(late)),
        (f"hazard(T, t={early})", lambda: model.density(early) / survival(early)),
        (f"cumulative_hazard(T, t={late})", lambda: -math.log(survival(late))),
        (f"cumulative_hazard(T, t={early})", lambda: -math.log1p(-failure(early))),
        (f"reliability(T, t={more}, age={late})", lambda: survival(late + more) / survival(late)),
        (f"failure_probability(T, t={more}, age={late})", lambda: 1 - survival(late + more) / survival(late)),
        (f"quantile(T, {share})", lambda: model.time_at(share, False)),
        (f"quantile(T, 1 - {share})", lambda: model.time_at(share, True)),
    ]
    moments = [
        (f"mean_residual_life(T, t={t})", lambda: model.beyond(t) / survival(t)),
        (f"mean_residual_life(T, t={late})", lambda: model.beyond(late) / survival(late)),
        ("mean(T)", lambda: model.beyond(0)),
        ("variance(T)", lambda: model.beyond(0, lambda gap: 2 * gap) - model.beyond(0) ** 2),
    ]
    return questions + moments * with_moments
