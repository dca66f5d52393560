"""Reference points as ICES's working groups find them, and next year's catch options."""

from argparse import ArgumentParser, Namespace

from shepherd_gui.cli import common
from shepherd_gui.model.base import did_you_mean
from shepherd_gui.model.fishery.basis import CURVE_TITLES, LIMIT_RULES
from shepherd_gui.model.number_text import quantity_at, typed_number
from shepherd_gui.model.problems import InputError, KeyPath

# Flag: its section of the scenario, its value's name, and its help.
_NUMBERS = {
    "b-lim": (
        "basis",
        "B",
        f"a spawning stock, or one of {', '.join(LIMIT_RULES)} (default: bend)",
    ),
    "b-trigger": ("basis", "B", "below it F falls in proportion (default: B_pa; 0 for none)"),
    "from-year": ("basis", "Y", "the first year of spawning whose recruits count (default: all)"),
    "stock-sd": ("basis", "X", "of ln S, for B_pa (default: the assessment's, at least 0.2)"),
    "f-cv": ("basis", "X", "advice error (default: 0.212)"),
    "f-phi": ("basis", "X", "its correlation between years (default: 0.423)"),
    "runs": ("risk", "N", "default: 1000"),
    "seed": ("risk", "N", "default: that of the model's noise, or 0"),
    "interim-catch": ("advice", "C", "the catch of the year after the last assessed"),
    "interim-f": ("advice", "F", "or its F (default: F now)"),
    "recruits": ("advice", "R", "of each new year class (default: their geometric mean)"),
}


def _option(text: str, units: dict[str, str]) -> dict[str, object]:
    key, _, value = text.partition("=")
    key = {"f": "F"}.get(key.strip().lower(), key.strip().lower())
    if key not in ("F", "catch"):
        raise InputError(f'--option: "{text}" must be like F=0.26 or catch=14467')
    return {key: typed_number(value, quantity_at((key,), units))}


def _read_numbers(options: Namespace) -> None:
    """Only the scenario can say which unit may follow a number."""
    units = common.evolution_scenario(options).model.units.plain()
    for key in (flag.replace("-", "_") for flag in _NUMBERS):
        if (text := getattr(options, key)) is not None:
            setattr(options, key, typed_number(text, quantity_at((key,), units)))
    if isinstance(rule := options.b_lim, str) and rule.isalpha() and rule not in LIMIT_RULES:
        raise InputError(
            f'--b-lim: "{rule}" is no number or rule; {did_you_mean(rule, LIMIT_RULES)}'
        )
    options.option = options.option and [_option(text, units) for text in options.option]


def add_arguments(parser: ArgumentParser) -> None:
    common.add_project_arguments(parser, "the first")
    common.add_json_argument(parser)
    parser.epilog = "What is left out comes from the basis and settings saved with the scenario."
    parser.add_argument("--curves", metavar="A,B", help=f"all, or of: {', '.join(CURVE_TITLES)}")
    parser.add_argument("--rate-years", metavar="A-B", help="the years of rates and weights")
    common.add_yield_argument(parser, "landings, where the stock has them")
    for flag, (_, name, text) in _NUMBERS.items():
        parser.add_argument(f"--{flag}", metavar=name, help=text)
    parser.add_argument(
        "--option",
        action="append",
        metavar="F=0.26",
        help="an option of your own, also as catch=14467; may be repeated",
    )


def execute(options: Namespace) -> None:
    flags: dict[KeyPath, str] = {
        (section, flag.replace("-", "_")): f"--{flag}" for flag, (section, *_) in _NUMBERS.items()
    }
    flags |= {("basis", "curves"): "--curves", ("basis", "rate_years"): "--rate-years"}
    flags |= {("advice", "options"): "--option", **common.YIELD_FLAG}
    _read_numbers(options)
    common.print_answer("advice", options, flags, basis=True)
