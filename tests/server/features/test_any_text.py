"""Every feature answers on broken and on deep programs, in a form that can be sent."""

import json
import random
from contextlib import suppress
from types import SimpleNamespace

import pytest
from lsprotocol import converters, types
from pygls.exceptions import JsonRpcException

from cose212_server.features.completion import complete
from cose212_server.features.handlers import WITHOUT_A_RUN
from generators import generate

CONVERTER = converters.get_converter()
HOSTS = {
    "{language}": "{program}",
    "markdown": "한😀\n> ```{language}\n> {program}\n> ```\n",
    "scala:{language}": 'val 한 = Expr("""{program}""")\n',
}


def answers(editor):
    params = SimpleNamespace(
        **editor.cursor,
        positions=[editor.position],
        range=types.Range(types.Position(0, 0), editor.position),
        ch="\n",
        new_name="x",
        context=types.ReferenceContext(True),
    )
    found = [complete(editor.view, editor.position, [])]
    for handler in WITHOUT_A_RUN.values():
        with suppress(JsonRpcException):
            found.append(handler(editor.view, params))
    return json.loads(json.dumps([CONVERTER.unstructure(answer) for answer in found]))


def parts(answer):
    pending = [(answer, 0)]
    while pending:
        part, depth = pending.pop()
        if isinstance(part, dict):
            yield part, depth
            pending += [(value, depth + 1) for value in part.values()]
        elif isinstance(part, list):
            pending += [(item, depth + 1) for item in part]


def span(place):
    return [(place[end]["line"], place[end]["character"]) for end in ("start", "end")]


def assert_inside(inner, outer):
    assert span(outer)[0] <= span(inner)[0] <= span(inner)[1] <= span(outer)[1]


@pytest.mark.parametrize("language", ["ae", "fae", "rfae", "minifsharp"])
def test_ranges_nest_and_stay_inside_a_damaged_program(open_file, language):
    for seed in range(120):
        rng = random.Random(seed)
        text = generate(language, rng, size=15)
        start = rng.randrange(len(text))
        junk = rng.choice(["", "", "(", ")", " in ", " val ", ";", "|", "/*", "λ", " if "])
        text = text[:start] + junk + text[start + rng.choice([0, 1, 5, 1000]) :]
        cursor = rng.choice([start, rng.randint(0, len(text))])
        kind, host = rng.choice(list(HOSTS.items()))
        text = host.format(language=language, program=f"{text[:cursor]}‸{text[cursor:]}")
        editor = open_file(kind.format(language=language), text)
        if not editor.view.document.snippets:
            continue  # a blank fence or string holds no program
        snippet = editor.view.document.snippets[0]
        whole = CONVERTER.unstructure(editor.view.range_in(snippet, 0, len(snippet.program.text)))
        for part, _ in parts(answers(editor)):
            if "start" in part:
                assert_inside(part, whole)
            if "parent" in part:
                assert_inside(part["range"], part["parent"]["range"])
            for child in part.get("children", []):
                assert_inside(child["range"], part["range"])
            if "selectionRange" in part:
                assert_inside(part["selectionRange"], part["range"])


DEEP = {
    "brackets": ("fae", "x => " + "(" * 990 + "‸x" + ")" * 990),
    "too many brackets": ("fae", "f(" * 5000 + "‸"),
    "operators": ("fae", "x => ‸x" + " + 1" * 5000),
    "nested bindings": ("minifsharp", "let x =\n" * 990 + "‸1" + " in x" * 990),
    "a chain": ("fae", "val x = 1;\n" * 3000 + "‸x"),
}


@pytest.mark.parametrize(("language", "text"), DEEP.values(), ids=DEEP)
def test_answers_about_deep_trees_are_shallow(open_file, language, text):
    assert max(depth for _, depth in parts(answers(open_file(language, text)))) < 100
