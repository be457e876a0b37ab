"""`cose212 lsp`."""

import argparse

from cose212_server.launch import serve


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--stdio", action="store_true", help="speak on standard input and output, as it always does"
    )
    parser.add_argument(
        "--clientProcessId", metavar="PID", type=int, help="end when this process has ended"
    )


def execute(arguments: argparse.Namespace) -> int:
    serve(arguments.clientProcessId)
