"""A stock simulated by a plain loop, and written out as Stock Synthesis 3.30 reports one."""

from collections import defaultdict
from itertools import product

import numpy as np

YEARS, AGES = range(2000, 2012), np.arange(7)
MATURITY = np.array([0, 0.1, 0.5, 0.9, 1, 1, 1])
_FISH = "Area Bio_Pattern Sex BirthSeas Settlement Platoon Morph Yr Seas Time Beg/Mid Era"
_CAUGHT = "Area Fleet Sex XX XX Type Morph Yr Seas XX Era"


def weight_of(sex):
    return 0.1 * (AGES + 1) ** (1.6 - 0.2 * sex)


def mortality_of(sex):
    return 0.1 * sex + 0.3 / (AGES + 1)


def line(*parts):
    return " ".join(
        " ".join(f"{value:.12g}" for value in part) if isinstance(part, np.ndarray) else str(part)
        for part in parts
    )


class SimulatedRun:
    """`truth` holds each year's totals. The years before and after YEARS are not data."""

    def __init__(
        self, sexes=1, areas=1, seasons=1, fleets=1, discards=False, pope=False, month=1, eggs=1
    ):
        self.sexes, self.areas, self.seasons, self.fleets = (
            range(1, count + 1) for count in (sexes, areas, seasons, fleets)
        )
        self.pope, self.month, self.step = pope, month, 1 / seasons
        self.kept = np.minimum(0.2 + 0.2 * AGES, 1) if discards else np.ones(7)
        self.fecundity = MATURITY * weight_of(1) * eggs
        self.truth = defaultdict(lambda: defaultdict(float))
        self.rows = defaultdict(list)
        fish = {(a, s): 900 * a * 0.6**AGES for a in self.areas for s in self.sexes}
        for year in range(YEARS[0] - 2, YEARS[-1] + 3):
            era = {1998: "VIRG", 1999: "INIT"}.get(year, "TIME" if year in YEARS else "FORE")
            for (area, _), numbers in fish.items():
                numbers[0] = 800 * area * (1.5 + np.sin(year))
            self.truth["numbers"][year] = sum(fish.values())
            for season, area in product(self.seasons, self.areas):
                self._season(fish, year, era, season, area)
            self.truth["survivors"][year] = sum(fish.values())
            for place, left in fish.items():
                fish[place] = np.array([0, *left[:-2], left[-2] + left[-1]])

    def fishing(self, fleet, area, sex, year):
        if (fleet - 1) % len(self.areas) + 1 != area:
            return np.zeros(7)
        return (0.25 + 0.1 * np.cos(year * fleet)) / (1 + np.exp(fleet + sex - 1 - AGES))

    def _season(self, fish, year, era, season, area):
        totals, stock, recruits = np.zeros((len(self.fleets), 2)), 0, 0
        into = (self.month - 1) / 12 - (season - 1) * self.step
        for sex in self.sexes:
            numbers, natural = fish[area, sex], mortality_of(sex) * self.step
            rates = [self.fishing(f, area, sex, year) * self.step for f in self.fleets]
            total = natural + sum(rates)
            if sex == 1 and 0 <= into < self.step:
                stock = numbers * np.exp(-total * into / self.step) @ self.fecundity
            recruits += numbers[0] * (season == 1)
            middle = numbers * np.exp(-(natural if self.pope else total) / 2)
            when = area, 1, sex, 1, 1, 1, sex, year, season, year
            self.rows["fish"] += [line(*when, "B", era, numbers), line(*when, "M", era, middle)]
            self.rows["natural"].append(line(*when, "B", era, mortality_of(sex)))
            for fleet, rate in zip(self.fleets, rates, strict=True):
                if self.pope:
                    dead = middle * (1 - np.exp(-sum(rates))) * rate / sum(rates)
                else:
                    dead = numbers * rate / total * (1 - np.exp(-total))
                weight = weight_of(sex) * (1 + fleet / 10)
                totals[fleet - 1] += dead @ weight, dead * self.kept @ weight
                who, when = (area, fleet, sex, "XX XX"), (sex, year, season, "XX", era)
                self.rows["dead"].append(line(*who, "dead", *when, dead))
                self.rows["kept"].append(line(*who, "ret", *when, dead * self.kept))
                if area == 1:
                    self.rows["selex"].append(
                        line("bodywt", fleet, year, season, sex, sex, "label", weight)
                    )
            if area == 1:
                self.rows["weights"].append(line(sex, year, season, weight_of(sex)))
            fish[area, sex] = numbers * np.exp(-total)
        if area == season == 1:
            self.rows["selex"].append(line("Fecund NA", year, "1 1 1 label", self.fecundity))
        self.rows["series"].append(
            line(area, year, era, season, 1, 1, stock or "_", recruits, totals.ravel())
        )
        for key, value in zip(("stock", "catch", "landings"), (stock, *totals.sum(0)), strict=True):
            self.truth[key][year] += value

    def of(self, key):
        return np.array([self.truth[key][year] for year in YEARS])

    def text(self, early=False, indent=""):
        """`early` releases have no list of sections, no M by year and no discards at age."""
        rows, ages = self.rows, line(*AGES)
        fates = (f"dead(B):_{fleet} retain(B):_{fleet}" for fleet in self.fleets)
        retention = [
            line(factor, fleet, YEARS[-1], season, sex, sex, "label", values)
            for factor, values in (("sel*ret_nums", self.kept), ("dead_nums", np.ones(7)))
            for fleet, season, sex in product(self.fleets, self.seasons, self.sexes)
        ]
        last = self.truth["stock"][YEARS[-1]]
        sections = {
            "DEFINITIONS": [
                line("Season_Durations:", *[self.step] * len(self.seasons)),
                f"Spawn_month: {self.month}",
                f"Retro_year: {YEARS[-1]}",
            ],
            "DERIVED_QUANTITIES": [
                "F_report_basis: _abs_F;_with_F=Z-M;_for_ages_2_4",
                "Label Value StdDev",
                f"SSB_{YEARS[-1]} {last} {0.15 * last}",
            ],
            "TIME_SERIES": [
                line("Area Yr Era Seas Bio_all Bio_smry SpawnBio Recruit_0", *fates),
                *rows["series"],
            ],
            "AGE_SELEX": [
                f"Factor Fleet Yr Seas Sex Morph Label {ages}",
                *rows["selex"],
                *retention,
            ],
            "NUMBERS_AT_AGE": [f"{_FISH} {ages}", *rows["fish"]],
            "CATCH_AT_AGE": [f"{_CAUGHT} {ages}", *rows["dead"]],
            "MEAN_BODY_WT(Begin)": [f"Morph Yr Seas {ages}", *rows["weights"]],
        }
        if not early:
            sections["DISCARD_AT_AGE"] = [f"{_CAUGHT} {ages}", *rows["kept"]]
            sections["Natural_Mortality"] = ["Method: 0", f"{_FISH} {ages}", *rows["natural"]]
        lines = ["#V3.30.20.00;_safe", "Convergence_Level: 1e-05 is_final_gradient"]
        lines += [f"Y  {name} report:1" for name in sections if not early]
        for name, body in sections.items():
            method = " Pope's_approx" * (self.pope and name == "TIME_SERIES")
            lines += ["", f"{indent}{name} report:1{method}", *body]
        return "\n".join(lines) + "\n\n"

    def write(self, folder, **style):
        folder.mkdir(parents=True, exist_ok=True)
        (folder / "Report.sso").write_text(self.text(**style))
        return folder / "Report.sso"
