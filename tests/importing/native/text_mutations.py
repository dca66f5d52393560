"""Seeded damage to a program's text file. MUTATIONS=5000 in the environment tries many more."""

import os
import random
import re

from shepherd_gui.model.problems import InputError
from tests.assessments import import_of

_WORDS = "0", "-1", "1", "3", "nan", "inf", "1e308", "1e-320", "99999999999", "_", "NA", "x", ""
_MARKS = "(", ")", ",", '"', "\n", "\n\n", " ", "\0", "#", "é", "1:999999999"


def mutated(text, seed):
    draw = random.Random(seed)
    for _ in range(draw.choice((1, 1, 2, 5))):
        lines = text.split("\n")
        row, place, kind = draw.randrange(len(lines)), draw.randint(0, len(text)), draw.random()
        if kind < 0.55:  # short lines, which are settings and headings, are hit as often as long
            words = re.split(r"([ ,()=]+)", lines[row])
            words[2 * draw.randrange(len(words) // 2 + 1)] = draw.choice(_WORDS)
            lines[row] = "".join(words)
        elif kind < 0.8:
            lines[row : row + draw.choice((1, 1, 30))] = draw.choice(([], [lines[row]] * 2))
        elif kind < 0.95:
            lines = [text[:place] + draw.choice(_MARKS) + text[place + draw.randrange(3) :]]
        else:
            lines = [text[:place]]
        text = "\n".join(lines)
    return text


def outcomes_of_damage(text, path):
    """Whether each damaged copy was read. Any failure but an InputError is raised."""
    outcomes = set()
    for seed in range(int(os.environ.get("MUTATIONS", "80"))):
        path.write_text(mutated(text, seed), encoding="utf-8")
        try:
            import_of(path, r=1.0)
            outcomes.add("read")
        except InputError:
            outcomes.add("refused")
        except Exception as error:
            error.add_note(f"seed {seed}")
            raise
    return outcomes
