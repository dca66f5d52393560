"""Catch options, with reference points that the test sets."""

from statistics import geometric_mean

import pytest
from hypothesis import given
from hypothesis import strategies as st

from shepherd_gui.engine.fishery.chain import Chain, Point
from shepherd_gui.engine.task import Task
from shepherd_gui.studies.advice import wording
from shepherd_gui.studies.advice.options import outlook
from shepherd_gui.studies.basis.terms import terms_of
from shepherd_gui.studies.memo import Memo
from tests.assessments import Discarding, discarding_stock
from tests.plain_model import fished_year

POINTS = Chain(Point(0.3), Point(0.5), Point(0.8), 0.3, 0.2, 0.4)


def terms_with(stock=None, b_lim=90, b_trigger=100, **advice):
    changes = {("basis", "b_lim"): b_lim, ("basis", "b_trigger"): b_trigger, ("advice",): advice}
    return terms_of((stock or discarding_stock()).changed(changes), Task(), Memo())


def plainly(truth, numbers, fishing, recruits):
    """An option's figures, and the numbers that it leaves."""
    rates = truth.means()
    by_age = fishing * rates["fishing"] / rates["fishing"][1:4].mean()
    *figures, later = fished_year(rates, numbers, by_age, recruits)
    return (fishing, *figures, fished_year(rates, later, by_age, recruits)[2]), later


@pytest.mark.parametrize("interim", [False, True])
@pytest.mark.parametrize("first_age", [0, 1, 2])
def test_every_option_is_a_plain_loop_s(first_age, interim):
    truth, own = Discarding(first_age, interim), [{"F": 0.26}, {"catch": 15}]
    stock, size = discarding_stock(first_age, interim), truth.stock[-1]
    found = outlook(terms_with(stock, 0.7 * size, 0.9 * size, options=own), POINTS)
    numbers, recruits = truth.tables["numbers"][-1], found.recruits
    # Age 0 of the interim year has no assessed parents, so it is not among the pairs.
    paired = truth.tables["numbers"][first_age : -1 if interim and not first_age else None, 0]
    assert recruits == pytest.approx(geometric_mean(paired[:-2]))
    if not interim:
        last = truth.means(2009, 2009)
        numbers = fished_year(last, numbers, last["fishing"], recruits)[3]
    expected, numbers = plainly(truth, numbers, truth.means()["fishing"][1:4].mean(), recruits)
    assert (found.year, found.interim) == (2011, pytest.approx(expected))
    named = {option.name: option.outcome for option in found.options}
    for outcome in named.values():
        assert outcome == pytest.approx(plainly(truth, numbers, outcome.F, recruits)[0])
    rates = "F_MSY", "F_MSY lower", "F_MSY upper", "No fishing", "F_p05", "F_lim", "F = 0.26"
    assert [named[name].F for name in rates] == [0.3, 0.2, 0.4, 0, 0.5, 0.8, 0.26]
    catches = "Catch of 2010 − 15 %", "Catch of 2010 + 15 %", "Catch = 15"
    assert [named[name].catch for name in catches] == pytest.approx(
        [0.85 * expected[1], 1.15 * expected[1], 15]
    )
    stocks = [named[f"Stock of 2012 at {name}"] for name in ("B_lim", "B_pa", "B_trigger")]
    assert [each.stock_next for each in stocks] == pytest.approx(
        [0.7 * size, 0.7 * size * 1.38957, 0.9 * size], rel=1e-4
    )
    assert list(named)[-2:] == ["F = 0.26", "Catch = 15"]


@given(st.floats(0, 2), st.floats(0, 5000))
def test_an_interim_catch_and_its_f_give_the_same_advice(fishing, recruits):
    by_f = outlook(terms_with(interim_f=fishing, recruits=recruits), POINTS)
    by_catch = outlook(terms_with(interim_catch=by_f.interim.catch, recruits=recruits), POINTS)
    assert (by_f.interim.F, by_f.recruits) == (fishing, recruits)
    assert by_catch.advised == pytest.approx(by_f.advised, abs=1e-6)


def test_each_ruling_of_the_advice_rule():
    def ruled(b_lim, b_trigger):
        terms = terms_with(b_lim=b_lim, b_trigger=b_trigger)
        found = outlook(terms, POINTS)
        return found.advised, wording.headline(terms, POINTS, found)

    full, words = ruled(40, 60)
    assert full.F == pytest.approx(0.3)
    assert "(F_MSY), limited by yield" in words
    assert ruled(40, 0)[0] == pytest.approx(full)
    cut, words = ruled(40, 2 * full.stock)
    assert cut.F == pytest.approx(0.3 * cut.stock / (2 * full.stock))
    assert "below B_trigger" in words
    rebuilding, words = ruled(1.1 * full.stock_next, 60)
    assert rebuilding.stock_next == pytest.approx(1.1 * full.stock_next)
    assert "would leave the stock below its safe limit (B_lim) in 2012" in words
    closed, words = ruled(3 * full.stock_next, 60)
    assert (closed.F, closed.catch) == (0, 0)
    assert "for 2011 is zero" in words


def test_an_option_that_cannot_be_reached_says_why():
    terms = terms_with(b_trigger=2000, options=[{"catch": 1e6}])
    found = outlook(terms, Chain(Point(None, "rising"), Point(None, "never"), Point(0.8)))
    reasons = {option.name: option.reason for option in found.options if option.outcome is None}
    assert "no F_MSY" in reasons["Advice rule"]
    assert "yield does not fall" in reasons["F_MSY upper"]
    assert "risk stays under 5 %" in reasons["F_p05"]
    assert "even with no fishing" in reasons["Stock of 2012 at B_trigger"]
    assert "larger than the stock" in reasons["Catch = 1,000,000"]
    assert "unreachable" in [caution.code for caution in wording.cautions(terms, found)]
    assert wording.outlook_json(found)["options"][-1]["F"] is None
