"""What each scenario kind brings to the window: a new one, an editor, and its pages' controls."""

from shepherd_gui.ui.kinds import commons, evolution, harvest, survey
from shepherd_gui.ui.kinds.kind import Kind

KINDS: dict[str, Kind] = {
    "evolution": evolution.KIND,
    "harvest": harvest.KIND,
    "commons": commons.KIND,
    "survey": survey.KIND,
}
