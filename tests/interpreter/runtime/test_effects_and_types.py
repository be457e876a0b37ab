import pytest

from cose212_interpreter import run

ENUM = "enum T { case A(); case B(Number, T) }; "
SWAP = "var a = 1; var set = p => p = 2; set(a); a"


@pytest.mark.parametrize(
    ("language", "source", "value"),
    [
        ("mfae", "var x = 1; x + (x = 10) + x", "21"),
        ("mfae", "(x => x + (x = 10) + x)(1)", "21"),
        ("mfae", "var g = (x => y => x += y)(1); g(2); g(3)", "6"),
        ("mfae", "var f = x => 1; var g = _ => f(0); f = x => 2; g(0)", "2"),
        ("mfae", "var x = 1; var f = _ => { x = 5; var x = 2; x }; f(0); x", "5"),
        ("mfae", "var n = 0;" + " n += 1;" * 20_000 + " n", "20000"),
        ("bfae", "val b = Box(1); b.get + b.set(10) + b.get", "21"),
        ("bfae", "val b = Box(1); b.set(b)", "<box>"),
        ("atfae", ENUM + "val make = B; make(1, A())", "B(1, A())"),
        ("atfae", ENUM + "B", "<constructor: B>"),
        ("atfae", ENUM + "B(1)", "B(1)"),  # its rule takes any number of arguments
        ("ptfae", "forall[T] nowhere", "<type-abs>"),
        ("stfae", "{a = 1, b = {}, c = 3, d = 4, e = 5}", "{e=5, a=1, b={}, c=3, d=4}"),
    ],
    ids=lambda text: text[:40],
)
def test_values(language, source, value):
    assert run(source, language, type_check=False).value == value


@pytest.mark.parametrize(
    ("language", "source", "message"),
    [
        ("mfae", "var x = 1; x + 1; x = y => y; x + 1", "invalid operation: <function> + 1"),
        ("bfae", "3.set(nowhere)", "not a box: 3"),
        ("atfae", "((a: Number) => a)(1, 2)", "arity mismatch: 2 arguments given, 1 expected"),
        (
            "atfae",
            ENUM + "A() match { case A(x) => 1; case A() => 2 }",
            "arity mismatch: A has 0 fields, and its case has 1 name",
        ),
        ("atfae", ENUM + "A() match { case B(x, y) => 1 }", "no such case: A"),
        ("atfae", "1 match { case A() => 1 }", "not a variant: 1"),
        ("ptfae", "1[Number]", "not a type abstraction: 1"),
        ("stfae", "{a = 1}.b", "no such field: b"),
        ("stfae", "{a = 1}.a.a", "not a record: 1"),
    ],
)
def test_errors(language, source, message):
    assert run(source, language, type_check=False).message == message


@pytest.mark.parametrize(
    ("language", "source"),
    [
        ("f1vae", "def f(x) = 1 + f(x); f(0)"),
        ("bfae", "val b = Box(0); b.set(x => b.get(Box(x))); b.get(b)"),
        ("mfae", "var f = 0; f = x => f(x); f(0)"),
        ("mfae", "var n = 2;" + " n *= n;" * 40 + " n"),
        ("ptfae", "val a = forall[T] 1;" + " val a = forall[T] a[T] + a[T];" * 60 + " a[Number]"),
        ("stfae", "val r = {};" + " val r = {a = r, b = r};" * 60 + " r"),
    ],
    ids=lambda text: text[:40],
)
def test_limits(language, source):
    assert run(source, language, call_limit=5000, type_check=False).error == "evaluation limit"


def test_the_way_of_passing_is_chosen_by_the_caller_or_else_the_header():
    headed = f"/* MFAE (call by reference) */ {SWAP}"
    assert run(SWAP, "mfae").value == run(headed, "mfae", passing="value").value == "1"
    assert run(headed, "mfae").value == run(SWAP, "mfae", passing="reference").value == "2"
    with pytest.raises(ValueError, match="FAE has no call by reference"):
        run("1", "fae", passing="reference")
    with pytest.raises(ValueError, match="unknown passing"):
        run("1", "mfae", passing="name")
