"""One stock through every page, command, export and the report."""

import csv
import html
import re
from collections import defaultdict

import openpyxl
import pytest

from shepherd_gui import api
from shepherd_gui.engine.task import Task
from shepherd_gui.figures.spec import Guide, Table
from shepherd_gui.files.exports import export_report, export_rows, figure_rows, report_contents
from shepherd_gui.model.page_setup import PageSetup
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.pages import PAGES, page_with_key
from shepherd_gui.studies.report.blocks import text_of
from tests.assessments import discarding_stock

STOCK = discarding_stock().changed(
    {
        ("basis", "b_lim"): 432.1,
        ("advice", "options"): [{"F": 0.26}, {"catch": 1e6}],
        ("view", "points"): 5,
        ("search",): {"range": [1, 4]},
        ("map",): {"points": 3},
    }
)
TITLES = [page.title for page in PAGES["evolution"]]
ON_THE_BASIS = "Yield", "Risk", "Advice", "Forecast", "Sweep"
SHARED_KEYS = "f_msy", "msy", "b_msy", "f_msy_low", "f_msy_high", "f_peak", "f_p05", "f_lim"
SHARED_KEYS += "f_now", "b_lim", "b_pa", "b_trigger", "curve_shares", "basis", "yield", "selection"


@pytest.fixture(scope="module")
def memo():
    return Memo()


@pytest.fixture(scope="module")
def sheets(memo):
    return {page.title: page.study.compute(STOCK, Task(), memo) for page in PAGES["evolution"]}


def by_name(pairs):
    found = defaultdict(list)
    for name, value in pairs:
        found[name].append(value)
    return found


def clashes(named):
    return {name: each for name, each in named.items() if each.count(each[0]) < len(each)}


def test_the_pages_give_one_value_for_each_name(sheets):
    facts = by_name(fact for sheet in sheets.values() for fact in sheet.facts)
    keys = by_name(item for sheet in sheets.values() for item in sheet.summary.items())
    assert clashes(facts) == {}
    assert clashes({key: keys[key] for key in SHARED_KEYS}) == {}
    assert [len(facts[name]) for name in ("F_MSY", "MSY", "B_MSY", "Selection g")] == [4, 4, 4, 3]
    assert min(len(keys[key]) for key in SHARED_KEYS) >= 2
    assert {sheets[title].basis for title in ON_THE_BASIS} == {
        "four curves · 1980–2008 · landings · F now = mean of 2005–09 · B_lim 432.1 t"
    }


def test_the_plots_and_buttons_use_the_same_values(sheets):
    chain = sheets["Advice"].summary
    guides = by_name(
        (layer.label, layer.at)
        for sheet in sheets.values()
        for figure in sheet.figures
        for layer in figure.layers
        if isinstance(layer, Guide) and figure.key != "kobe"
    )
    for name in ("F_MSY", "B_lim", "F now"):
        assert set(guides[name]) == {chain[name.lower().replace(" ", "_")]}
    (button,) = (each for each in sheets["Forecast"].actions if each.label == "Fish at F_MSY")
    (change,) = STOCK.changed(button.changes).forecast.policy
    assert (change.year, change.F) == (1, float(f"{chain['f_msy']:.3g}"))
    last, (path, *_) = STOCK.history, sheets["Yield"].figure("kobe").curves
    fishing = last.mean_fishing(STOCK.model)[-1] / chain["f_msy"]
    assert (path.x[-1], path.y[-1]) == pytest.approx((last.stock[-1] / chain["b_msy"], fishing))
    assert f"in 2009 F was {fishing:.1f} times F_MSY" in sheets["Yield"].headline


@pytest.mark.parametrize("title", ON_THE_BASIS)
def test_each_command_gives_what_its_page_shows(sheets, shepherd, tmp_path, title):
    api.save_project(STOCK.plain(), path := tmp_path / "stock.shepherd")
    command = {"Yield": "reference"}.get(title, title.lower())
    found = shepherd(command, path, "--json", *["--basis"] * (title != "Advice")).json
    sheet = sheets[title]
    assert (found["answer"], found["basis"]["text"]) == (sheet.headline, sheet.basis)
    numbers = {key: value for key, value in sheet.summary.items() if isinstance(value, float)}
    assert {key: found[key] for key in numbers} == numbers
    assert found["cautions"] == sheet.json["cautions"]


def test_the_report_gives_the_same_values(sheets, memo):
    facts = dict(fact for sheet in sheets.values() for fact in sheet.facts)
    blocks = report_contents("Report", [STOCK], TITLES, Task(), memo)
    tables = [b for b in blocks if isinstance(b, Table) and b.headings[0] == "Quantity"]
    assert {row[:2] for table in tables for row in table.rows} == set(facts.items())
    text = " ".join(map(text_of, blocks))
    assert set(re.findall(r"(?<!quilibrium )F_MSY (?:is |\(|= )(\d\.\d+)", text)) == {
        facts["F_MSY"]
    }
    assert "432.1 t (as entered)" in text
    assert "Not computed" not in text


def test_a_written_report_has_the_basis_and_a_typed_b_lim(sheets, memo, tmp_path):
    export_report("Report", [STOCK], path := tmp_path / "r.html", Task(), memo, ["advice"])
    text = html.unescape(re.sub("<[^>]*>", "", path.read_text("utf-8")))
    assert all(part in text for part in ("four curves", "432.1", "Catch options for 2011"))


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_the_options_are_exported_in_full_with_their_basis(sheets, memo, tmp_path, suffix):
    path, sheet = (tmp_path / "options").with_suffix(suffix), sheets["Advice"]
    export_rows(figure_rows([STOCK], "advice", "options", Task(), memo), PageSetup(), path, Task())
    if suffix == ".csv":
        head, *rows = csv.reader(path.read_text("utf-8-sig").splitlines())
    else:
        head, *rows = openpyxl.load_workbook(path).active.values
    assert (*head[1:3], head[-1]) == ("Option", "F", "basis")
    for row, option in zip(rows, sheet.summary["options"], strict=True):
        expected = [option[key] for key in ("F", "catch", "landings", "stock", "stock_next")]
        assert (row[1], row[-1]) == (option["name"], sheet.basis)
        assert [None if v in ("", None) else float(v) for v in row[2:7]] == pytest.approx(expected)


@pytest.mark.parametrize("title", ON_THE_BASIS)
def test_every_page_s_numbers_state_the_basis(sheets, memo, tmp_path, title):
    rows = figure_rows([STOCK], title, None, Task(), memo)
    export_rows(rows, PageSetup(), path := tmp_path / "numbers.csv", Task())
    records = csv.DictReader(path.read_text("utf-8-sig").splitlines())
    assert {record["basis"] for record in records} == {sheets[title].basis}


@pytest.mark.parametrize("stated", [True, False])
def test_a_picture_states_the_basis_unless_told_not_to(stated):
    figure = api.figure(STOCK.plain(), "risk", "risk", basis=stated)
    texts = figure.findobj(lambda artist: hasattr(artist, "get_text"))
    assert any("four curves" in each.get_text() for each in texts) == stated


@pytest.mark.parametrize("key", ["advice", "forecast", "sweep"])
def test_the_threads_do_not_change_the_answer(key):
    one, three = (
        page_with_key(key).study.answer(STOCK, Task(threads=count), Memo()) for count in (1, 3)
    )
    assert repr(one.json) == repr(three.json)
