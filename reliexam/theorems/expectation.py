"""The rules for means and variances."""

from reliexam.derivation import rule

EXPECTATION = rule("expectation", "definition of the expected value")
TOTAL_EXPECTATION = rule("total_expectation", "law of total expectation", "total exp.")
MEAN_AS_INTEGRAL = rule(
    "mean_as_integral", "the mean of a lifetime is the area under its reliability function"
)
SECOND_MOMENT = rule("second_moment", "the second moment of a lifetime is twice the integral of t R(t)")
VARIANCE = rule("variance", "the variance is the second moment less the square of the mean")
SUM_VARIANCE = rule("variance_of_sum", "variances of independent lifetimes add up", "indep.")
