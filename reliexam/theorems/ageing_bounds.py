"""The bounds that each ageing class gives. A lifetime has no jumps, so they hold at the mean too."""

from dataclasses import dataclass

from reliexam.derivation import Rule, rule

INCLUSIONS = rule("ageing_inclusions", "IHR implies IHRA, which implies NBUE; and so for DHR, DHRA and NWUE")
IHR_LOWER = rule(
    "ihr_reliability_lower", "an IHR lifetime beats the exponential one of its mean, up to that mean"
)
NBUE_LOWER = rule("nbue_reliability_lower", "lower bound on the reliability of an NBUE lifetime")
IHRA_UPPER = rule(
    "ihra_reliability_upper", "upper bound on the reliability of an IHRA lifetime, past its mean"
)
NBUE_UPPER = rule(
    "nbue_reliability_upper", "upper bound on the reliability of an NBUE lifetime, past its mean"
)
DHR_UPPER = rule("dhr_reliability_upper", "upper bound on the reliability of a DHR lifetime")
NWUE_UPPER = rule("nwue_reliability_upper", "upper bound on the reliability of an NWUE lifetime")
EXPONENTIAL = rule("constant_hazard", "a constant hazard rate makes the lifetime exponential")
VARIANCE_BOUND = rule(
    "ageing_variance", "the coefficient of variation is at most 1 if NBUE, and at least 1 if NWUE"
)
MEAN_BOUND = rule("ageing_mean", "bound on the mean from the median and the ageing class")


@dataclass(frozen=True)
class Theorem:
    """`template` is in the time t and in m, which is the mean or, for a bound on the mean, the median.

    It holds for times on the side `when` of the mean (−1 before, 1 after), or with 0 for all.
    """

    on: str
    side: str
    needs: tuple[str, ...]
    template: str
    rule: Rule
    when: int = 0


# The sharpest come first.
THEOREMS = (
    Theorem("reliability", "lower", ("IHR", "DHR"), "exp(-t/m)", EXPONENTIAL),
    Theorem("reliability", "upper", ("IHR", "DHR"), "exp(-t/m)", EXPONENTIAL),
    Theorem("reliability", "lower", ("IHR",), "exp(-t/m)", IHR_LOWER, -1),
    Theorem("reliability", "lower", ("NBUE",), "1 - t/m", NBUE_LOWER, -1),
    Theorem("reliability", "upper", ("IHRA",), "exp(-t w)", IHRA_UPPER, 1),
    Theorem("reliability", "upper", ("NBUE",), "exp(1 - t/m)", NBUE_UPPER, 1),
    Theorem("reliability", "upper", ("DHR",), "exp(-t/m)", DHR_UPPER, -1),
    Theorem("reliability", "upper", ("DHR",), "m/(t e)", DHR_UPPER, 1),
    Theorem("reliability", "upper", ("NWUE",), "m/(m + t)", NWUE_UPPER),
    Theorem("variance", "upper", ("NBUE",), "m^2", VARIANCE_BOUND),
    Theorem("variance", "lower", ("NWUE",), "m^2", VARIANCE_BOUND),
    Theorem("mean", "upper", ("IHR",), "m/ln(2)", MEAN_BOUND),
    Theorem("mean", "upper", ("IHRA",), "m + m/(2 ln(2))", MEAN_BOUND),
    Theorem("mean", "lower", ("DHR",), "m/ln(2)", MEAN_BOUND),
    Theorem("mean", "lower", ("IHRA",), "m/(2 ln(2))", MEAN_BOUND),
)
