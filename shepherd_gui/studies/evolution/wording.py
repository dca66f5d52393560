"""An evolutionary answer in words and in JSON."""

import math

from shepherd_gui.engine.dynamics.predictors import predicted_periods
from shepherd_gui.engine.dynamics.results import Attractor
from shepherd_gui.engine.dynamics.stock import Stock
from shepherd_gui.engine.evolution.results import Answer, PublishedFigures, Singular
from shepherd_gui.model.evolution import Search
from shepherd_gui.model.field_data import Abruptness
from shepherd_gui.model.number_text import rounded
from shepherd_gui.studies.stock.fit_wording import interval_text
from shepherd_gui.studies.wording import Facts, estimate_text, with_uncertainty


def strategy_text(singular: Singular, digits: int | None = None) -> str:
    """`digits` are all that uncertain inputs support."""
    w, uncertainty = singular.strategy, singular.uncertainty
    if digits:
        return rounded(w, digits)
    if uncertainty is None or uncertainty < 5e-4:
        return f"{w:.3f}" if w >= 0.1 else f"{w:.4g}"
    return with_uncertainty(w, uncertainty)


def attractor_text(attractor: Attractor) -> str:
    if attractor.kind == "cycle":
        return f"cycle of period {attractor.period}"
    return "steady state" if attractor.kind == "fixed" else attractor.kind


def _dynamics(attractor: Attractor | None) -> str:
    if attractor is None:
        return ""
    return {
        "fixed": " The stock is steady.",
        "cycle": f" The stock repeats every {attractor.period} years.",
        "quasi-periodic": " The stock oscillates without ever quite repeating.",
        "chaotic": " The stock fluctuates chaotically.",
        "stochastic": " The stock follows its good and bad years.",
    }[attractor.kind]


def _singular_sentence(singular: Singular, digits: int | None) -> str:
    w = strategy_text(singular, digits)
    opening = {
        "yes": f"Evolution settles at w = {w}"
        if singular.ess == "yes"
        else f"Evolution leads to w = {w}",
        "no": f"Selection vanishes at w = {w}, but evolution leads away from it",
        "undecided": (
            f"Selection vanishes at w = {w}, and whether evolution leads there is undecided"
        ),
    }[singular.convergence_stable]
    ess = {
        "yes": "it cannot be invaded"
        if singular.global_ess != "no"
        else "no near mutant can invade it",
        "no": "it can be invaded",
        "undecided": "whether it can be invaded is undecided",
    }[singular.ess]
    nis = {
        "yes": " and it invades its neighbours",
        "no": ", and it cannot invade its neighbours",
        "undecided": "; whether it invades its neighbours is undecided",
    }[singular.nis]
    label = "" if singular.label == "undecided" else f" ({singular.label})"
    return f"{opening}: {ess}{nis}{label}."


def headline(answer: Answer, stock: Stock, search: Search, digits: int | None = None) -> str:
    if answer.singular:
        return _singular_sentence(answer.singular, digits) + _dynamics(answer.attractor)
    r0 = stock.reproduction_number
    u = answer.resident.strategy if answer.resident else search.start
    steady = answer.attractor is not None and answer.attractor.kind == "fixed"
    shepherd = stock.model.recruitment == "shepherd" and not stock.model.trade_off
    name = stock.model.recruitment.title()
    match answer.reason:
        case "cannot_replace_itself" if stock.premium(search.start) != 1:
            return (
                f"The stock goes extinct: at u = {search.start:g} it cannot replace itself even "
                "when sparse."
            )
        case "cannot_replace_itself" if r0 > 1:
            return (
                f"The stock goes extinct: R0 is {r0:.4g} at the mean r, but the bad years "
                "cost more than the good years restore."
            )
        case "cannot_replace_itself":
            return (
                f"The stock goes extinct: R0 = {r0:.4g} is not above 1, so it cannot replace "
                "itself even when sparse."
            )
        case "crashes":
            return "The stock goes extinct: it overshoots so far that recruitment fails for good."
        case "no_strategy":
            text = f"{name} recruitment has no strategy to evolve, so there is no selection."
        case "no_selection":
            text = (
                f"There is no selection at u = {u:.4g} or below: with R0 = {r0:.4g} a steady stock "
                "sits at X = K, where every strategy recruits equally well."
            )
        case "lower_bound":
            text = (
                "Selection drives u down past 0."
                if search.method == "published"
                else (
                    "Evolution has no end point: selection drives u down past the search's lower "
                    "bound."
                )
            )
            if steady and shepherd:
                text += (
                    f" With R0 = {r0:.4g}, above 2, the stock sits above K, where gentler "
                    "regulation always pays."
                )
            elif stock.model.recruitment == "hassell":
                text += " Under Hassell recruitment a smaller u recruits more at every density."
        case "upper_bound":
            text = (
                "Evolution has no end point in range: selection drives u up past the search's "
                "upper bound."
            )
            if steady and shepherd:
                text += (
                    f" With R0 = {r0:.4g}, below 2, u rises until the stock starts to oscillate: "
                    "widen the search range to follow it."
                )
        case "unbounded":
            return (
                f"No answer: under {name} recruitment the stock's numbers grow or swing without "
                "bound." + (" Try another starting strategy." if stock.model.has_strategy else "")
            )
        case "attractor_jump":
            text = (
                f"Evolution does not settle: near u = {u:.4g} the stock jumps between attractors, "
                "and selection points one way on one and back on the other."
            )
        case "gave_up":
            text = (
                f"The published procedure gave up near u = {u:.6g} without meeting its stopping "
                "rule. The adaptive method may find an answer."
            )
        case _:
            text = f"Undecided: near u = {u:.4g} selection is too weak to tell from noise."
    return text + _dynamics(answer.attractor if answer.lasting else None)


