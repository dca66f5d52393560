"""The Overview page quotes the other pages, whatever data the stock has."""

import numpy as np
import pytest

from shepherd_gui.engine.task import Task
from shepherd_gui.figures.spec import Guide
from shepherd_gui.figures.stock.history import Lines
from shepherd_gui.files.examples import load_example
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.overview import status
from shepherd_gui.studies.pages import PAGES, page_with_key
from shepherd_gui.studies.sheet import Edit, Gesture
from tests.assessments import discarding_stock
from tests.support import KUDU, ONE_AGE, SARDINE, scenario

OVERVIEW = page_with_key("overview")
STOCK = discarding_stock().changed({("basis", "b_lim"): 432.1, ("search",): {"range": [1, 4]}})
PAIRS = STOCK.stock_recruit.plain()
MEMO = Memo()


def sheet_of(stock, key="overview"):
    return page_with_key(key).study.answer(stock, Task(), MEMO)


def lines_of(figure):
    return {layer.label: layer.at for layer in figure.layers if isinstance(layer, Guide)}


def curves_of(figure):
    return {curve.label: curve for curve in figure.curves}


def test_every_number_and_caution_is_another_page_s():
    sheet = sheet_of(STOCK)
    advice, strategy, fishery = (sheet_of(STOCK, k) for k in ("advice", "strategy", "reference"))
    theirs, ours = dict(advice.facts + strategy.facts + fishery.facts), dict(sheet.facts)
    shared = ours.keys() & theirs.keys()
    assert shared >= {"F_MSY", "F_lim", "B_lim", "B_trigger", "Advised catch, 2011", "Selection g"}
    assert {name: ours[name] for name in shared} == {name: theirs[name] for name in shared}
    assert sheet.summary["advised"] == advice.summary["advised"]
    assert sheet.summary["selection"] == strategy.summary["selection"]
    assert set(sheet.cautions) == {*advice.cautions, *strategy.cautions, *fishery.cautions}
    assert len(set(sheet.cautions)) == len(sheet.cautions)
    assert sheet.basis == advice.basis


def test_the_direction_of_selection_is_strategy_s_and_says_how_sure_it_is():
    light = STOCK.changed({("model", "fishing", "F"): 0.1})
    typed = light.changed({("model", "strategy"): 5.0})
    for stock, doubt in ((light, " (90 %)"), (typed, " (untested)")):
        direction = sheet_of(stock, "strategy").summary["selection"]["direction"]
        assert sheet_of(stock).key_facts[3] == ("Direction of selection", direction + doubt)
    assert sheet_of(STOCK, "strategy").summary["selection"]["direction"] is None
    assert sheet_of(STOCK).key_facts[3][1] == "none: model collapses"


def test_the_status_says_when_b_lim_is_only_suggested():
    assert "the suggested B_lim" in sheet_of(discarding_stock()).headline
    assert "suggested" not in sheet_of(STOCK).headline


def test_the_standard_graphs_have_the_history_and_the_basis_s_lines():
    sheet, chain, history = sheet_of(STOCK), sheet_of(STOCK, "advice").summary, STOCK.history
    catch, recruits, fishing, stock = sheet.figures
    assert sheet.main == stock.key
    assert lines_of(fishing) == {"F_MSY": chain["f_msy"], "F_lim": chain["f_lim"]}
    assert lines_of(stock) == {"B_lim": 432.1, "B_trigger = B_pa": chain["b_pa"]}
    drawn = curves_of(catch) | curves_of(recruits) | curves_of(fishing) | curves_of(stock)
    for name in ("catch", "landings", "recruits"):
        assert drawn[name].y.tolist() == list(getattr(history, name))
    assert drawn["assessed"].y.tolist() == list(history.stock)
    assert drawn["F"].y.tolist() == list(history.mean_fishing(STOCK.model))
    mark = drawn["advised, 2011"]
    assert (mark.x.tolist(), mark.y.tolist()) == ([2011], [chain["advised"]["catch"]])
    assert len({figure.x.limits for figure in sheet.figures}) == 1
    ratio = history.mean_fishing(STOCK.model)[-1] / chain["f_msy"]
    assert sheet.key_facts[0] == ("F in 2009", f"{ratio:.1f} times F_MSY")


