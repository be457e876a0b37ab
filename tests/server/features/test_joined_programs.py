"""Features in a Scala program of which only a part is written at the cursor."""

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException

from cose212_server.features.rename import rename

CODE = """val defs = "val a = 1;"
def plus(n: Int) = s"$defs a + $n"
test(eval(plus(1)), "2")
test(eval(s"$defs val b = a; b * ${1 + 2} + b"), "4")
"""


def renamed(editor):
    change = rename(editor.view, types.RenameParams(**editor.cursor, new_name="z"))
    return editor.edited(change.changes[editor.view.uri])


def test_a_name_is_renamed_on_both_sides_of_a_splice(open_file):
    editor = open_file("scala:fae", CODE.replace("val b", "val ‸b"))
    assert renamed(editor) == CODE.replace(" b", " z")


def test_a_name_of_a_shared_string_is_not_renamed(open_file):
    with pytest.raises(JsonRpcException, match="bound outside this string"):
        renamed(open_file("scala:fae", CODE.replace("= a;", "= ‸a;")))