def facts(answer: Answer, stock: Stock, digits: int | None = None) -> Facts:
    rows = []
    if singular := answer.singular:
        w = f"{singular.strategy:.10g}"
        if digits:
            w = strategy_text(singular, digits)
        elif singular.uncertainty is not None:
            w = with_uncertainty(singular.strategy, max(singular.uncertainty, 1e-6))
        rows += [
            ("Strategy w", w),
            ("ESS", singular.ess),
            ("Convergence stable", singular.convergence_stable),
            ("NIS", singular.nis),
            ("Global ESS", singular.global_ess),
            ("Neighbours coexist", singular.neighbours_coexist),
            ("λ_vv", estimate_text(singular.curvature_mutant)),
            ("λ_uu", estimate_text(singular.curvature_resident)),
        ]
    rows.append(("R0", f"{stock.reproduction_number:.{digits or 5}g}"))
    if answer.lasting and (attractor := answer.attractor):
        rows.append(("Attractor", attractor_text(attractor)))
        exponent = attractor.lyapunov if attractor.period else round(attractor.lyapunov, 2) + 0.0
        rows.append(("Lyapunov exponent", f"{exponent:.3g}"))
        if (hints := predicted_periods(stock)) is not None:
            rows.append(("Predictors hint", " or ".join(hints) or "nothing"))
    return tuple(rows)


def notes(answer: Answer) -> tuple[str, ...]:
    singular = answer.singular
    if singular is None:
        return ()
    lines = []
    if singular.attractor.kind == "chaotic" and not answer.published:
        lines.append(
            "In chaos, selection flickers inside the interval given for w. The verdicts describe "
            "neighbours outside it."
        )
    if singular.attractor.kind == "stochastic":
        lines.append(
            "The ± on w is a 95 % interval from 32 independent sequences of years; the others "
            "are standard errors."
        )
    if singular.ess == "yes" and singular.global_ess == "no":
        lines.append("The ESS is local: a distant strategy in the search range can invade it.")
    if singular.other_attractor:
        other = attractor_text(singular.other_attractor)
        lines.append(f"Two attractors coexist at w: a fresh start reaches another ({other}).")
    if answer.published:
        lines.append(_published_note(answer.published, singular))
    return tuple(lines)


def beside_fit(fitted: Abruptness, answer: Answer) -> str:
    text = (
        f"The fitted abruptness is c = {fitted.value:.3g} (95 % interval: "
        f"{interval_text(fitted.low, fitted.high)})."
    )
    if answer.singular is None:
        return text
    u = answer.singular.strategy
    evolved = f"The evolved w = {u:.3g}"
    if (fitted.low or 0) <= u <= (fitted.high or math.inf):
        return f"{text} {evolved} lies inside that interval."
    way = (
        "higher: selection favours more abrupt"
        if u > fitted.value
        else "lower: selection favours gentler"
    )
    return f"{text} {evolved} is {way} regulation."


def _published_note(figures: PublishedFigures, singular: Singular) -> str:
    text = (
        f"The published procedure stops at {singular.strategy:.10g} after {figures.moves} moves, "
        f"with I_v = {figures.gradient:.2g}, I_vv = {figures.curvature_mutant:.3g} and "
        f"I_uu = {figures.curvature_resident:.3g}, and calls it {'a' if figures.nis else 'not a'} "
        "NIS."
    )
    if singular.nis == "undecided":
        text += " On this attractor its I_uu is noise; the adaptive method can judge."
    return text
