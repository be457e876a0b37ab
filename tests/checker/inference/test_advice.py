from pathlib import Path

import pytest

from checker.inference.mistakes import ADD, FOLD, HEAD, MAP, SUM, over_list
from checker.rules.checks import MFS, findings, places
from cose212_checker.document import Document, FileType
from cose212_checker.inference import conflicts
from cose212_checker.options import Options
from cose212_checker.rules.type_advice import type_of_name
from cose212_cli.lsp_check import main as lsp_check
from cose212_cli.main import main
from cose212_parser.languages import language_of_path

ROOT = Path(__file__).parents[3]
BAD_SUM = over_list("sum xs", "[]", "h + sum t", "")


def advice(source, language=MFS, **options):
    return [each for each in findings(source, language, **options) if each.code == "type-advice"]


def blamed(source, language=MFS, **options):
    return [text for _, text in places(source, advice(source, language, **options))]


def test_the_message_shows_both_sides_with_their_places():
    source = BAD_SUM + "0"
    (found,) = advice(source)
    assert found.severity == "hint"
    assert found.message.startswith("`sum` gives a list on line 3, but line 4 adds its result.")
    assert [source[note.start : note.end] for note in found.notes] == ["h + sum t"]


@pytest.mark.parametrize(
    ("source", "words"),
    [
        (ADD + "add(1, 2 * 3)", "takes 2 arguments and gets one tuple: write `add 1 (2 * 3)`"),
        (MAP + "fun _ -> map [1] (fun x -> x)", "`[1]` for `f` and `fun x -> x` for `xs`"),
        (FOLD + "fold (fun x acc -> x :: acc) [] [1]", "`fun acc x`"),
        (over_list("map f xs", "[]", "f h :: map t"), "`map t` passes 1"),
        (over_list("map f xs", "[]", "f h :: map t"), "Is `f` missing?"),
        (over_list("rev xs", "[]", "rev t :: [h]"), "nests the first in the second"),
        (over_list("f xs", "[]", "h + 1 :: h"), "`h` is a number (line 4 adds it), but `::` needs"),
        (over_list("product xs", "[]", "h * product t"), "Here, `1` would fit."),
        (over_list("all xs", "0", "h && all t"), "Here, `true` would fit."),
        (HEAD + "fun _ -> head [1] + 1", "is an option (line 3 gives `None`)"),
        ("let f x = [x; [x]] in 0", "a list would have to hold values of its own type"),
        (
            SUM + "fun _ -> sum [true; false]",
            "a list of booleans, but `sum` needs a list of numbers",
        ),
    ],
)
def test_the_message_names_the_cause(source, words):
    assert words in advice(source)[0].message


def test_inference_goes_on_after_a_conflict():
    assert blamed(ADD + "let f x = add true 1 in\nlet g x = (add [] 1, add 2 None) in 0") == [
        "true",
        "[]",
        "None",
    ]


def test_one_mistake_is_not_reported_again_at_each_use():
    assert blamed(BAD_SUM + "fun xs -> (sum xs + 1, 1 :: sum xs)") == ["[]"]


def test_a_syntax_error_silences_only_its_own_definition():
    assert blamed(ADD + "let f x = add true (x in\nlet g x = add None (f 1 2) in\n0") == ["None"]


