import argparse
import os
import platform
from importlib import import_module

PARTS = (
    "evaluation",
    "steps",
    "editing",
    "startup",
    "scaling",
    "limits",
    "memory",
    "webassembly",
    "recovery",
    "type_errors",
    "indentation",
)


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks")
    parser.add_argument("parts", metavar="PART", nargs="*", help=f"of {', '.join(PARTS)}")
    parts = parser.parse_args().parts or PARTS
    if unknown := set(parts) - set(PARTS):
        parser.error(f"unknown part {unknown.pop()!r}: choose from {', '.join(PARTS)}")
    print(f"Python {platform.python_version()}, {platform.platform()}, {os.cpu_count()} cores")
    for part in parts:
        print(f"\n{part.capitalize().replace('_', ' ')}")
        import_module(f"benchmarks.{part}").report()


main()
