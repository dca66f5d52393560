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

KEY_NAMES = "Evolved strategy w", "Stock numbers", "Fishing mortality F", "Lifetime output R0"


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


def _numbers_text(attractor: Attractor) -> str:
    return {
        "fixed": "hold steady",
        "cycle": f"repeat every {attractor.period} years",
        "quasi-periodic": "never quite repeat",
        "chaotic": "swing chaotically",
        "stochastic": "vary by chance",
    }[attractor.kind]


def _singular_clause(singular: Singular, digits: int | None) -> str:
    w = f"(w = {strategy_text(singular, digits)})"
    verb = "settles on" if singular.ess == "yes" else "leads to"
    opening = {
        "yes": f"evolution {verb} one response to crowding {w}, which",
        "no": f"evolution leads away from one response to crowding {w}, which",
        "undecided": f"evolution may or may not reach one response to crowding {w}, which",
    }[singular.convergence_stable]
    ess = {
        "yes": f"no {'similar ' * (singular.global_ess != 'yes')}rival can invade",
        "no": "rivals can invade",
        "undecided": "rivals may or may not invade",
    }[singular.ess]
    nis = {
        "yes": "invades its neighbours",
        "no": "cannot invade its neighbours",
        "undecided": "may or may not invade its neighbours",
    }[singular.nis]
    article = "an" if singular.label == "ESNIS" else "a"
    label = "" if singular.label == "undecided" else f" ({article} {singular.label})"
    return f"{opening} {ess} and which {nis}{label}"


def _clause(answer: Answer, stock: Stock, search: Search) -> str:
    """Where there is no singular strategy."""
    r0, name = stock.reproduction_number, stock.model.recruitment.title()
    u = answer.resident.strategy if answer.resident else search.start
    match answer.reason:
        case "cannot_replace_itself" if stock.premium(search.start) != 1:
            return (
                f"the stock goes extinct: at u = {search.start:g} it cannot replace itself even "
                "when sparse"
            )
        case "cannot_replace_itself" if r0 > 1:
            return (
                "the stock goes extinct: the bad years cost more than the good years restore, "
                f"although R0 is {r0:.4g} at the mean r"
            )
        case "cannot_replace_itself":
            return (
                "the stock goes extinct: it cannot replace itself even when sparse "
                f"(R0 = {r0:.4g} is not above 1)"
            )
        case "crashes":
            return "the stock goes extinct: it overshoots so far that recruitment fails for good"
        case "no_strategy":
            return f"there is no selection, as {name} recruitment has no strategy to evolve"
        case "no_selection":
            return (
                f"there is no selection at u = {u:.4g} or below: a steady stock sits where every "
                "strategy recruits equally well (X = K)"
            )
        case "lower_bound":
            bound = "0" if search.method == "published" else "the search's lower bound"
            return (
                "evolution has no end point: selection favours an ever gentler response to "
                f"crowding, and drives u down past {bound}"
            )
        case "upper_bound":
            return (
                "evolution has no end point in range: selection favours an ever more abrupt "
                "response to crowding, and drives u up past the search's upper bound"
            )
        case "unbounded":
            return (
                f"there is no answer: under {name} recruitment the stock's numbers grow or swing "
                "without bound"
            )
        case "attractor_jump":
            return (
                f"evolution does not settle: near u = {u:.4g} the stock jumps between two "
                "patterns (attractors), and selection points one way on one and back on the other"
            )
        case "gave_up":
            return (
                f"the published procedure gave up near u = {u:.6g} without meeting its stopping "
                "rule"
            )
    return f"the outcome is undecided: near u = {u:.4g} selection is too weak to tell from noise"


def headline(answer: Answer, stock: Stock, search: Search, digits: int | None = None) -> str:
    if answer.singular:
        return f"In this model {_singular_clause(answer.singular, digits)}."
    return f"In this model {_clause(answer, stock, search)}."


def explanation(answer: Answer, stock: Stock) -> tuple[str, ...]:
    """Why there is no end point, or what to try."""
    model, r0 = stock.model, f"With R0 = {stock.reproduction_number:.4g}"
    steady = answer.attractor is not None and answer.attractor.kind == "fixed"
    plain = steady and model.recruitment == "shepherd" and not model.trade_off
    match answer.reason:
        case "no_selection":
            text = f"{r0} a steady stock sits at X = K."
        case "lower_bound" if plain:
            text = f"{r0}, above 2, the stock sits above K, where gentler regulation always pays."
        case "lower_bound" if model.recruitment == "hassell":
            text = "Under Hassell recruitment a smaller u recruits more at every density."
        case "upper_bound" if plain:
            text = (
                f"{r0}, below 2, u rises until the stock starts to oscillate: widen the search "
                "range to follow it."
            )
        case "unbounded" if model.has_strategy:
            text = "Try another starting strategy."
        case "gave_up":
            text = "The adaptive method may find an answer."
        case _:
            return ()
    return (text,)


def facts(answer: Answer, stock: Stock, digits: int | None = None) -> Facts:
    singular, attractor = answer.singular, answer.attractor if answer.lasting else None
    rows = [("Evolved strategy w", strategy_text(singular, digits))] if singular else []
    if attractor:
        rows.append(("Stock numbers", _numbers_text(attractor)))
    rows += [
        ("Fishing mortality F", f"{stock.model.fishing.F:.4g}"),
        ("Lifetime output R0", f"{stock.reproduction_number:.{digits or 5}g}"),
    ]
    if singular:
        w = f"{singular.strategy:.10g}"
        if singular.uncertainty is not None:
            w = with_uncertainty(singular.strategy, max(singular.uncertainty, 1e-6))
        if not digits and w != strategy_text(singular):
            rows.append(("Strategy w in full", w))
        rows += [
            ("ESS", singular.ess),
            ("Convergence stable", singular.convergence_stable),
            ("NIS", singular.nis),
            ("Global ESS", singular.global_ess),
            ("Neighbours coexist", singular.neighbours_coexist),
            ("λ_vv", estimate_text(singular.curvature_mutant)),
            ("λ_uu", estimate_text(singular.curvature_resident)),
        ]
    if attractor:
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
