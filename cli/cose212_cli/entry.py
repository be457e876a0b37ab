"""Where the installed commands start. Loading them is most of a short run, so Ctrl-C is heard
before that."""

from cose212_cli.terminal.interrupts import ending_at_once


def lsp_check() -> int:
    with ending_at_once():
        from cose212_cli.lsp_check import main

        return main()


def cose212() -> int:
    with ending_at_once():
        from cose212_cli.main import main

        return main()
