"""From an assessment's files to reference points."""

import numpy as np
import pytest

from shepherd_gui.files.project import load_project
from tests import plain_model
from tests.assessments import CURVE, Assessment, csv_text


@pytest.fixture
def imported(shepherd, tmp_path):
    def run(source, *flags):
        return shepherd("import", source, "--out", tmp_path / "p.shepherd", "--json", *flags)

    return run


@pytest.mark.parametrize(
    ("layout", "first_age"),
    [
        ("lowestoft", 0),
        ("lowestoft", 1),
        ("csv", 3),
        ("transposed", 0),
        ("long", 2),
        ("workbook", 1),
    ],
)
def test_any_layout_and_first_age_gives_the_true_reference_points(
    shepherd, imported, tmp_path, layout, first_age
):
    truth = Assessment(first_age)
    truth.tables["numbers"][:first_age, 0] = (
        np.nan if layout != "workbook" else truth.tables["numbers"][0, 0]
    )
    result = imported(truth.write(tmp_path / "stock", layout)).json
    model = result["model"]
    assert (model["r"], model["K"], model["strategy"]) == pytest.approx(
        tuple(CURVE.values()), rel=1e-6
    )
    assert model["fishing"]["ages"] == [first_age + 1, first_age + 3]
    assert result["history"]["stock"] == pytest.approx(truth.stock)
    assert result["history"]["numbers"] == pytest.approx(truth.tables["numbers"][-1])
    found = shepherd("reference", tmp_path / "p.shepherd", "--spr", 35, "--json").json
    assert found["f_now"] == pytest.approx(truth.model()["fishing"]["F"])
    assert (found["msy"], found["b_msy"]) == pytest.approx(
        plain_model.equilibrium(truth.model(), found["f_msy"]), rel=1e-5
    )
    assert found["msy"] > max(
        plain_model.equilibrium(truth.model(), found["f_msy"] * k)[0] for k in (0.99, 1.01)
    )
    assert list(found["f_spr"]) == ["30", "35", "40"]


def test_tables_of_different_extents_and_an_incomplete_last_year(imported, tmp_path):
    truth = Assessment()
    whole = truth.tables["fishing"]
    truth.tables["fishing"] = whole[:-1]
    truth.tables["mortality"] = truth.tables["mortality"][:, :4]
    truth.tables["weight"] = np.column_stack([truth.tables["weight"], np.full(30, 1.2)])
    result = imported(truth.write(tmp_path / "stock"), "--fbar", "3-3").json
    assert result["model"]["fishing"]["F"] == pytest.approx(whole[-6:-1, 2].mean())
    assert result["model"]["weight"][-1] == 0.9
    assert result["model"]["plus_group_survival"] == pytest.approx(np.exp(-0.2))
    assert result["history"]["numbers_year"] == 2009
    assert "natmor.txt ends at age 4" in " ".join(result["warnings"])


def test_without_a_summary_f_is_that_of_the_most_fished_age(shepherd, imported, tmp_path):
    truth = Assessment()
    (truth.write(tmp_path / "stock") / "summary.csv").unlink()
    model = imported(tmp_path / "stock").json["model"]
    assert model["fishing"]["F"] == pytest.approx(max(truth.recent("fishing")))
    assert model["units"] == {"biomass": "t", "numbers": "thousands"}
    assert "most fished age" in shepherd("reference", tmp_path / "p.shepherd").out


def test_a_missing_table_is_named_and_nothing_is_saved(shepherd, imported, tmp_path):
    folder = Assessment().write(tmp_path / "stock")
    (folder / "matprop.txt").unlink()
    refused = imported(folder)
    assert refused.status == 2
    assert "No table gives maturity. What would serve:" in refused.err
    assert not (tmp_path / "p.shepherd").exists()
    assert imported(folder, "--partial").json["cautions"][0]["code"] == "placeholder"
    assert "placeholder" in shepherd("run", tmp_path / "p.shepherd").out


def test_two_candidates_get_a_question_or_a_stated_choice(imported, tmp_path):
    truth = Assessment()
    folder = truth.write(tmp_path / "stock")
    (folder / "survey.dat").write_text("anything")
    (folder / "run.R").write_text("plot(1)")
    truth.tables["mortality"] *= 1.1
    (folder / "natmor_old.txt").write_text(truth.lowestoft("mortality"))
    result = imported(folder).json
    assert "natmor.txt was chosen over natmor_old.txt" in " ".join(result["warnings"])
    roles = {file["name"]: file["role"] for file in result["files"]}
    assert (roles["survey.dat"], roles["run.R"]) == ("survey", "script")
    (folder / "natmor_old.txt").rename(folder / "nm.dat")
    assert "natmor.txt and nm.dat could both be the natural mortality" in imported(folder).err
    for role in ("mortality", "M", "natural mortality"):
        model = imported(folder, "--file", f"{role}=nm.dat").json["model"]
        assert model["plus_group_survival"] == pytest.approx(np.exp(-0.22))


