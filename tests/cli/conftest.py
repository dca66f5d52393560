import json
from types import SimpleNamespace

import pytest

from shepherd_gui.cli import main


@pytest.fixture
def shepherd(capsys):
    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        out, err = capsys.readouterr()
        data = (
            json.loads(out, parse_constant=pytest.fail) if "--json" in arguments and out else None
        )
        return SimpleNamespace(status=status, out=out, err=err, json=data)

    return run
