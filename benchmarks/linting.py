"""`lsp-check` in a process of its own."""

import subprocess
import sys
from pathlib import Path

from benchmarks.measuring import ENVIRONMENT

# Linux's VmHWM is the peak of this program alone. `ru_maxrss` would start at its parent's.
_LINT_AND_PRINT_PEAK = """
import sys
from cose212_cli.lsp_check import main
main(["--jobs", "1", sys.argv[1]])
print(open("/proc/self/status").read().partition("VmHWM:")[2].split()[0])
"""


def lint(path: Path) -> None:
    _python("-m", "cose212_cli.lsp_check", str(path))


def peak_bytes_of_lint(path: Path) -> int:
    """Linux only."""
    return int(_python("-c", _LINT_AND_PRINT_PEAK, str(path)).split()[-1]) * 1024


def _python(*arguments: str) -> bytes:
    command = [sys.executable, *arguments]
    return subprocess.run(command, env=ENVIRONMENT, check=True, capture_output=True).stdout
