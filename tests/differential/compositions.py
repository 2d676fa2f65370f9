"""Random specs that put models, queries, `where` and `.field` together, sensibly or not.

Calls are made from the catalogue's signatures, so a new query takes part without being listed here.
"""

from inspect import Parameter
from typing import Annotated, Literal, get_args, get_origin

from reliexam.derivation.arguments import Range
from reliexam.spec.convert import alternatives, is_model
from reliexam.topics.catalogue import CALLABLES

SYMBOLS = {"a": "positive", "q": "probability", "x": "positive", "z": "real", "m": "integer"}
VALUES = {"lambda": 0.002, "k": 2, "p": 0.9, "mu": 37, "s": 0.6}
NUMBERS = [0, 1, 2, 3, 5, 40, 250, 8760, 0.001, 0.02, 0.05, 0.1, 0.5, 0.9, 0.999, 1.5, 1e-9, 1e7, -1]
LETTERS = ["a", "q", "x", "z", "m", "t", "k", "p", "lambda", "24 x", "1 - q", "t + 5", "oo", "1/3"]
FIELDS = ["1", "2", "lower", "upper", "shape", "rate", "mean", "p_value", "cpk", "cp", "n", "up", "aoql"]
STATES = ["up", "slow", "down"]

LAWS = [
    "exponential(rate=lambda)", "exponential(rate=a)", "exponential(mean=500, location=40)",
    "exponential(rate=z)", "uniform(low=2, high=10)", "weibull(shape=a, scale=x)",
    "weibull(shape=k, scale=100)", "weibull(shape=0.7, scale=a)",
    "weibull(shape=1.5, scale=900, location=50)",
    "gamma(shape=k, rate=0.01)", "gamma(shape=2.5, scale=40)", "lognormal(mu=5, sigma=s)",
    "normal(mean=mu, sd=s)", "gamma(shape=m, rate=a)", "uniform(low=0, high=a)",
    "mixture(weights=[p, 1 - p], of=[exponential(rate=lambda), exponential(rate=0.1)])",
    "standby([exponential(rate=lambda), exponential(rate=lambda)], switch=p)",
]  # fmt: skip
STEPS = [{"until": 10, "value": 0.02}, {"until": 50, "value": "lambda"}, {"value": 0.04}]
LIFETIMES = [
    *LAWS,
    {"type": "lifetime", "reliability": "(1 + t)^(-a)"},
    {"type": "lifetime", "reliability": "(1 + t)^(-k)"},
    {"type": "lifetime", "hazard": "lambda t"},
    {"type": "lifetime", "hazard": STEPS},
]  # fmt: skip
STRUCTURES = ["series(1, 2)", "parallel(1, 2)", "series(1, parallel(2, 3))", "k_out_of_n(k, [1..3])"]
CHARTS = [
    {"chart": "xbar", "n": 5, "mean": "mu", "sd": "s"},
    {"chart": "xbar", "n": "k", "mean": "z", "sd": "a"},
    {"chart": "xbar", "samples": [[36, 37, 39], [38, 37, 36.5], [35, 37, 38], [37, 37.5, 40]]},
    {"chart": "r", "n": 5, "sd": "s"},
    {"chart": "s", "n": 4, "sd": "s", "side": "upper"},
    {"chart": "p", "n": 100, "p": "1 - p"},
    {"chart": "np", "n": 50, "counts": [1, 0, 3, 9, 2]},
    {"chart": "c", "rate": "k"},
    {"chart": "ewma", "n": 1, "mean": "mu", "sd": "s", "smoothing": 0.2},
    {"chart": "cusum", "n": 1, "mean": "mu", "sd": 1, "k": 0.5, "h": 4, "values": [37, 38, 40, 39]},
]
PLANS = [
    {"n": 50, "c": "k"},
    {"n": 32, "c": 1, "lot": 120, "distribution": "hypergeometric"},
    {"n": 80, "c": 0, "lot": 1000, "distribution": "poisson"},
    {"n": [20, 20], "c": [0, "k"], "lot": 500},
]
DATA = [
    {"times": [120, 340, 560, 800, 950]},
    {"times": [15, 15, "40+", 72, "100+", "100+"]},
    {"times": ["mu", 80]},
]


def _system(rng):
    law = rng.choice(LAWS[:9])
    fixed = {"reliability": rng.choice(["p", "q", "q", "a", 0.95, 1])}
    repaired = {"lifetime": rng.choice(LAWS[:2]), "repair": "exponential(rate=s)"}
    data = rng.choice([fixed, {"lifetime": law}, {"lifetime": law}, repaired])
    return {"type": "system", "structure": rng.choice(STRUCTURES), **data}


def _process(rng):
    rates = {
        "up -> slow": rng.choice(["lambda", "a", "z", "2 lambda"]),
        "slow -> down": "lambda",
        "slow -> up": "s",
    }
    rates |= rng.choice([{}, {"down -> up": "s"}])
    return {"type": "markov_process", "states": STATES, "rates": rates, "up": STATES[:2], "initial": "up"}


