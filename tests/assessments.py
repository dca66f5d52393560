"""Made-up assessments, simulated by a plain loop and written in each layout."""

from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import openpyxl

from shepherd_gui.engine.task import Task
from shepherd_gui.importing.interpret import interpret
from shepherd_gui.importing.options import ImportOptions
from shepherd_gui.importing.sources import gather

LOWESTOFT = {
    "numbers": ("n.txt", "Stock numbers (thousands)", 12),
    "fishing": ("f.txt", "Fishing mortality", 11),
    "mortality": ("natmor.txt", "Natural mortality", 5),
    "maturity": ("matprop.txt", "Proportion mature", 6),
    "weight": ("west.txt", "Mean weight in the stock (kg)", 4),
    "catch_weight": ("weca.txt", "Mean weight in the catch (kg)", 3),
    "fishing_before": ("fprop.txt", "Proportion of F before spawning", 7),
    "natural_before": ("mprop.txt", "Proportion of M before spawning", 8),
}
CSV_NAMES = ("natage", "fatage", "natmort", "maturity", "wstock", "wcatch", "propf", "propm")
CURVE = {"a": 6.0, "K": 900.0, "c": 2.0}


class Assessment:
    """Six ages with a plus group, whose recruits lie exactly on CURVE unless there is noise."""

    def __init__(self, first_age=1, sigma=0.0, years=30):
        self.years, self.ages = range(1980, 1980 + years), range(first_age, first_age + 6)
        effort = 0.45 + 0.4 * np.sin(np.arange(years) / 4)
        by_age = {
            "mortality": [0.7, 0.4, 0.3, 0.2, 0.2, 0.2],
            "maturity": [0, 0.2, 0.7, 1, 1, 1],
            "weight": [0.05, 0.15, 0.3, 0.5, 0.7, 0.9],
            "catch_weight": [0.08, 0.2, 0.33, 0.52, 0.7, 0.95],
            "fishing_before": [0.3] * 6,
            "natural_before": [0.5] * 6,
        }
        self.tables = t = {
            role: np.tile(row, (years, 1)).astype(float) for role, row in by_age.items()
        }
        t["fishing"] = np.outer(effort, [0.2, 0.6, 1, 1.3, 1.1, 0.9]) * (
            1 + np.outer(np.cos(effort * 9), range(6)) / 30
        )
        t["numbers"] = numbers = np.zeros((years, 6))
        numbers[0] = 2500, 1200, 600, 300, 200, 100
        noise, self.stock = np.random.default_rng(1).lognormal(0, sigma, years), []
        for y in range(years):
            early = t["fishing"][y] * 0.3 + t["mortality"][y] * 0.5
            self.stock.append(
                float(sum(numbers[y] * t["weight"][y] * t["maturity"][y] * np.exp(-early)))
            )
            parents = self.stock[max(y - first_age, 0)]
            numbers[y, 0] = (
                noise[y] * CURVE["a"] * parents / (1 + (parents / CURVE["K"]) ** CURVE["c"])
            )
            if y + 1 < years:
                alive = numbers[y] * np.exp(-t["fishing"][y] - t["mortality"][y])
                numbers[y + 1, 1:] = alive[:-1]
                numbers[y + 1, -1] += alive[-1]

    def catch(self):
        """Numbers at age, by Baranov's equation."""
        t = self.tables
        total = t["fishing"] + t["mortality"]
        return t["numbers"] * t["fishing"] / total * (1 - np.exp(-total))

    def grid(self, values):
        """As CSV text, from the first year and age on."""
        ages = range(self.ages[0], self.ages[0] + values.shape[1])
        body = ([y, *row] for y, row in zip(self.years, values.tolist(), strict=False))
        return csv_text([["Year", *ages], *body])

    def recent(self, role):
        return self.tables[role][-5:].mean(axis=0).tolist()

    def model(self):
        """As a project would state it if recruits were aged 1, with F̄ over the 2nd to 4th ages."""
        *survival, plus_group = np.exp(-np.array(self.recent("mortality"))).tolist()
        fishing = np.array(self.recent("fishing"))
        return {
            "newborn_survival": 1,
            "survival": survival,
            "plus_group_survival": plus_group,
            "fecundity": np.multiply(self.recent("weight"), self.recent("maturity")).tolist(),
            **{role: self.recent(role) for role in ("weight", "maturity", "catch_weight")},
            "fishing": {
                "F": float(fishing[1:4].mean()),
                "selectivity": (fishing / fishing[1:4].mean()).tolist(),
            },
            "spawning": {"fishing_before": 0.3, "natural_before": 0.5},
            "r": CURVE["a"],
            "K": CURVE["K"],
            "strategy": CURVE["c"],
        }

    def rows(self, role):
        body = [[y, *row] for y, row in zip(self.years, self.tables[role].tolist(), strict=False)]
        return [["Year", *self.ages], *body]

    def summary(self):
        fbar = self.tables["fishing"][:, 1:4].mean(axis=1).round(3).tolist()
        return [
            ["Year", "SSB", "Fbar"],
            *map(list, zip(self.years, self.stock, fbar, strict=False)),
        ]

    def lowestoft(self, role, title=None, code=None):
        _, usual_title, usual_code = LOWESTOFT[role]
        values = self.tables[role]
        return (
            f"{title or usual_title}\n1 {code or usual_code}\n{self.years[0]} "
            f"{self.years[len(values) - 1]}\n"
            f"{self.ages[0]} {self.ages[0] + values.shape[1] - 1}\n1\n"
            + csv_text(values.tolist(), " ")
        )

    def write(self, folder, layout="lowestoft"):
        """Returns what to import."""
        folder.mkdir(parents=True, exist_ok=True)
        names = dict(zip(LOWESTOFT, CSV_NAMES, strict=True))
        if layout == "workbook":
            book = openpyxl.Workbook()
            book.active["A1"] = "Read me"
            for title, rows in [
                *((LOWESTOFT[r][1][:31], self.rows(r)) for r in self.tables),
                ("Summary", self.summary()),
            ]:
                sheet = book.create_sheet(title)
                for row in rows:
                    sheet.append(row)
            book.save(folder / "stock.xlsx")
            return folder / "stock.xlsx"
        (folder / "summary.csv").write_text(csv_text(self.summary()))
        for role in self.tables:
            rows = self.rows(role)
            if layout == "lowestoft":
                (folder / LOWESTOFT[role][0]).write_text(self.lowestoft(role))
                continue
            if layout == "transposed":
                rows = [["Age", *self.years], *list(zip(*rows, strict=True))[1:]]
            if layout == "long":
                rows = [
                    ["year", "age", "data"],
                    *(
                        [r[0], a, v]
                        for r in rows[1:]
                        for a, v in zip(self.ages, r[1:], strict=True)
                    ),
                ]
            below = folder / ("output" if role in ("numbers", "fishing") else "data")
            below.mkdir(exist_ok=True)
            (below / f"{names[role]}.csv").write_text(csv_text(rows))
        return folder


