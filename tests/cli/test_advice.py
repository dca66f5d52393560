import pytest

from shepherd_gui import api
from tests.assessments import discarding_stock
from tests.support import DATA, HERRING


@pytest.fixture
def project(tmp_path):
    api.save_project(discarding_stock().plain(), tmp_path / "stock.shepherd")
    return tmp_path / "stock.shepherd"


def test_the_function_is_the_command(shepherd, project):
    settings = {"b_lim": 400, "b_trigger": 600, "curves": "ricker,segmented", "from_year": 1985}
    settings |= {"runs": 40, "seed": 3, "interim_catch": 300, "recruits": 2000, "yield": "catch"}
    flags = [part for key, v in settings.items() for part in (f"--{key.replace('_', '-')}", v)]
    options = "--option", "F=0.26", "--option", "catch=150"
    printed = shepherd("advice", project, *flags, *options, "--json").json
    found = api.advice(project, options=[{"F": 0.26}, {"catch": 150}], **settings)
    for key in ("b_pa", "f_peak", "f_p05", "f_msy", "f_msy_low", "f_msy_high", "f_lim", "answer"):
        assert found[key] == printed[key] is not None
    for key in ("curve_shares", "interim", "advised"):
        assert dict(found[key]) == printed[key]
    assert [dict(each) for each in found.options] == printed["options"]
    assert [each["name"] for each in printed["options"][-2:]] == ["F = 0.26", "Catch = 150"]
    assert (printed["b_lim"], printed["b_trigger"], printed["recruits"]) == (400, 600, 2000)
    assert printed["interim"]["catch"] == pytest.approx(300)
    assert printed["basis"]["text"].startswith("Ricker and Segmented · 1985–2008 · catch")


def test_amounts_are_taken_as_they_are_printed(shepherd, project):
    flags = "--runs", "40", "--recruits", "2,000", "--b-lim", "400 t", "--option", "catch=1,5e2"
    printed = shepherd("advice", project, *flags, "--json").json
    assert (printed["recruits"], printed["b_lim"]) == (2000, 400)
    assert printed["options"][-1]["name"] == "Catch = 150"


def test_each_other_basis_is_what_asking_for_it_gives(project):
    others = {each["name"]: each["f_msy"] for each in api.advice(project).other_bases}
    assert others["Ricker alone"] == api.advice(project, curves="ricker").f_msy
    assert others["The last 20 years, from 1989"] == api.advice(project, from_year=1989).f_msy
    assert len(others) == 5


@pytest.mark.parametrize(
    ("flags", "flag", "cause"),
    [
        ("--b-lim 4e6", "--b-lim", "far outside the spawning stocks observed"),
        ("--b-lim 0.4", "--b-lim", "far outside the spawning stocks observed"),
        ("--b-lim 0.4kt", "--b-lim", "not '0.4kt'"),
        ("--b-lim -1", "--b-lim", "must be above 0"),
        ("--b-lim lowets", "--b-lim", "lowest"),
        ("--b-trigger 4e6", "--b-trigger", "far outside the spawning stocks observed"),
        ("--from-year 2003", "--from-year", "too few years: 6 pairs"),
        ("--from-year 2050", "--from-year", "too few years: 0 pairs"),
        ("--rate-years 1900-1905", "--rate-years", "within the years assessed, 1980 to 2009"),
        ("--interim-catch 1e6", "--interim-catch", "larger than the stock"),
        ("--interim-catch 100 --interim-f 0.2", "--interim-f", "with an interim catch"),
        ("--curves rickr", "--curves", 'did you mean "ricker"'),
        ("--curves editor,ricker", "--curves", "cannot be weighed against others"),
        ("--option 0.26", "--option", "F=0.26"),
        ("--option effort=2", "--option", "catch="),
        ("--option F=lots", "--option", "number"),
        ("--option catch=-5", "--option", "at least 0"),
        ("--recruits -1", "--recruits", "at least 0"),
        ("--runs 0", "--runs", "at least 1"),
    ],
)
def test_bad_input_names_its_flag_and_its_cause(shepherd, project, flags, flag, cause):
    result = shepherd("advice", project, *flags.split())
    assert (result.status, result.out) == (2, "")
    assert f"{flag}: " in result.err
    assert cause in result.err


def test_a_stock_without_an_assessment_is_told_what_it_lacks():
    with pytest.raises(api.InputError, match="how much recruitment varies"):
        api.advice({"model": HERRING})
    found = api.advice({"model": {**HERRING, "noise": {}}}, runs=32, b_lim=3e4, interim_f=0.2)
    assert found.f_msy > 0
    assert "need an assessment's numbers at age" in found.answer
    assert "options_unused" in [each["code"] for each in found.cautions]


@pytest.mark.parametrize("flags", [(), ("--bootstrap",), ("--basis",)])
def test_risk_says_when_the_curves_disagree(shepherd, tmp_path, flags):
    stocks = [500 + 10 * i for i in range(20)]
    data = {"stock": stocks, "recruits": [2000 + 150 * (7 * i % 9) for i in range(20)]}
    stock = discarding_stock().changed({("stock_recruit",): data})
    api.save_project(stock.plain(), path := tmp_path / "flat.shepherd")
    found = shepherd("risk", path, "--b-lim", 500, "--json", *flags).json
    assert "curves_disagree" in [each["code"] for each in found["cautions"]]


@pytest.mark.parametrize("command", [["reference"], ["risk", "--b-lim", 400], ["forecast"]])
def test_released_commands_keep_the_catch_and_point_to_the_basis(shepherd, project, command):
    assert "add --basis" in shepherd(*command, project).out
    for flags, measure in (((), "catch"), (("--yield", "landings"), "landings")):
        assert shepherd(*command, project, *flags, "--json").json["yield"] == measure


def test_a_format_3_project_is_answered_as_it_was_saved(shepherd):
    found = shepherd("advice", DATA / "version-3.shepherd", "--json").json
    assert found["basis"]["text"] == (
        "Ricker and Segmented, bent at B_lim · 1985–2009 · landings · F now = mean of 2007–09 · "
        "B_lim 400 t · B_trigger 600 t · advice error cv 0.25, φ 0.3"
    )
    assert (found["interim"]["catch"], found["recruits"]) == pytest.approx((60, 500))
    assert [each["name"] for each in found["options"][-2:]] == ["F = 0.26", "Catch = 15"]
