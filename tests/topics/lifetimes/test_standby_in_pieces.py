import pytest
from scipy import integrate, stats

UNITS = {
    "uniform(low=0, high=2)": stats.uniform(0, 2),
    "uniform(low=1, high=4)": stats.uniform(1, 3),
    "exponential(rate=0.5)": stats.expon(scale=2),
    "exponential(rate=1, location=0.5)": stats.expon(0.5),
}
NAMES = list(UNITS)


@pytest.mark.slow
@pytest.mark.parametrize(("first", "second"), [(0, 0), (0, 1), (1, 2), (2, 1), (3, 3), (3, 0)])
@pytest.mark.parametrize("switch", [1, 0.9])
def test_the_closed_form_agrees_with_quadrature(answers, first, second, switch):
    unit, spare, times = UNITS[NAMES[first]], UNITS[NAMES[second]], [0.7, 1.6, 2.4, 3.5, 5.2]
    law = f"standby([{NAMES[first]}, {NAMES[second]}], switch={switch})"
    found = answers(
        given={"T": {"type": "lifetime", "distribution": law}},
        find={"R": "reliability_function(T)", **{f"r{i}": f"R({t})" for i, t in enumerate(times)}},
    )
    assert "integral" not in found["R"]
    for i, t in enumerate(times):
        corners = [c for c in (*unit.support(), *(t - end for end in spare.support())) if 0 < c < t]
        later = integrate.quad(lambda u, t=t: unit.pdf(u) * spare.sf(t - u), 0, t, points=corners)[0]
        assert found[f"r{i}"] == pytest.approx(unit.sf(t) + switch * later, abs=1e-9)
