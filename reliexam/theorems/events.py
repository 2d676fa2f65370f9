"""The rules for the probability of an event."""

from reliexam.derivation import rule

COMPLEMENT = rule("complement", "probability of the complement")
INDEPENDENCE = rule("independence", "independence", "indep.")
CONDITIONAL_PROBABILITY = rule("conditional_probability", "definition of conditional probability")
TOTAL_PROBABILITY = rule("total_probability", "law of total probability", "total prob.")
MULTIPLICATION = rule("multiplication_rule", "multiplication rule of probability")
INCLUSION_EXCLUSION = rule("inclusion_exclusion", "inclusion-exclusion", "incl.-excl.")
NESTED_EVENTS = rule("nested_events", "one event lies inside the other")
