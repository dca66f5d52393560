import base64
import csv
import io
import json
import re
from xml.etree import ElementTree

import numpy as np
import openpyxl
import pytest
from fontTools.ttLib import TTFont
from matplotlib.image import imread

from tests.support import THREE_AGES, write_project

NAME = "=1+1 $a_b$ <i>&"


@pytest.fixture
def project(tmp_path):
    small = {
        "view": {"points": 11},
        "sweep": {"high": 0.1, "points": 3},
        "search": {"range": [5, 12]},
    }
    extinct = {**THREE_AGES, "r": 0.5}
    return write_project(
        tmp_path / "p.json",
        {"name": NAME, "model": THREE_AGES, **small},
        {"name": "鰯", "model": extinct, **small},
    )


def test_import_saves_a_project_that_runs(shepherd, tmp_path):
    (tmp_path / "t.csv").write_text("age,px,mx\n0,.25,0\n1,.6,1.5\n2,.7,2\n3,0,4\n")
    result = shepherd(
        "import", tmp_path / "t.csv", "--r", 1.65, "--json", "--out", tmp_path / "p.json"
    ).json
    assert result["life_table"]["survival"] == [0.25, 0.6, 0.7]
    assert "w = 8.051" in shepherd("run", tmp_path / "p.json").out
    assert (
        "is the input file"
        in shepherd("import", tmp_path / "t.csv", "--out", tmp_path / "t.csv").err
    )


def test_fit_recovers_an_exact_curve(shepherd, tmp_path):
    rows = "".join(f"{2 * s / (1 + (s / 50) ** 3)},{s}\n" for s in range(10, 130, 10))
    (tmp_path / "t.csv").write_text("kids,parents\nNA,4\n" + rows)
    result = shepherd(
        "fit", tmp_path / "t.csv", "--stock", "PARENTS", "--recruits", "kids", "--json"
    ).json
    assert result["parameters"] == pytest.approx({"a": 2, "K": 50, "c": 3})
    assert (result["n"], result["warnings"]) == (12, [])
    assert 'did you mean "kids"' in shepherd("fit", tmp_path / "t.csv", "--recruits", "kid").err


def test_svg_keeps_names_as_text_and_embeds_their_glyphs(shepherd, project, tmp_path):
    assert shepherd("export", project, "--out", tmp_path / "f.svg").status == 0
    svg = (tmp_path / "f.svg").read_text("utf-8")
    texts = ["".join(node.itertext()) for node in ElementTree.fromstring(svg).findall(".//{*}text")]
    assert {NAME, "(a) Fitness landscape", "(e) From the initial density"} <= set(texts)
    font = TTFont(io.BytesIO(base64.b64decode(re.search(r"woff;base64,([^)]+)", svg)[1])))
    assert ord("λ") in font.getBestCmap()


def test_pdf_has_its_size_and_embedded_fonts(shepherd, project, tmp_path):
    shepherd("export", project, "--out", tmp_path / "f.pdf", "--width-mm", 127, "--height-mm", 254)
    pdf = (tmp_path / "f.pdf").read_bytes()
    assert b"/MediaBox [ 0 0 360 720 ]" in pdf
    assert b"/FontFile2" in pdf
    assert b"/Type3" not in pdf


def test_png_in_grey_at_a_given_dpi(shepherd, project, tmp_path):
    shepherd(
        "export",
        project,
        "--scenario",
        NAME,
        "--plot",
        "pip",
        "--out",
        tmp_path / "f.png",
        "--width-mm",
        50.8,
        "--dpi",
        200,
        "--greyscale",
    )
    pixels = imread(tmp_path / "f.png")
    assert pixels.shape[1] == 400
    assert np.array_equal(pixels[..., 0], pixels[..., 2])
    assert pixels[..., 0].std() > 0.1


def test_numbers_keep_names_as_text(shepherd, project, tmp_path):
    for name in ("n.csv", "n.xlsx"):
        assert shepherd("export", project, "--out", tmp_path / name).status == 0
    rows = list(csv.DictReader((tmp_path / "n.csv").read_text("utf-8-sig").splitlines()))
    cells = [row for row in rows if row["series"] == "cells"]
    assert (len(cells), cells[1]["scenario"], cells[1]["outcome"]) == (
        121,
        "'" + NAME,
        "mutant invades",
    )
    sheet = openpyxl.load_workbook(tmp_path / "n.xlsx").worksheets[2]
    assert (sheet["A3"].value, sheet["A3"].data_type) == (NAME, "s")
    assert sheet["F3"].value == pytest.approx(float(cells[1]["λ(v, u)"]))


def test_report_holds_inputs_answers_thresholds_and_method(
    shepherd, project, tmp_path, monkeypatch
):
    from matplotlib.backends.backend_pdf import RendererPdf

    drawn, draw_text = [], RendererPdf.draw_text

    def record(renderer, context, x, y, text, *arguments, **keywords):
        drawn.append(text)
        return draw_text(renderer, context, x, y, text, *arguments, **keywords)

    monkeypatch.setattr(RendererPdf, "draw_text", record)
    assert shepherd("export", project, "--report", "--out", tmp_path / "r.pdf").status == 0
    for wanted in (
        NAME,
        ". The life table",
        "Figure 1.",
        "References",
        "w = 8.051",
        "collapses at F = 0.763399",
        "Brent's method",
        "numba",
    ):
        assert wanted in " ".join(drawn)
    assert not [text for text in drawn if "newborn_survival" in text or "plus_group" in text]


def test_an_export_names_the_characters_that_it_cannot_print(shepherd, project, tmp_path):
    data = json.loads(project.read_text("utf-8"))
    data["scenarios"][0]["model"]["units"] = {"numbers": "\U00016fe4\U0001e4d0"}
    project.write_text(json.dumps(data))
    done = shepherd("export", project, "--plot", "recruitment", "--out", tmp_path / "f.png")
    assert done.status == 0 and "print as boxes" in done.err and "\U0001e4d0" in done.err


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--width-mm", 40, "--font-size", 30], "do not fit"),
        (["--width-mm", 1000, "--dpi", 2400], "100 million pixels"),
        (["--dpi", 0], "--dpi: must be at least 30"),
        (["--plot", "pips"], 'did you mean "pip"'),
        (["--page", "fit"], "needs stock-recruit data"),
    ],
)
def test_a_refused_export_leaves_the_old_file(shepherd, project, tmp_path, flags, message):
    (tmp_path / "f.png").write_text("old")
    result = shepherd("export", project, "--out", tmp_path / "f.png", *flags)
    assert (result.status, (tmp_path / "f.png").read_text()) == (2, "old")
    assert message in result.err
