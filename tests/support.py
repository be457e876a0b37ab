"""What several test files need."""

import json
from pathlib import Path

ROOT = Path(__file__).parent.parent


def load_cases(name):
    lines = (ROOT / "tests" / "cases" / f"{name}.jsonl").read_text(encoding="utf-8").split("\n")
    return [json.loads(line) for line in lines if line]
