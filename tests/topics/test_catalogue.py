import pytest

import reliexam
from reliexam.derivation import Result, Work, rules
from reliexam.derivation.arguments import Positive
from reliexam.formula import form
from reliexam.topics.catalogue import query


def test_a_query_outside_the_package_is_found_and_listed(registers_restored, answers):
    @query
    def doubled(work: Work, /, *, x: Positive) -> Result:
        """Twice a number."""
        return work.conclude(work.chain("y").equals(form("2 × x", x=x), rules.DEFINITION))

    assert answers(find={"y": "doubled(x=21)"}) == {"y": 42}
    assert [entry["name"] for entry in reliexam.queries("twice a number")] == ["doubled"]


def test_a_query_that_no_spec_could_call_is_refused(registers_restored):
    def Doubled(work: Work, /) -> None: ...

    with pytest.raises(ValueError, match="lower case"):
        query(Doubled)
