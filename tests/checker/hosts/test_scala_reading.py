"""Which strings of a Scala file are programs, and what they hold."""

import pytest


@pytest.mark.parametrize(
    ("argument", "expected"),
    [
        ('"1 + 2"', "1 + 2"),
        ('"""1 +\r\n 2"""', "1 +\r\n 2"),
        (r'"1\t+\n2"', "1\t+\n2"),
        (r'"\u0031 \uuu002B 2"', "1 + 2"),
        (r'"/* \uD83D\uDE00 \uD83D */ 1"', "/* 😀 \ufffd */ 1"),
        (r'"\"\\\'"', "\"\\'"),
        (r'"""1\n\u0031"""', r"1\n\u0031"),
        ('"""1 + "2""""', '1 + "2"'),
        (r's"""1\n+ 2"""', "1\n+ 2"),
        (r'raw"1\n"', r"1\n"),
        ('"1 + " +\n "2"', "1 + 2"),
        ('("1")', "1"),
        ('\n  "1",\n', "1"),
        ('/* why */ "1" // because\n', "1"),
        ('"""|1 +\n   |2\n  3\n  |""".stripMargin', "1 +\n2\n  3\n"),
        ('"""\r\n  || x""".stripMargin', "\r\n| x"),
        ('"""1\n #+ 2"""\n  .stripMargin(\'#\')', "1\n+ 2"),
        ('"""\n  |1\n  |""".stripMargin.trim', "1"),
        (r'("1\n |" + "+ 2 ").stripMargin.trim()', "1\n+ 2"),
    ],
)
def test_the_value_of_a_string(scala, argument, expected):
    assert scala(f'test(eval({argument}), "3")').programs == [expected]


@pytest.mark.parametrize(
    "code",
    [
        '// test(eval("1 +"), "1")',
        '/* /* nested */ test(eval("1 +"), "1") */',
        '/* never closed\ntest(eval("1 +"), "1")',
        'val doc = """test(eval("1 +"), "1")"""',
        r'val doc = "test(eval(\"1 +\"), \"1\")"',
        'val doc = s"${ "}" + """eval("1 +")""" }"',
        'val unused = "1 +"',
        'test(eval(s"""1 + $x"""), "1")',
        'test(eval(s"1 + ${f("2")}"), "1")',
        'test(eval(f"1 %% 2"), "1")',
        'test(eval(???), "1")',
        'test(eval("???"), "1")',
        'test(eval(wrap("1 +")), "1")',
        'test(eval("1 +" + n), "1")',
        'test(eval("1 + " * 3), "1")',
        'test(eval("1 + ".concat("2")), "1")',
        r'test(eval("1 + \q"), "1")',
        'test(evalK("1 +"), "1")',
        'test(js.eval("1 +"), "1")',
        'test(eval("1 +", env), "1")',
        'def eval(text: String) = Implementation.eval(text + "1")\ntest(eval("1 +"), "2")',
        'val e = "1 +" * 2\ntest(eval(e), "2")',
        'val e = "1 +"\n  .concat("1")\ntest(eval(e), "2")',
        'val e = "1 +"\n  ++ rest\ntest(eval(e), "2")',
        'val e = "1 +" concat "1"\ntest(eval(e), "2")',
        'var e = "1 +"\ne += "1"\ntest(eval(e), "2")',
        'val e = "1 +"\ntest(eval(Other.e), "2")',
        'test(eval("1 +), "1")',
        'test(eval("""1 +\ntest(eval("2"), "2")',
    ],
)
def test_what_is_no_program_or_cannot_be_known(scala, code):
    assert scala(code).programs == []