class Discarding(Assessment):
    """With noise, discards and drifting weights. An `interim` year has numbers and no more."""

    def __init__(self, first_age=1, interim=False):
        super().__init__(first_age, sigma=0.35, years=30 + interim)
        self.tables["catch_weight"] *= np.linspace(1.1, 0.9, 30 + interim)[:, None]
        self.tables = {r: v if r == "numbers" else v[:30] for r, v in self.tables.items()}
        share = np.outer(np.linspace(0.7, 1, 30), [0.1, 0.3, 0.7, 0.9, 1, 1])
        weight = self.tables["catch_weight"] * (1 + 0.2 * (1 - share))
        self.landed = {"landed_share": share, "landings_weight": weight}

    def means(self, first=2005, last=2009):
        """Every table's mean by age over those years."""
        rows = slice(first - self.years[0], last + 1 - self.years[0])
        return {role: v[rows].mean(axis=0) for role, v in (self.tables | self.landed).items()}

    def write(self, folder, layout="lowestoft"):
        source = super().write(folder, layout)
        for name, values in zip(("landfrac", "wlandings"), self.landed.values(), strict=True):
            (folder / f"{name}.csv").write_text(self.grid(values))
        return source


@cache
def discarding_stock(first_age=1, interim=False):
    """`Discarding` as imported, with few and short runs."""
    with TemporaryDirectory() as folder:
        imported = import_of(Discarding(first_age, interim).write(Path(folder) / "Made up"))
    quick = {"risk": {"runs": 64, "years": 60, "points": 9}, "sweep": {"points": 7}}
    quick["forecast"] = {"runs": 64, "years": 20}
    return imported.scenario.changed({(key,): value for key, value in quick.items()})


def import_of(*paths, **options):
    return interpret(gather(paths), ImportOptions.parse(options), Task())


def csv_text(rows, separator=","):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)
