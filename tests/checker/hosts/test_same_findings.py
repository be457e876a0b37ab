"""A mistake gets the same findings and fixes wherever its program stands."""

import json

import pytest

from cose212_parser.problems import apply_edits
from support import load_cases


def in_quoted_list(source, language):
    lines = "".join(f">    {line}\n" for line in source.split("\n"))
    return f"한😀\n\n> 1. ~~~{language}\n{lines}>    ~~~\n", "markdown"


def in_ordinary_string(source, language):
    return f"println(eval({json.dumps(source)}))", "scala"


def in_margins(source, language):
    lines = "\n    |".join(source.split("\n"))
    return f'println(eval("""|{lines}""".stripMargin))', "scala"


@pytest.mark.parametrize("embed", [in_quoted_list, in_ordinary_string, in_margins])
def test_each_mistake_in_a_host(checked, embed):
    compared = 0
    for case in load_cases("mistakes"):
        source, language = case["source"], case["language"]
        alone = checked(source, "program", language)
        if alone.document.snippets[0].program.comments or '"' in source or not source.strip():
            continue
        text, host = embed(source, language)
        hosted = checked(text, host, language)
        assert len(hosted.findings) == len(alone.findings), source
        for ours, theirs in zip(hosted.findings, alone.findings, strict=True):
            assert (ours.code, ours.severity) == (theirs.code, theirs.severity), source
            for fix, original in zip(ours.fixes, theirs.fixes, strict=True):
                mended = checked(apply_edits(text, fix.edits), host, language, evaluate=False)
                assert mended.programs == [apply_edits(source, original.edits)]
                compared += 1
    assert compared > 30
