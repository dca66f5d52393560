"""The Survey page: a row for each stock, and plots that are linked to the rows."""

from collections.abc import Hashable, Mapping, Sequence
from contextlib import closing
from typing import Any

from shepherd_gui.engine.task import Task
from shepherd_gui.figures.evidence import survey as plots
from shepherd_gui.figures.readout import nearest_point
from shepherd_gui.figures.spec import Figure, Table
from shepherd_gui.model.evidence.survey import SurveyScenario
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.sheet import Caution, Edit, Gesture, Sheet
from shepherd_gui.studies.stock.cautions import lacks_life_table
from shepherd_gui.studies.survey import counts as counting
from shepherd_gui.studies.survey.helpers import rows_of
from shepherd_gui.studies.survey.stock import Job, scenario_of
from shepherd_gui.studies.survey.table import Row, shown_table, value_at

_WORTH_HELPERS = 20  # series; a stock with a life table takes as long as ten
_NEW_SURVEY = Edit({}, "Survey many stocks…", command="survey")


def _figures(survey: SurveyScenario, rows: Sequence[Row], selected: str) -> list[Figure]:
    figures = [plots.strategies(rows, selected)] if any(row["c"] for row in rows) else []
    if row := next((row for row in rows if row["name"] == selected and row["c"]), None):
        stock = next(each.stock for each in survey.stocks if each.stock.name == selected)
        figures += [plots.preview(row, stock.stock_recruit)] if stock.stock_recruit else []
    if any(row["step"] for row in rows):
        figures.append(plots.step_years(rows, selected))
    if any(row["status"] for row in rows):
        figures.append(plots.kobe(rows, selected))
    if pressed := [row for row in rows if value_at(row, "selection.gradient") is not None]:
        figures.append(plots.selection(pressed, selected))
    return figures


def _matching(rows: Sequence[Row], text: str) -> list[Row]:
    words = text.casefold().split()
    names = ("{name} {label} {group}".format_map(row).casefold() for row in rows)
    return [row for row, name in zip(rows, names, strict=True) if all(w in name for w in words)]


def _sheet(survey: SurveyScenario, finished: Mapping[Any, Row], filtered: bool) -> Sheet:
    """q allows for all the stocks, whatever the filter."""
    done = [finished[place] for place in sorted(finished)]
    skipped = [*(each.plain() for each in survey.skipped), *(r for r in done if "reason" in r)]
    every = counting.with_q([row for row in done if "reason" not in row])
    rows, left = _matching(every, survey.view.filter * filtered), len(survey.stocks) - len(done)
    counts, names = counting.counts_of(rows), [row["name"] for row in rows]
    selected = survey.view.selected if survey.view.selected in names else "".join(names[:1])
    cautions = [Caution("source_warning", text) for text in survey.warnings]
    if left:
        text = f"Only {len(done):,} of the {len(survey.stocks):,} stocks are finished."
        cautions.append(Caution("unfinished", text))
    if skipped:
        text = f"{len(skipped):,} of the stocks could not be used; each is listed with its reason."
        cautions.append(Caution("stocks_skipped", text))
    reasons = tuple((each["name"], each["reason"]) for each in skipped)
    scope = f'the {len(rows):,} stocks that match "{survey.view.filter.strip()}" · '
    return Sheet(
        counting.headline(counts, left) if rows or not every else "No stock matches the filter.",
        counting.facts(counts, len(skipped)),
        counting.NOTES,
        tuple(_figures(survey, rows, selected)),
        {"stocks": rows, "skipped": skipped, "counts": counts, "draws": survey.draws},
        cautions=(*cautions, *counting.cautions(rows, counts, survey.draws)),
        tables=(Table("Skipped", ("Stock", "Reason"), reasons, "skipped"),) * bool(skipped),
        worksheet=shown_table(rows, selected),
        basis=scope * (len(rows) < len(every)) + f"bounded fits · {survey.draws:,} draws a stock",
    )


def _key(survey: SurveyScenario) -> Hashable:
    return "survey", survey.stocks, survey.draws, survey.seed


def _finished(survey: SurveyScenario, task: Task, memo: Memo) -> dict[Any, Row]:
    with memo.unfinished(_key(survey)) as rows:
        jobs = {
            place: Job(member, survey.draws, survey.seed)
            for place, member in enumerate(survey.stocks)
            if place not in rows
        }
        work = sum(1 if lacks_life_table(job.member.stock) else 10 for job in jobs.values())
        shown, total = len(rows), len(survey.stocks)
        if rows:
            task.publish(lambda: _sheet(survey, rows, True), urgent=True)
        with closing(rows_of(jobs, task.threads * (work > _WORTH_HELPERS), task)) as coming:
            for place, row in coming:
                rows[place] = row
                task.progress(len(rows) / total, f"{len(rows):,} of {total:,} stocks")
                if len(rows) > 1.02 * shown:  # or showing many rows would take longer than them
                    task.publish(lambda: _sheet(survey, rows, True), urgent=not shown)
                    shown = len(rows)
        return dict(rows)


def _whole(survey: SurveyScenario, task: Task, memo: Memo, filtered: bool) -> Sheet:
    if not (survey.stocks or survey.skipped):
        return Sheet("This survey holds no stocks yet.", actions=(_NEW_SURVEY,))
    rows = memo.get(_key(survey), lambda: _finished(survey, task, memo), keep=True)
    return _sheet(survey, rows, filtered)


def answer(survey: SurveyScenario, task: Task, memo: Memo) -> Sheet:
    return _whole(survey, task, memo, False)


def compute(survey: SurveyScenario, task: Task, memo: Memo) -> Sheet:
    return _whole(survey, task, memo, True)


def so_far(survey: SurveyScenario, memo: Memo) -> Sheet:
    """After a cancellation."""
    with memo.unfinished(_key(survey)) as rows:
        return _sheet(survey, rows, False)


def react(survey: SurveyScenario, sheet: Sheet, gesture: Gesture) -> Edit | None:
    name = gesture.text
    if gesture.action == "open":
        member = next(each for each in survey.stocks if each.stock.name == name)
        stock = scenario_of(Job(member, survey.draws, survey.seed), Task())
        return Edit({}, f"Open {name}", "overview", adds=stock)
    if gesture.action == "click" and not name:
        marks = [curve for curve in sheet.figure(gesture.figure).curves if curve.names]
        scale = gesture.x_range[1] - gesture.x_range[0], gesture.y_range[1] - gesture.y_range[0]
        if nearest := nearest_point(marks, gesture.x, gesture.y, scale):
            name = nearest[0].names[nearest[1]]
    return Edit({("view", "selected"): name}) if name else None
