import pytest

from cose212_interpreter.outcome import Failure
from cose212_interpreter.semantics.typing.checking import check_types, printed_type
from cose212_parser.languages import LANGUAGES
from cose212_parser.parsing import parse
from support import load_cases

CASES = load_cases("typed")
TYPED = [language.id for language in LANGUAGES.values() if language.typing]


def type_of(source, language):
    program = parse(source, language)
    assert not program.errors
    printed = printed_type(program, check_types(program))
    return printed.kind if isinstance(printed, Failure) else printed


@pytest.mark.parametrize("language", TYPED)
def test_recorded_types(language):
    cases = [it for it in CASES if it["language"] == language and it.get("error") != "parse error"]
    assert cases
    for case in cases:
        found = type_of(case["source"], language)
        if "type" in case:
            assert found == case["type"], case["source"]
        else:
            assert (found == "type error") == (case["error"] == "type error"), case["source"]
