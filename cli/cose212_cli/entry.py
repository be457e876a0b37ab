"""Where the installed commands start. Loading them is most of a short run, so Ctrl-C is heard
before that."""

import gc
from importlib import import_module

from cose212_cli.terminal.interrupts import ending_at_once


def lsp_check() -> int:
    return _start("cose212_cli.lsp_check")


def cose212() -> int:
    return _start("cose212_cli.main")


def _start(module: str) -> int:
    with ending_at_once():
        # All that is loaded stays, so the collector would scan it in vain, also at the exit.
        gc.disable()
        main = import_module(module).main
        gc.freeze()
        gc.enable()
        status: int = main()
        return status
