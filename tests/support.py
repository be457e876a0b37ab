"""What several test files need."""

import json
from pathlib import Path

from cose212_parser import languages

ROOT = Path(__file__).parent.parent

CORE = [language.id for language in languages.CORE]


def rounds(language, full):
    """The fourteen later languages share most of their forms, so each needs fewer rounds."""
    return full if language in CORE else full // 3


def load_cases(name):
    lines = (ROOT / "tests" / "cases" / f"{name}.jsonl").read_text(encoding="utf-8").split("\n")
    return [json.loads(line) for line in lines if line]
