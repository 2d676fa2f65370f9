"""Rules: the reasons that license a step."""

from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Rule:
    """`reason` is given in words; `over` is the few characters of prose set over the relation sign.

    Code tells rules apart by `key`, which never changes; a spec's `references` gives it the course's label.
    """

    key: str
    reason: str
    over: str = ""

    def marked(self, over: str) -> "Rule":
        """The same rule, with this step's particulars over the sign."""
        return replace(self, over=over)

    def worded(self, reason: str, over: str = "") -> "Rule":
        """The same rule, in words that suit this step."""
        return Rule(self.key, reason, over)


RULES: dict[str, Rule] = {}


def rule(key: str, reason: str, over: str = "") -> Rule:
    """Declare, at module level, a definition, a theorem or a move."""
    declared = Rule(key, reason, over)
    if RULES.setdefault(key, declared) != declared:
        raise ValueError(f"two different rules are called {key}")
    return declared


DEFINITION = rule("definition", "definition")
ALGEBRA = rule("algebra", "algebra")
ARITHMETIC = rule("arithmetic", "arithmetic")
SUBSTITUTION = rule("substitution", "the given values put in")
TABLE = rule("table", "read from a table", "table")
NUMERICAL = rule("numerical", "numerical evaluation")
EARLIER_RESULT = rule("earlier_result", "an earlier result")
SEVERAL_MOVES = rule("several_moves", "several moves, made side by side")
COMPARISON = rule("comparison", "comparison of the two sides")
BY_TRIAL = rule("first_change", "the first change among the values tried")