def test_a_summary_can_serve_for_the_numbers(imported, tmp_path):
    truth = Assessment()
    folder = truth.write(tmp_path / "stock")
    (folder / "n.txt").unlink()
    recruits = ["R(age 1)", *truth.tables["numbers"][:, 0].tolist()]
    (folder / "summary.csv").write_text(
        csv_text([*row, r] for row, r in zip(truth.summary(), recruits, strict=True))
    )
    assert imported(folder, "--curve", "shepherd").json["model"]["K"] == pytest.approx(CURVE["K"])


def test_placeholders_stay_as_cautions_until_they_are_replaced(shepherd, imported, tmp_path):
    (tmp_path / "natage.csv").write_text(
        csv_text(Assessment().rows("numbers")).replace(",6\n", ",6+\n", 1)
    )
    imported(tmp_path / "natage.csv")
    answer = shepherd("run", tmp_path / "p.shepherd", "--json").json["scenarios"][0]
    assert [c["code"] for c in answer["cautions"]] == ["placeholder", "past_fishing", "placeholder"]
    assert "0.000001" not in shepherd("run", tmp_path / "p.shepherd").out
    saved = load_project(tmp_path / "p.shepherd").scenarios[0]
    edited = saved.edited({("model", "fecundity", 2): 3, ("model", "r"): 0.5})
    assert [p.lacking for p in edited.placeholders if p.stands_in(edited.model)] == ["past_fishing"]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--fbar", "4-2"], "--fbar: must be two ages"),
        (["--fbar", "2-9"], "must lie within the stock's, 1 to 6"),
        (["--file", "wieght=west.txt"], 'did you mean "weight"'),
        (["--file", "weight=wets.txt"], 'did you mean "west.txt"'),
        (["--file", "maturity=n.txt"], "n.txt"),
    ],
)
def test_bad_flags_are_named(imported, tmp_path, flags, message):
    result = imported(Assessment().write(tmp_path / "stock"), *flags)
    assert result.status == 2
    assert message in result.err


def test_a_damaged_table_is_not_replaced_by_a_default(imported, tmp_path):
    folder = Assessment().write(tmp_path / "stock")
    (folder / "fprop.txt").write_text((folder / "fprop.txt").read_text().replace("0.3", "O.3", 1))
    assert 'fprop.txt was not read: line 6: "O.3" is not a number' in imported(folder).err
    assert (
        imported(folder, "--file", "ignore=fprop.txt").json["model"]["spawning"]["fishing_before"]
        == 0
    )


def test_risk_from_the_command_line(shepherd, imported, tmp_path):
    imported(Assessment(first_age=2, sigma=0.4).write(tmp_path / "stock"))
    project = tmp_path / "p.shepherd"
    assert "--b-lim: is required" in shepherd("risk", project).err
    assert (
        "--to: must be above the lowest F"
        in shepherd("risk", project, "--from", 1, "--to", 0.5).err
    )
    flags = "--b-lim", 300, "--runs", 64, "--from", 0.1, "--to", 0.9, "--points", 5, "--json"
    plain, resampled = (
        shepherd("risk", project, *flags, *more).json for more in ([], ["--bootstrap"])
    )
    assert [point["F"] for point in plain["points"]] == [0.1, 0.3, 0.5, 0.7, 0.9]
    assert plain["points"][1]["catch"]["p05"] < plain["points"][1]["catch"]["p95"]
    assert (plain["curve_shares"], sum(resampled["curve_shares"].values())) == (None, 1)


def test_forecast_from_the_command_line(shepherd, imported, tmp_path):
    imported(Assessment(sigma=0.2).write(tmp_path / "stock"))
    found = shepherd(
        "forecast", tmp_path / "p.shepherd", "--years", 4, "--policy", "2=0", "--json"
    ).json
    assert (found["years"], found["catch"]["p50"][2:]) == ([0, 1, 2, 3, 4], [0, 0, 0])
    assert found["held"]["strategy"]["p05"] == pytest.approx([found["strategy"]["p50"][0]] * 5)
    assert "genetic_cv" in [caution["code"] for caution in found["cautions"]]