def test_a_trigger_of_its_own_is_drawn_beside_b_pa():
    lines = lines_of(sheet_of(STOCK.changed({("basis", "b_trigger"): 700})).figure("stock"))
    assert lines == {"B_lim": 432.1, "B_pa": pytest.approx(432.1 * np.exp(0.329)), "B_trigger": 700}


@pytest.mark.parametrize(
    ("fishing", "stock", "words", "facts"),
    [
        (0.1, 300, "below F_MSY, and|above B_trigger.", ("50 % of F_MSY", "1.5 times B_trigger")),
        (0.2, 150, "at about F_MSY|above B_lim but below", ("about F_MSY", "75 % of B_trigger")),
        (0.6, 50, "above F_MSY and F_lim|below B_lim.", ("3 times F_MSY", "50 % of B_lim")),
    ],
)
def test_the_status_names_the_lines_on_either_side(fishing, stock, words, facts):
    lines = Lines(0.2, 0.5, 100, 140, 200)
    fishing, stock = status.Latest(2015, fishing), status.Latest(2016, stock)
    first, second = words.split("|")
    headline = status.headline(fishing, stock, lines, "t")
    assert f"in 2015 was {first}" in headline and f"in 2016 was {second}" in headline
    assert len(headline.split()) <= 30
    assert (status.fishing_fact(fishing, lines), status.stock_fact(stock, lines, "t")) == facts


def test_the_graphs_come_first_and_keep_their_lines_through_an_edit():
    memo, seen = Memo(), []
    stock = STOCK.changed({("risk", "runs"): 300})
    OVERVIEW.study.compute(stock, Task(on_partial=seen.append), memo)
    bare, rough = seen
    assert [len(figure.curves[0].x) for figure in bare.figures] == [30] * 4
    assert lines_of(bare.figure("fishing")) == {}
    assert "F_MSY" in lines_of(rough.figure("fishing"))
    seen.clear()
    edited = stock.changed({("model", "survival", 0): 0.45})
    OVERVIEW.study.compute(edited, Task(on_partial=seen.append), memo)
    assert ["F_MSY" in lines_of(each.figure("fishing")) for each in seen] == [True]


def test_a_point_that_does_not_exist_is_said_not_to():
    sheet = sheet_of(STOCK.changed({("basis", "b_lim"): 5 * max(STOCK.history.stock)}))
    assert "no F_MSY" in sheet.headline and "below B_lim" in sheet.headline
    assert "F_MSY" not in lines_of(sheet.figure("fishing"))
    assert "is above the plot" in sheet.figure("stock").caption
    assert dict(sheet.facts)["Advised catch, 2011"] == "0 t"
    assert any("even with no fishing" in note for note in sheet.notes)


@pytest.mark.parametrize(
    ("changes", "cause", "has_f_msy"),
    [
        ({("advice", "interim_catch"): 1e9}, "larger than the stock can give", True),
        ({("basis", "b_lim"): 1e9}, "check its unit", False),
    ],
)
def test_a_part_that_is_refused_leaves_the_rest(changes, cause, has_f_msy):
    sheet = sheet_of(STOCK.changed(changes))
    facts = dict(sheet.facts)
    assert [cause in c.text for c in sheet.cautions if c.code == "not_computed"] == [True]
    assert (facts["Advised catch"], "F_MSY" in facts) == ("not computed", has_f_msy)
    assert facts["Selection g"] == dict(sheet_of(STOCK).facts)["Selection g"]
    assert not any(figure.message for figure in sheet.figures)


def test_a_history_that_does_not_vary_is_judged_at_equilibrium():
    stock = STOCK.changed({(key,): None for key in ("stock_recruit", "fitted_noise", "basis")})
    sheet = sheet_of(stock)
    assert lines_of(sheet.figure("fishing")) == {
        "F_MSY": sheet_of(stock, "reference").summary["f_msy"]
    }
    assert dict(sheet.facts)["Advised catch"] == "none"
    assert any("how recruitment varies" in note for note in sheet.notes)