@pytest.mark.parametrize(
    ("language", "source"),
    [
        (MFS, "let id x = x in (id 1, id true, id id [])"),
        (MFS, "let rec len l = match l with | [] -> 0 | _ :: t -> len t in len [1] + len [[]]"),
        (MFS, "let fix b = let x y = b (fun v -> y y v) in x x in fix (fun f n -> f n + 1)"),
        (MFS, "let rec grow n = if n = 0 then None else Some (grow (n - 1), n) in grow 2"),
        (MFS, "let rec from n = (n, fun () -> from (n + 1)) in from 0"),
        (MFS, "let rec f e = match e with | (0, n) -> n | (1, (a, b)) -> f a + f b in f (0, 1)"),
        (MFS, "let rec f e = match e with | (0, n) -> n | (1, a, b) -> f a + f b in f (0, 1)"),
        (MFS, "let rec f t = match t with | () -> 0 | (l, r) -> f l + f r in f ((), ((), ()))"),
        (MFS, "unbound 1 + unbound true"),
        ("rfae", "def id(x) = x; if (id(true)) id(1) else 2"),
        ("rfae", "val mkRec = b => { val x = y => b(v => y(y)(v)); x(x) }; mkRec(f => n => n)(1)"),
        ("rfae", "val f = self => n => if (n < 1) 1 else n * self(self)(n - 1); f(f)(3)"),
        ("rfae", "val pair = a => b => f => f(a)(b); def from(n) = k => k(n)(from(n + 1)); 0"),
        ("rfae", "/* RFAE (dynamic scoping) */ val x = true; val f = y => x + y; val x = 1; f(2)"),
        ("fae", "val f = x => x + 1; y => f(f)"),
    ],
)
def test_no_advice(language, source):
    assert advice(source, language, evaluate=False) == []


def test_no_advice_on_our_own_programs():
    folders = ["examples/programs", "benchmarks/programs", "benchmarks/recovery_programs"]
    paths = [path for folder in folders for path in (ROOT / folder).iterdir()]
    assert len(paths) > 20
    for path in paths:
        source, language = path.read_text(encoding="utf-8"), language_of_path(path.name).id
        assert advice(source.replace("// =>", "//"), language, evaluate=False) == [], path


def test_no_advice_while_a_stated_result_may_hold():
    assert advice("[1; true] // => [1; true]") == []
    assert advice("[1; true] // => [1; 2]", evaluate=False) == []
    assert blamed("[1; true] // => [1; 2]") == ["true"]


def test_no_advice_where_another_finding_has_the_cause():
    source = "let f xs = match xs with | [] -> 0 | h :: _ -> h + 1 in\nfun _ -> f [1, 2]"
    assert [found.code for found in findings(source, MFS)] == ["comma-in-list"]


def test_advice_changes_no_exit_status(tmp_path, capsys):
    path = tmp_path / "mixed.mfs"
    path.write_text("[1; true]\n")
    assert lsp_check(["--strict", str(path)]) == 0
    assert "type-advice" in capsys.readouterr().out
    assert main(["run", str(path)]) == 0


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (ADD + "add 1 true", [("invalid-operation", "x + y"), ("type-advice", "true")]),
        (BAD_SUM + "sum [1]", [("type-advice", "[]"), ("invalid-operation", "h + sum t")]),
        ("let n = 1 in n + true", [("invalid-operation", "n + true")]),
        (over_list("rev xs", "[]", "rev t :: h", "rev [1]"), [("not-a-list", "rev t :: h")]),
    ],
)
def test_a_failed_run_gets_a_finding_on_its_cause_unless_that_is_the_same_place(source, expected):
    assert places(source, findings(source, MFS)) == expected


@pytest.mark.parametrize(
    ("source", "words"),
    [
        (BAD_SUM + "sum [1]", "The likely cause is `[]`, on line 3."),
        (over_list("rev xs", "[]", "rev t :: h", "rev [1]"), "cannot add at the end"),
        ("let xs = [1] in xs[0] + xs[0]", "There is no indexing"),
        (HEAD + "head [1] + 1", "Take the option apart"),
    ],
)
def test_the_error_tells_the_cause_and_offers_no_fix_against_it(source, words):
    (error,) = [found for found in findings(source, MFS) if found.severity == "error"]
    assert words in error.message
    assert [fix.title for fix in error.fixes] in ([], ["Replace `[]` with `0`"])


