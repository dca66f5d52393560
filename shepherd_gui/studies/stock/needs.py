"""What a page lacks before it can answer, and the buttons that supply it."""

from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.problems import InputError
from shepherd_gui.studies.sheet import Edit, Sheet

IMPORT_SERIES = Edit({}, "Import stock and recruits…", command="import")
IMPORT_ASSESSMENT = Edit({}, "Import an assessment…", command="import")
OPEN_HERRING = Edit({}, "Open the herring example", command="example:herring")
GET_LIFE_TABLE = IMPORT_ASSESSMENT, Edit({}, "Enter the life table", page="data"), OPEN_HERRING
GET_VARIATION = (
    Edit({("model", "noise"): {}}, "Switch on good and bad years"),
    IMPORT_ASSESSMENT,
    OPEN_HERRING,
)


class Lacking(InputError):
    """A command refuses with this sentence. A page shows it, with the buttons."""

    def __init__(self, sentence: str, actions: tuple[Edit, ...]) -> None:
        super().__init__(sentence)
        self.sheet = Sheet(sentence, actions=actions)


def get_strategy(scenario: EvolutionScenario) -> tuple[Edit, ...]:
    u = scenario.search.start
    return Edit({("model", "strategy"): u}, f"Assume u = {u:.3g}"), IMPORT_SERIES


def lacking_strategy(subject: str, scenario: EvolutionScenario) -> Lacking:
    return Lacking(
        f"{subject} needs the stock's present strategy, how abruptly crowding cuts its "
        "recruitment: enter u, or fit it to stock and recruits.",
        get_strategy(scenario),
    )


def lacking_variation(subject: str) -> Lacking:
    return Lacking(
        f"{subject} needs to know how much recruitment varies from year to year: switch on good "
        "and bad years, or import an assessment or stock-recruit data.",
        GET_VARIATION,
    )
