import pytest

from checker.inference.mistakes import CASES
from cose212_checker.document import Document, FileType
from cose212_checker.inference.blame import blame
from cose212_checker.inference.conflicts import Typing
from cose212_checker.inference.wording import message_of
from cose212_checker.options import Options
from cose212_checker.rules.context import Context


def context_of(source, language):
    return Context(Document(source, FileType("program", language), Options()).snippets[0])


@pytest.mark.parametrize(("language", "marked", "mistake"), CASES)
def test_the_mistake_is_blamed_with_its_cause(language, marked, mistake):
    context = context_of(marked.replace("«", "").replace("»", ""), language)
    (found,) = context.blames
    assert (found.node.start, found.node.end) == (marked.index("«"), marked.index("»") - 1)
    assert (found.cause and found.cause.mistake) == mistake
    assert message_of(found, context.code).endswith((".", "?"))


@pytest.mark.parametrize(
    ("source", "blamed"),
    [
        ("def id(x) = x;\nval a = id(1);\nid(true)", "true"),
        ("val f = x => x(x);\n0", "x"),
    ],
)
def test_the_strict_rules_excuse_less(source, blamed):
    context = context_of(source, "rfae")
    assert context.blames == []
    strict = Typing(context.program.root, context.typing.setting._replace(is_strict=True))
    assert [context.program.source(each.node) for each in blame(strict)] == [blamed]
