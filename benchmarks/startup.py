"""How long the server and the linter take to start, against the least that Python could."""

import subprocess
import sys
from pathlib import Path

from benchmarks.measuring import ENVIRONMENT, HERE, best_of, compare
from benchmarks.wire import Client

_EMPTY_SERVER = "from pygls.lsp.server import LanguageServer as S; S('empty', '0').start_io()"


def report() -> None:
    empty = (sys.executable, "-c", _EMPTY_SERVER)
    ours, baseline = best_of(7, [lambda: Client().close(), lambda: Client(empty).close()])
    compare("initialize / an empty pygls server", ours, baseline, 1.2)

    example = HERE.parent / "examples" / "programs" / "lists.mfs"
    linter = Path(sys.executable).with_name("lsp-check")
    works = lambda: _run(linter, example), lambda: _run(sys.executable, "-c", "pass")
    ours, baseline = best_of(15, works)
    compare("lsp-check / python -c pass", ours, baseline, 10)


def _run(*command: str | Path) -> None:
    subprocess.run(command, env=ENVIRONMENT, check=True, capture_output=True)
