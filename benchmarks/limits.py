"""What `lsp-check` spends on programs at and past the limits."""

import sys
import tempfile
import time
from pathlib import Path

from benchmarks.linting import peak_bytes_of_lint
from benchmarks.measuring import row
from benchmarks.texts import valid_program

_PROGRAMS = {
    "an endless tail call": "let rec f n = f (n + 1) in f 0",
    "an endless recursion": "let rec f n = 1 + f n in f 0",
    "repeated squaring": "let rec f n = f (n * n) in f 2",
    "an ever-growing list": "let rec f xs = f (0 :: xs) in f []",
    "comparing a huge shared value": "let a = 1 in " + "let a = (a, a) in " * 60 + "a = a",
    "100,000 operators": "1 + " * 100_000 + "1",
    "20,000 bindings": "let x = 0 in " + "let x = x + 1 in " * 20_000 + "x",
    "200,000 open brackets": "(" * 200_000,
    "5 MB of open brackets": "(" * 5_000_000,
    "5 MB of ordinary code": valid_program(9_990).replace("result0999\n", "") * 14 + "0",
    "5 MB of 1+1+1": "1+" * 2_500_000 + "1",
}


def report() -> None:
    if sys.platform != "linux":
        print("  Measured on Linux only.")
        return
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "program.mfs")
        for name, text in _PROGRAMS.items():
            path.write_text(text, encoding="utf-8")
            started = time.perf_counter()
            peak = peak_bytes_of_lint(path)
            row(name, f"{time.perf_counter() - started:9.2f} s {peak / 1e6:9,.0f} MB")
