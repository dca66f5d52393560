"""An answer is one sentence, up to four facts and a line of cautions."""

import ast
import re
from pathlib import Path

import pytest

import shepherd_gui
from shepherd_gui.engine.sweeps.outcome_map import FATES
from shepherd_gui.engine.task import Task
from shepherd_gui.figures.evolution.sweep import FATE_CATEGORIES
from shepherd_gui.files.examples import EXAMPLES, load_example
from shepherd_gui.files.exports import figure_rows
from shepherd_gui.model.problems import InputError
from shepherd_gui.studies.evolution.outcome_map import OUTCOME_WORDS
from shepherd_gui.studies.meanings import CAUTION_NAMES, caution_name
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.pages import PAGES, page_with_key
from tests.support import ONE_AGE, SARDINE, THREE_AGES, scenario

COARSE = {
    ("map", "points"): 3,
    ("sweep", "points"): 3,
    ("view", "points"): 5,
    ("risk", "runs"): 100,
    ("forecast", "runs"): 20,
    ("compete", "years"): 2000,
}
NO_LIFE_TABLE = {
    "stock": [10, 20, 30, 40, 50, 60, 70, 80, 90, 100],
    "recruits": [19, 27, 45, 41, 58, 49, 66, 57, 61, 70],
}
ODD_STOCKS = {
    "extinct": scenario({**ONE_AGE, "r": 0.5}),
    "neutral": scenario({**ONE_AGE, "r": 2}, search={"start": 1}),
    "runaway": scenario({**THREE_AGES, "r": 1.9}),
    "no strategy": scenario({**SARDINE, "recruitment": "ricker"}),
    "no life table": scenario({**ONE_AGE, "K": 50}, stock_recruit=NO_LIFE_TABLE),
}


def words(text):
    return len([each for each in text.split() if re.search(r"\w", each)])


def check_brevity(sheet):
    headline, facts = sheet.headline, " ".join(map(" ".join, sheet.key_facts))
    cautions = " ".join({caution_name(caution.code) for caution in sheet.cautions})
    assert headline.endswith(".") and not re.search(r"[.?!] ", headline), headline
    assert words(headline) <= 33, headline
    assert words(f"{headline} {facts} {cautions}") <= 65, (headline, facts, cautions)
    assert len(facts) <= 125, facts
    assert all(len(value) <= 22 for _, value in sheet.key_facts), facts
    assert not sheet.main or not sheet.figures or sheet.figure(sheet.main)


def sheets_of(stock, skipped=()):
    if stock.kind == "evolution":
        stock = stock.changed(COARSE)
    memo = Memo()
    for page in PAGES[stock.kind]:
        if stock.kind == "commons":  # its words do not depend on its slow maps
            yield page.study.answer(stock, Task(), memo)
        elif page.key not in skipped:
            sheet = page.study.compute(stock, Task(), memo)
            assert sheet.figures or sheet.actions, sheet.headline
            yield sheet


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_page_of_every_example_is_brief(name):
    for index, stock in enumerate(load_example(name).scenarios):
        # Sweeps are slow, and an example's scenarios share theirs but for a parameter.
        for sheet in sheets_of(stock, ("sweep", "outcome_map", "compete") * bool(index)):
            check_brevity(sheet)


@pytest.mark.parametrize("name", ODD_STOCKS)
def test_odd_cases_are_brief_too(name):
    for sheet in sheets_of(ODD_STOCKS[name]):
        check_brevity(sheet)


def test_the_first_screen_has_words_before_the_acronym_and_the_pip_large():
    stock, shown = load_example("sardine").scenarios[0], []
    task = Task(on_partial=shown.append)
    sheet = page_with_key("strategy").study.compute(stock, task, Memo())
    assert re.search(r"no rival can invade .*\(an ESNIS\)\.$", sheet.headline)
    assert dict(sheet.key_facts)["Stock numbers"] == "repeat every 2 years"
    assert shown
    assert {each.main for each in (*shown, sheet)} == {"pip"}


@pytest.mark.parametrize(
    ("stock", "title", "need"),
    [
        *((scenario(SARDINE), title, "recruitment varies") for title in ("Risk", "Advice")),
        (scenario(SARDINE), "Fit", "stock-recruit data"),
        (ODD_STOCKS["runaway"], "Forecast", "present strategy"),
        *((ODD_STOCKS["no life table"], t, "life table") for t in ("Yield", "Risk", "Advice")),
    ],
)
def test_an_empty_page_says_what_it_needs_and_is_not_exported(stock, title, need):
    study = next(page for page in PAGES["evolution"] if page.title == title).study
    stock = stock.changed(COARSE)
    sheet = study.compute(stock, Task(), Memo())
    assert (need in sheet.headline, sheet.figures) == (True, ())
    assert sheet.actions
    for action in sheet.actions:
        if action.changes:
            assert study.compute(stock.changed(action.changes), Task(), Memo()).figures
        else:
            assert action.command or page_with_key(action.page)
    with pytest.raises(InputError, match=f"nothing to draw: .*{need}"):
        figure_rows([stock], title, None, Task(), Memo())


def test_every_caution_has_a_short_name():
    codes = {
        node.args[0].value
        for path in Path(shepherd_gui.__file__).parent.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(node, ast.Call)
        and getattr(node.func, "id", getattr(node.func, "attr", "")) in ("Caution", "doubt")
        and node.args
        and isinstance(node.args[0], ast.Constant)
    }
    codes |= {f"{check}_mismatch" for check in ("stock", "fbar", "catch", "cohorts")}
    assert codes == set(CAUTION_NAMES)
    assert all(2 <= words(name) <= 5 for name in CAUTION_NAMES.values())
    assert caution_name("not_yet_known") == "not yet known"


def test_every_outcome_of_the_map_has_words():
    assert tuple(OUTCOME_WORDS) == FATES
    assert len({category.label for category in FATE_CATEGORIES}) == len(FATES)
