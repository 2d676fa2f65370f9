import pytest

from reliexam.solver.export import solution_data


@pytest.mark.parametrize(
    "name", ["memoryless", "mean_as_integral", "reliability_from_hazard", "minimum_of_exponentials"]
)
def test_a_lifetime_proof_is_checked_after_its_opening_definitions(solved, name):
    data = solution_data(solved(find={"result": f"proof({name})"}))
    checks = [step["checked"] for step in data["steps"]]
    assert data["answers"] == {"result": None}
    assert len(checks) >= 4
    assert "definition" not in checks[2:]


def test_an_unknown_proof_is_refused_with_the_nearest_name(refusal):
    assert "did you mean 'memoryless'" in refusal(find={"result": "proof(memoriless)"})
