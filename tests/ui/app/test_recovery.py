"""What a power cut or a full disk leaves of the things that the window keeps."""

import errno
import os

import pytest

from shepherd_gui.files.project import project_text
from shepherd_gui.folders import autosave_folder, config_folder
from shepherd_gui.model.project import Project
from shepherd_gui.ui.widgets.dialogs import Button
from tests.support import THREE_AGES, scenario

TEXT = project_text(Project((scenario(THREE_AGES),))).encode()


def leave(name, project=TEXT, **others):
    autosave_folder().mkdir(parents=True, exist_ok=True)
    for suffix, data in {"json": project, **others}.items():
        (autosave_folder() / f"{name}.{suffix}").write_bytes(data)


@pytest.mark.parametrize("lock", [b"", bytes(40)])
@pytest.mark.parametrize("origin", [b"", bytes(20), b"/data/co"])
def test_a_damaged_lock_or_origin_does_not_hide_unsaved_work(user, lock, origin):
    leave("a", lock=lock, origin=origin)
    user.replies.append(Button.Open)
    user.launch()
    assert (user.scenario.model.r, user.window.document.path) == (1.65, None)


def test_a_damaged_autosave_is_set_aside_once_and_the_next_is_offered(user):
    leave("whole")
    os.utime(autosave_folder() / "whole.json", (1, 1))
    leave("cut", TEXT[:150])
    user.replies.append(Button.Open)
    user.launch()
    assert "cannot be read" in user.messages[0]
    assert user.scenario.model.r == 1.65
    assert (autosave_folder() / "cut.damaged").read_bytes() == TEXT[:150]
    user.launch()
    assert len(user.messages) == 2


def test_on_a_full_disk_the_last_autosave_stays(user, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    autosave = user.window.files.autosave
    user.type("model.r", "1.7")
    assert autosave.write()
    before = {path: path.read_bytes() for path in autosave_folder().iterdir()}
    monkeypatch.setattr(os, "fsync", full)
    user.type("model.r", "1.6")
    assert not autosave.write()
    assert "the disk is full" in user.window.status.readout.text()
    assert {path: path.read_bytes() for path in autosave_folder().iterdir()} == before


@pytest.mark.parametrize("damage", [lambda data: data[:-31], lambda data: bytes(len(data))])
def test_damaged_settings_are_replaced_by_working_ones(user, damage):
    user.quit()
    path = config_folder() / "settings.ini"
    path.write_bytes(damage(path.read_bytes()))
    user.launch()
    user.command("dark")
    user.quit()
    assert b"theme=dark" in path.read_bytes()
