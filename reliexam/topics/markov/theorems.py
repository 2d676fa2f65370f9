"""The definitions and theorems that Markov working cites."""

from reliexam.derivation import rule

MARKOV = rule("markov_property", "the Markov property", "Markov")
CHAPMAN_KOLMOGOROV = rule("chapman_kolmogorov", "the Chapman–Kolmogorov equations", "C–K")
ENTRIES = rule("markov_entries", "the entries of the matrix put in")
MATRIX_PRODUCT = rule("matrix_product", "matrix multiplication")
BALANCE = rule("balance_equations", "balance equation of the steady state")
BIRTH_DEATH = rule("birth_death", "the flows between neighbours balance in a birth–death model")
NORMALISATION = rule("normalisation", "the probabilities sum to 1")
FIRST_STEP = rule("first_step_analysis", "conditioning on the first step")
ELIMINATION = rule("elimination", "one equation put into another")
CRAMER = rule("cramers_rule", "Cramer's rule", "Cramer")
FORWARD = rule("kolmogorov_forward", "Kolmogorov's forward equations")
TRANSFORM = rule("laplace_transform", "Laplace transform")
PARTIAL_FRACTIONS = rule("partial_fractions", "partial fractions")
INVERSION = rule("inverse_laplace_transform", "inverse Laplace transform, term by term")
CLASSES = rule("communicating_classes", "communicating classes of a finite model")
GENERATOR = rule("generator", "definition of the generator")

TRANSPOSED = "The matrix was read with its rows as columns: a row holds the moves from its state."