def _chain(rng):
    stay = rng.choice(["p", "q", "a", 0])
    matrix = [[stay, f"1 - {stay}", 0], [0.5, 0, 0.5], rng.choice([[0, 0, 1], [1, 0, 0], [0, 1, 0]])]
    return {"type": "markov_chain", "states": STATES, "matrix": matrix, "up": STATES[:2], "initial": "up"}


# By the class that a query's signature names.
MODELS = {
    "Lifetime": lambda rng: rng.choice([_system, _process, *[lambda rng: rng.choice(LIFETIMES)] * 5])(rng),
    "System": _system,
    "Markov": lambda rng: rng.choice([_process, _chain])(rng),
    "MarkovProcess": _process,
    "Chart": lambda rng: {"type": "control_chart", **rng.choice(CHARTS)},
    "Monitor": lambda rng: {"type": "control_chart", **rng.choice(CHARTS)},
    "Plan": lambda rng: {"type": "sampling_plan", **rng.choice(PLANS)},
    "LifeData": lambda rng: {"type": "life_data", **rng.choice(DATA)},
}


class Composer:
    def __init__(self, rng):
        self.rng, self.given, self.find = rng, {}, {}
        entries = [entry for name in sorted(CALLABLES) for entry in CALLABLES[name] if entry.takes_work]
        self.queries = [entry for entry in entries if entry.topic not in ("formulas", "proofs")]

    def number(self, allowed=None):
        if self.rng.random() < 0.25:
            return self.rng.choice([*LETTERS, *self.find])
        fitting = [n for n in NUMBERS if allowed is None or allowed.test(n) or self.rng.random() < 0.03]
        return f"{self.rng.choice(fitting):g}"

    def model(self, kind):
        if kind.__name__ == "Fitted":
            law = self.rng.choice(["exponential", "weibull", "lognormal", "normal"])
            return f"fit({self.declared('LifeData')}, {law})"
        return self.declared(kind.__name__ if self.rng.random() < 0.97 else self.rng.choice(list(MODELS)))

    def declared(self, kind):
        name = f"M{len(self.given) + 1}"
        self.given[name] = MODELS[kind](self.rng)
        return name

    def argument(self, annotation):
        annotation = self.rng.choice(alternatives(annotation))
        origin, inner = get_origin(annotation), get_args(annotation)
        if origin is Annotated:
            allowed = inner[1] if isinstance(inner[1], Range) else None
            return self.rng.choice(["1", "2", "k", "30"]) if inner[0] is int else self.number(allowed)
        if origin is Literal:
            return self.rng.choice(inner)
        if origin is list:
            return f"[{', '.join(self.argument(inner[0]) for _ in range(self.rng.randint(1, 3)))}]"
        if annotation in (str, bool):
            return self.rng.choice([*STATES, *STATES, "1"] if annotation is str else ["true", "false"])
        return self.model(annotation) if is_model(annotation) else self.number()

    def query(self):
        entry, arguments = self.rng.choice(self.queries), []
        optional = sum(p.default is not p.empty for p in entry.parameters.values())
        for name, parameter in entry.parameters.items():
            if parameter.default is parameter.empty or self.rng.random() < min(0.6, 1.1 / optional):
                named = parameter.kind is Parameter.KEYWORD_ONLY
                arguments.append(f"{name}=" * named + self.argument(parameter.annotation))
        return f"{entry.name}({', '.join(arguments)})"

    def about(self, subject, symbols):
        """A formula that uses the subject, mostly through one of the symbols that it has."""
        rng, number = self.rng, self.number
        x = rng.choice(symbols or LETTERS[:9]) if rng.random() < 0.9 else rng.choice(LETTERS[:9])
        low, high = rng.choice([(0, 1), (0, 20), (0.1, 0.9), (1, 500), (-1, 2), (0, "oo"), (0, "x")])
        level = rng.choice([0, 0.05, 0.5, 0.9, 1, 30, 400])
        return rng.choice(
            [
                f"{subject} where {x} = {number()}",
                f"{subject} where {x} = {number()}",
                f"{subject}({number()})",
                f"1 - {subject}^2 where {x} = {number()}",
                f"{number()} * ln({subject}) / ({number()})",
                f"{subject} {rng.choice(['<', '=', '>='])} {number()}",
                f"solve({subject} {rng.choice(['=', '=', '>=', '<'])} {level}, {x})",
                f"derivative({subject}, {x})",
                f"derivative({subject}, {x}) where {x} = {number()}",
                f"integral({subject}, {x}, {low}, {high})",
                f"limit({subject}, {x}, {rng.choice([0, 1, 10, 'oo', 'oo'])})",
                f"plot({subject}, {x}, {low}, {high})",
                f"sum({subject}, {x}, 1, 3)",
            ]
        )

    def spec(self):
        return {"questions": [{"parameters": SYMBOLS | VALUES, "given": self.given, "find": self.find}]}