def test_a_check_in_a_hurry_gives_all_the_advice_or_puts_it_off():
    for terms, is_put_off in (1, False), (400, True):
        source = ADD + f"fun n -> add ({'n + ' * terms}1) true"
        document = Document(source, FileType("program", MFS), Options())
        hurried = document.findings(in_a_hurry=True)
        assert document.has_work_put_off  # its fixes, if nothing else
        assert places(source, document.findings()) == [("type-advice", "true")]
        assert hurried == ([] if is_put_off else document.findings())


def test_an_exponential_type_meets_the_limit_quietly():
    doubling = "".join(f"let f{n + 1} x = f{n} (f{n} x) in\n" for n in range(40))
    source = f"let f0 x = (x, x) in\n{doubling}{ADD}fun _ -> (f40 1, add 1 true)"
    assert places(source, findings(source, MFS)) == [("type-advice", "true")]


def test_past_its_budget_blame_falls_where_the_conflict_shows():
    assert blamed(f"{ADD}fun n -> add 1 true{' + n' * 30_000}", evaluate=False) == ["true"]


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (MAP + "0", "('a -> 'b) -> 'a list -> 'b list"),
        (
            "let f (a, b) = ([a, b], Some (a + 1), ()) in 0",
            "int * 'a -> (int * 'a) list * int option * unit",
        ),
        ("let f = ((1, true), fun x -> !x) in 0", "(int * bool) * (bool -> bool)"),
        (
            "let rec f t = match t with | None -> 0 | Some (n, t) -> n + f t in 0",
            "(int * _) option -> int",
        ),
        ("let f x = unbound x + 1 in 0", "_ -> int"),
        ("let f = unbound 1 in 0", None),
        (BAD_SUM + "0", None),
    ],
)
def test_a_type_is_written_as_in_fsharp_and_only_as_far_as_it_is_known(source, expected):
    (snippet,) = Document(source, FileType("program", MFS), Options()).snippets
    first = min(snippet.scopes.definitions.values(), key=lambda each: each.node.start)
    assert type_of_name(snippet, first) == expected


def test_recursion_on_the_head_is_told_of_the_tail():
    (found,) = advice(over_list("len xs", "0", "1 + len h"))
    assert [fix.title for fix in found.fixes] == ["Replace with `t`"]
    assert "[h]" not in found.message


@pytest.mark.parametrize(("number", "boolean"), [("1", "true"), ("0", "false")])
def test_a_number_for_a_boolean_is_read_as_in_c(number, boolean):
    (found,) = advice(f"def even(n) = if (n == 0) {number} else !even(n - 1); even(2)", "rfae")
    assert found.fixes[0].title == f"Replace `{number}` with `{boolean}`"


def test_a_number_and_a_list_are_not_called_two_lists():
    source = over_list("sum xs", "0", "h + t", "sum [1; 2]")
    (error,) = [each for each in findings(source, MFS) if each.severity == "error"]
    assert "two lists" not in error.message


def test_what_follows_from_a_mistake_gets_no_hint_of_its_own():
    source = over_list("find p xs", "None", "if p h then h else find p t", "")
    assert blamed(source + "fun _ -> find (fun x -> x > 1) [1; 2]") == ["h"]


def test_a_variable_has_one_letter_throughout_a_definition():
    source = "let compose g k x = g (k x) in compose"
    (snippet,) = Document(source, FileType("program", MFS), Options()).snippets
    types = {each.name: type_of_name(snippet, each) for each in snippet.scopes.definitions.values()}
    assert types["compose"] == "('a -> 'b) -> ('c -> 'a) -> 'c -> 'b"
    assert (types["k"], types["x"]) == ("'c -> 'a", "'c")


def test_only_a_huge_definition_goes_without_advice(monkeypatch):
    monkeypatch.setattr(conflicts, "_LONGEST_ADVISED_PART", 100)
    huge = "let f x = (x :: x, " + "1 + " * 30 + "1) in\n"
    assert blamed(huge + ADD + "let g _ = add true 1 in 0", evaluate=False) == ["true"]