def test_a_series_that_is_missing_says_so():
    blank = {("history", "catch"): [None] * 30, ("history", "landings"): None}
    assert "gives none" in sheet_of(STOCK.changed(blank)).figure("catch").message


def test_a_life_table_shows_what_yield_and_strategy_find():
    kudu = scenario(KUDU)
    sheet, strategy, fishery = (sheet_of(kudu, k) for k in ("overview", "strategy", "reference"))
    ours, theirs = dict(sheet.facts), dict(strategy.facts + fishery.facts)
    for name in ("F_MSY", "F_crash", "MSY", "Lifetime output R0"):
        assert ours[name] == theirs[name]
    assert ours["End of evolution"] == f"w = {theirs['Evolved strategy w']}"
    assert f"beyond F = {theirs['F_crash']}" in sheet.headline
    assert sheet.figure("yield").curves[0].y.max() == pytest.approx(fishery.summary["msy"], 1e-3)
    r0 = sheet.figure("r0").curves[0]
    assert np.interp(fishery.summary["f_crash"], r0.x, r0.y) == pytest.approx(1)


def test_pairs_alone_quote_the_fit_and_claim_no_fishing():
    stock = scenario(ONE_AGE, stock_recruit=PAIRS, basis={})
    sheet, fit = sheet_of(stock), dict(sheet_of(stock, "fits").facts)
    facts = dict(sheet.facts)
    assert all(facts[name] == fit[name] for name in ("Best curve", "Plausible curves"))
    assert "F_MSY" not in facts and "no_life_table" in {c.code for c in sheet.cautions}
    assert sheet.figure("stock").curves[0].y.tolist() == PAIRS["stock"]


def test_two_pairs_for_a_year_make_neither_a_line_nor_a_status():
    twice = PAIRS | {"years": [1980 + i // 2 for i in range(1, len(PAIRS["stock"]) + 1)]}
    sheet = sheet_of(scenario(ONE_AGE, stock_recruit=twice, basis={}))
    assert sheet.figure("stock").curves[0].dash == "none"
    assert not any(name.startswith("Stock in") for name, _ in sheet.facts)


EVERY_SORT = {
    "assessed": STOCK,
    "herring": load_example("herring").scenarios[0].changed({("risk", "runs"): 64}),
    "history without a life table": scenario(
        ONE_AGE, stock_recruit=PAIRS, history=STOCK.history.plain(), basis={}
    ),
    "pairs without years": scenario(ONE_AGE, stock_recruit=PAIRS | {"years": None}),
    "pairs and a life table": STOCK.changed({("history",): None, ("basis",): {}}),
    "sardine": scenario(SARDINE),
    "stated strategy": scenario(KUDU | {"strategy": 3}),
    "overfished": scenario(KUDU | {"fishing": {"F": 1}}),
    "not viable": scenario(ONE_AGE | {"r": 0.5}),
    "no end point": scenario(ONE_AGE | {"r": 3}),
    **{
        curve: scenario(SARDINE | {"recruitment": curve})
        for curve in ("ricker", "cushing", "exponential")
    },
}


@pytest.mark.parametrize("stock", EVERY_SORT.values(), ids=EVERY_SORT)
def test_any_stock_gets_one_sentence_and_parts_that_lead_somewhere(stock):
    sheet, keys = sheet_of(stock), {page.key for page in PAGES["evolution"]}
    assert len(sheet.headline.split()) <= 30 and ". " not in sheet.headline
    assert 2 <= len(sheet.key_facts) <= 4
    assert all(len(value) <= 22 and value != "…" for _, value in sheet.key_facts)
    assert not sheet.figure(sheet.main).message
    assert sheet.links.keys() == {*dict(sheet.facts), *(figure.key for figure in sheet.figures)}
    assert set(sheet.links.values()) <= keys - {"overview"}
    assert OVERVIEW.react(stock, sheet, Gesture("click", sheet.main)) == Edit(
        {}, page=sheet.links[sheet.main]
    )
    assert OVERVIEW.react(stock, sheet, Gesture("zoom", sheet.main)) is None
    if stock.history is None:
        assert [action.command for action in sheet.actions] == ["import"]