@pytest.mark.parametrize(
    "before",
    [
        "val quote = '\"'",
        r"val quotes = List('\'', '\"', '\\', '\u0022')",
        'val `a " b` = 1',
        'val url = "http://example.org/*"',
        'val price = s"$$ $" ${ List("a").map { x => s"${x}" } }"',
        r'val path = """C:\"""',
        r'val said = s"\"$x\" \\"',
        'val sum = 1 +/* " */ 2',
        '// """',
        'val typing = "never closed',
        'test(eval("1"',
        "}))",
        "\ufeff/** 한글 😀 */",
    ],
)
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_reading_keeps_in_step(scala, before, newline):
    assert scala(f'{before}{newline}test(eval("2"), "3")').problems == [
        ("expectation-mismatch", '"3"')
    ]


@pytest.mark.parametrize(
    ("code", "programs"),
    [
        ('val e: String =\n  "1"\neval(e)', ["1"]),
        ('private lazy val e = "1"; eval(e)', ["1"]),
        ('def e = {\n  "1"\n}\neval(e)', ["1"]),
        ('val a = "1"\nval b = a\neval(b); eval(a)', ["1"]),
        ('val e = " |1"\neval(e.stripMargin)', ["1"]),
        ('{ val e = "1"; eval(e) }\n{ val e = "2"; eval(e) }', ["1", "2"]),
        ('val e = "1"\nlocally { val e = "2" }\neval(e)', ["1"]),
        ('val e = "1"\nlocally { val e = "2"; eval(e) }', ["2"]),
        ('val e = "1"\nlocally { val e = make(); eval(e) }', []),
        ('locally { val e = "1" }\neval(e)', []),
        ('class Spec:\n  val e = "1"\n  locally:\n    val e = "2"\n    f(e)\n  eval(e)', ["1"]),
        ('val e = "1"\ndef f(\n    n: Int,\n) =\n  val e = "2"\n  n\neval(e)', ["1"]),
        ('val e = "1"\nif (a)\n  val e = "2"\nelse\n  eval(e)', ["1"]),
        ('class Spec {\n    val e = "1"\n  eval(e)\n}', ["1"]),
        ('val e = "1"\ndef f(e: String) =\n  g()\n  eval(e)', []),
        ('val e = "1"\ndef f(e: String) = g(e)\neval(e)', ["1"]),
        ('val e = "1"\nall.foreach { e =>\n  g()\n  eval(e)\n}', []),
        ('val e = "1"\nall.foreach((e, v) => eval(e))', []),
        ('val e = "1"\nall.foreach { case Pair(e, v) => eval(e) }', []),
        ('val e = "1"\nfor ((e, v) <- all)\n  eval(e)', []),
        ('val e = "1"\nfor\n  e <- all\ndo\n  eval(e)', []),
        ('val e = "1"\nlocally {\n  val (e, v) = pair\n  eval(e)\n}', []),
    ],
)
def test_a_name_stands_for_the_string_in_scope(scala, code, programs):
    assert scala(code).programs == programs


def test_each_entry_point_reads_in_its_own_way(scala):
    code = 'val e = "1"\neval(e); evalDS(e); evalN(e); Expr(e); Implementation.eval(e)'

    def ways(language, **options):
        snippets = scala(code, language, **options).document.snippets
        return [(snippet.program.language.id, snippet.scoping) for snippet in snippets]

    assert ways("fae") == [("fae", "static"), ("fae", "dynamic"), ("lfae", "static")]
    assert ways("lfae") == [("lfae", "static")]
    assert ways("rfae", scoping="dynamic") == [("rfae", "static"), ("rfae", "dynamic")]
    assert ways("minifsharp") == [("minifsharp", "static")]


def test_a_message_names_the_line_of_the_file(scala):
    result = scala('\n\n\ntest(eval("""\n  (1 +\n  2\n"""), "3")')
    assert "line 5" in result.only("syntax-error").message


@pytest.mark.parametrize("opener", ["(", "{", 's"${', "eval(", '"a" + ', "val a = (", "/*", "]"])
def test_deep_nesting_is_no_trouble(scala, opener):
    assert scala(f"eval({opener * 20_000}").findings == []
