import math

import pytest

from shepherd_gui.model.problems import InputError
from tests.support import KUDU, THREE_AGES, scenario


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"survival": [0.6, 1.2]}, "model.survival[1]: must be at most 1, not 1.2"),
        ({"fecundity": [1, -2, 4]}, "model.fecundity[1]: must be at least 0, not -2"),
        ({"r": math.nan}, "model.r: must be a finite number"),
        ({"K": math.inf}, "model.K: must be a finite number"),
        ({"r": "1.65"}, "model.r: must be a number, not '1.65'"),
        ({"r": True}, "model.r: must be a number"),
        (
            {"survival": [0.6]},
            "model.survival: has 1 values, but the 3 age classes in fecundity need 2",
        ),
        ({"fishing": {"selectivity": [1]}}, "model.fishing.selectivity: has 1 values"),
        ({"fecundity": [0, 0, 0]}, "model.fecundity: no births"),
        ({"fecundity": [0, 0, 4], "survival": [0.6, 0]}, "model.survival[1]: no births"),
        ({"forcing": {"amplitude": 1.65}}, "model.forcing.amplitude: 1.65 takes r = 1.65 to 0"),
        ({"fecundty": [1]}, 'model.fecundty: unknown key; did you mean "fecundity"?'),
        ({"fishing": {"f": 1}}, 'model.fishing.f: unknown key; did you mean "F"?'),
        ({"fecundity": [1] * 201}, "model.fecundity: has 201 values; the limit is 200 classes"),
        ({"plus_group_survival": 1}, "model.plus_group_survival: must be below 1"),
        ({"structure": "stage"}, "model.duration: is required for stages"),
        ({**KUDU, "duration": [1, 1, 0, 8]}, "model.duration[2]: must be at least 1"),
    ],
)
def test_bad_model_names_field_and_cause(changes, message):
    with pytest.raises(InputError) as error:
        scenario({**THREE_AGES, **changes})
    assert message in str(error.value)


@pytest.mark.parametrize(
    ("search", "message"),
    [
        ({"range": [9, 3]}, "search.range: must run from low to high"),
        ({"start": 200}, "search.start: 200 lies outside"),
    ],
)
def test_bad_search(search, message):
    with pytest.raises(InputError, match=message):
        scenario(THREE_AGES, search=search)


def test_default_start_moves_into_the_range():
    assert scenario(THREE_AGES, search={"range": [1, 6]}).search.start == 6


def test_editing_the_model_lets_go_of_zoom_and_resident():
    zoomed = scenario(THREE_AGES, view={"range": [7, 9], "resident": 8, "pip": "mutual"})
    assert zoomed.edited({("name",): "x"}).view == zoomed.view
    view = zoomed.edited({("model", "r"): 1.5}).view
    assert (view.range, view.resident, view.pip) == (None, None, "mutual")


def test_a_problem_has_a_path_for_files_and_words_for_the_window():
    with pytest.raises(InputError) as caught:
        scenario({**THREE_AGES, "noise": {"sigma": -1}}, basis={"b_lim": 0})
    assert str(caught.value).startswith("model.noise.sigma: must be at least 0")
    assert caught.value.in_words.splitlines() == [
        "Noise, σ: must be at least 0, not -1",
        "B_lim: must be above 0, not 0",
    ]
