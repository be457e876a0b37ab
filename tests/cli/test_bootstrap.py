"""The README's script, where it cannot go on. `.ci/run` takes it all the way."""

import runpy
import sys

import pytest

from support import ROOT


@pytest.mark.skipif(sys.platform == "win32", reason="the stand-ins are shell scripts")
def test_it_looks_past_an_old_python(write, tmp_path, monkeypatch):
    find_python = runpy.run_path(ROOT / "bootstrap.py")["find_python"]
    old = write("apple/python3", "#!/bin/sh\nexit 1")
    old.chmod(0o755)
    monkeypatch.setattr(sys, "executable", str(old))
    monkeypatch.setenv("PATH", str(old.parent))
    monkeypatch.setitem(find_python.__globals__, "USUAL_FOLDERS", [tmp_path / "brew"])
    with pytest.raises(SystemExit, match=r"needs Python 3\.11 or later"):
        find_python()
    new = write("brew/python3.13", "#!/bin/sh\nexit 0")
    new.chmod(0o755)
    assert find_python() == [str(new)]
