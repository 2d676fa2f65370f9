"""What is known of the named laws, and how they are related."""

from reliexam.derivation import rule

NAMED_LAW = rule("named_law", "formula of the named law")
QUANTILE = rule("quantile", "definition of a quantile")
CHI_SQUARE = rule("gamma_chi_square", "twice the rate times a gamma variable is chi-square")
MEMORYLESS = rule("memoryless", "the exponential law has no memory", "memoryless")
NORMAL_DIFFERENCE = rule("normal_difference", "a difference of independent normal variables is normal")
