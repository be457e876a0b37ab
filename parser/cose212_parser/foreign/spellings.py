"""The habits that are only a spelling, a message and a rewrite. To add one, add a row.

Where a row lists several spellings of ours, a language takes the first that it has.
"""

from collections.abc import Iterable

from cose212_parser.languages import LANGUAGES, PRECEDENCE, Form, Language, who_has
from cose212_parser.problems import Problem, replacement

NO_TYPES = "A value is checked when it is used"

# Characters

SYMBOLS = {
    char: tuple(ours.split())
    for ours, chars in {
        "*": "×∗·⋅✕＊",
        "-": "−–—‐‑－",
        "/": "÷∕／",
        "+": "＋",
        "<=": "≤⩽",
        ">=": "≥⩾",
        "<> !=": "≠",
        "-> =>": "⇒⟹→⟶↦",
        "&&": "∧",
        "||": "∨",
        "!": "¬！",
        "|": "∣｜│",
        "%": "％",
        ":": "：",
        "::": "∷",
        "=": "＝",
        ";": "；\u037e",
        ",": "，",
        "(": "（",
        ")": "）",
        "[": "［",
        "]": "］",
        "{": "｛",
        "}": "｝",
        "<": "＜",
        ">": "＞",
        "Bot": "⊥",
        "Top": "⊤",
    }.items()
    for char in chars
}
"""How slides and PDFs print our symbols."""

GREEK_NAMES = dict(zip("αβγδτ", "ABCDT", strict=True))
"""The type variables of the slides."""

# Types

TYPE_WORDS = {
    word: ours
    for ours, words in {
        "Number": "num number int integer bigint long nat",
        "Boolean": "bool boolean",
        "Top": "top any",
        "Bot": "bot bottom nothing",
    }.items()
    for word in words.split()
}
"""In lower case: what the slides and other languages call our types."""

# Operators

OPERATOR_LEVELS = {
    **PRECEDENCE,
    **dict.fromkeys(("===", "!=="), PRECEDENCE["="]),
    **dict.fromkeys(("**", "^"), PRECEDENCE["*"] + 1),
}
ML_OPERATOR_LEVELS = {
    **OPERATOR_LEVELS,
    **dict.fromkeys(("|>", "..", ":="), PRECEDENCE["||"]),
    **dict.fromkeys(("@", "^"), PRECEDENCE["::"]),
}
"""The operators that the extended grammars read, and how tightly they bind."""

_SAME_MEANING = (("==", "=", "==="), ("!=", "<>", "!=="))
OPERATORS = {
    "=<": ("<=",),
    "=>": (">=",),
    "->": ("=>",),
    "><": ("<>", "!="),
    "=!": ("!=",),
    "/=": ("<>", "!="),
    "&": ("&&",),
    "and": ("&&",),
    "or": ("||",),
    "mod": ("%",),
    "div": ("/",),
    **{f"{operator}.": (operator,) for operator in "+-*/"},
}
"""Those that no grammar reads, since they are several tokens or a name."""

_INSTEAD_OF_OPERATOR = {
    **dict.fromkeys(("**", "^"), "For a power, multiply."),
    "@": "To join two lists, write a recursive function with `::`.",
    "|>": "Write `x |> f` as `f x`.",
    "..": "For a range, write a recursive function with `::`.",
}
UPDATES = frozenset({"+=", "-=", "*=", "/=", "%="})
MISSING_OPERATORS = {
    **dict.fromkeys((">>", "<<"), "To compose two functions, call one on the result of the other."),
    "++": "It has neither an increment nor a way to join lists.",
    ":::": "To join two lists in MiniFSharp, write a recursive function with `::`.",
    "<|": "Put the argument in parentheses.",
}

# Keywords

KEYWORDS = {
    "elif": ("else if",),
    **dict.fromkeys(("elsif", "elseif"), ("elif", "else if")),
    **dict.fromkeys(("val", "var", "const", "def"), ("let",)),
    "switch": ("match",),
}
KEYWORD_PAIRS = {
    ("and", "rec"): ("and", "One `rec` serves all the functions that `and` joins."),
    ("and", "let"): ("and", "One `let rec` serves all the functions that `and` joins."),
    ("in", "and"): ("and", "The `in` comes after the last function that `and` joins, not before."),
    ("else", "elif"): ("elif", "`elif` stands for `else if`, so no `else` comes before it."),
    ("|", "else"): ("| _", "The case that takes everything else is written `| _ -> …`."),
}
NEEDLESS_WORDS = {
    "return": "A function's value is that of its body.",
    "new": "A constructor is called as a function is.",
    "lazy": "In LFAE, every `val` is lazy without it.",
}
TERMINATORS = {";": "FAE and RFAE", ";;": "OCaml"}
DOUBLE_SEMICOLON = "`;;` ends a phrase in OCaml and F# Interactive. A program here needs no end."
FUNCTION_WITHOUT_FUN = (
    "`… => …` is a function of FAE, RFAE or Scala. MiniFSharp writes `fun … -> …`."
)
ONE_READING = frozenset({("and", "&&"), ("or", "||"), ("elif", "else if"), ("->", "=>")})
"""The respellings that cannot stand for anything else."""

TYPE_DECLARERS = frozenset({"type", "enum", "data", "sealed", "trait"})
FUNCTION_WORDS = frozenset({"fun", "fn", "function", "lambda"})
NAMED_FUNCTION_WORDS = frozenset({"fun", "func", "function"})
BINDING_WORDS = frozenset({"let", "var", "const", "val", "def"})
TYPE_NAMES = frozenset({"int", "bool", "unit", "string", "float", "char", "list", "bigint"})
DECLARATION_TYPES = TYPE_NAMES | {"long", "short", "double", "boolean", "integer", "num", "auto"}
"""In lower case: what stands before a name in a declaration of C or Java."""
_ORIGINS = {
    **dict.fromkeys(("λ", "𝜆"), "the notation of the inference rules, not of programs"),
    **dict.fromkeys(("fun", "let"), "MiniFSharp"),
    "val": "FAE and RFAE",
    "var": "MFAE",
    "def": "RFAE",
}

# Words that parse as names. The checker looks here when one is not bound.

CONSTANTS = {
    "true": "true",
    "false": "false",
    "none": "None",
    "nothing": "None",
    "null": "None",
    "some": "Some",
    "just": "Some",
    "nil": "[]",
}
BLOCK_WORDS = {"begin": "(", "end": ")"}
OPERATOR_WORDS = {"mod": "%", "rem": "%", "div": "/", "or": "||", "AND": "&&", "OR": "||"}
LIBRARY_DEFINITIONS = {
    "fst": "let fst (a, _) = a in",
    "snd": "let snd (_, b) = b in",
    "abs": "let abs n = if n < 0 then -n else n in",
    "max": "let max a b = if a < b then b else a in",
    "min": "let min a b = if a < b then a else b in",
    "id": "let id x = x in",
}
LIBRARY = ("length", "map", "filter", "fold", "append", "rev", "head", "tail", "hd", "tl", "pow")
MISSING_WORDS = {
    **dict.fromkeys(
        ("print", "println", "printf", "printfn", "print_int"),
        "no output: the result of a program is its value",
    ),
    **dict.fromkeys(("failwith", "raise", "throw"), "no exceptions"),
    **dict.fromkeys(("ref", "mutable"), "no variables that change"),
    "return": "no `return`: the value of a function is the value of its body",
}


def first_of(spellings: Iterable[str], language: Language) -> str | None:
    return next((ours for ours in spellings if language.features.issuperset(ours.split())), None)


def binding_form(language: Language) -> str:
    ending = ";" if language.syntax.terminator == ";" else " in …"
    return f"{language.syntax.binder} x = …{ending}"


def function_form(language: Language) -> str:
    return language.syntax.function.format("x", "…")


def definition_form(language: Language) -> str:
    """How a function gets a name."""
    if language.has("let"):
        return "let rec f x = … in …"
    if not language.has("def"):
        return f"{language.syntax.binder} f = {function_form(language)};"
    return "def f(x: Number): Number = …;" if language.has(Form.ANNOTATION) else "def f(x) = …;"


def explain_lack(language: Language, form: Form) -> str:
    return f"{language.name} has no {form}. {who_has(language, form)}."


def instead_of_assignment(language: Language) -> str:
    if language.has(Form.ASSIGNMENT):
        return "It assigns with `=`, `+=` and `*=`."
    if language.has(Form.BOX):
        advice = "A name keeps its value for good, but a box changes with `b.set(…)`."
    else:
        advice = "A name keeps its value for good: bind a new one."
    return f"{advice} {who_has(language, Form.ASSIGNMENT)} assignment."


def explain_annotation(language: Language) -> str:
    """For a type where the language takes none."""
    name = language.name
    if language.has(Form.ANNOTATION):
        owner = who_has(language, Form.ANNOTATED_BINDING)
        return f"A `val` of {name} takes no type: it has that of its value. {owner} types on one."
    why = "It infers every type" if language.typing else NO_TYPES
    owner = "" if language.has("let") else f" {who_has(language, Form.ANNOTATION)} annotations."
    return f"{name} has no type annotations. {why}.{owner}"


def explain_one_parameter(language: Language) -> str:
    message = f"A function of {language.name} takes one parameter."
    if not language.has(Form.FUNCTION):
        return message
    function = language.syntax.function
    curried = function.format("x", function.format("y", "…"))
    message += f" For more, return a function: `{curried}`, called as `f(1)(2)`."
    if language.typing:
        return f"{message} {who_has(language, Form.ARGUMENT_LIST)} {Form.ARGUMENT_LIST}."
    return f"{message} {who_has(language, Form.TUPLE)} tuples."


def origin_of(word: str) -> str:
    return _ORIGINS.get(word, "from another language")


def explain_operator(operator: str, language: Language) -> tuple[str, str | None]:
    """A message, and this language's spelling of the operator if it has one."""
    users = [other for other in LANGUAGES.values() if operator in other.operators]
    for spellings in _SAME_MEANING:
        for ours in language.operators.intersection(spellings) if operator in spellings else ():
            origin = f"{users[0].name}'s spelling" if users else "from another language"
            return f"`{operator}` is {origin}. {language.name} writes `{ours}`.", ours
    message = f"{language.name} has no `{operator}` operator."
    if operator == ":=":
        return f"{message} {instead_of_assignment(language)}", None
    if users:
        return f"{message} {who_has(language, operator)} it.", None
    return (
        f"{message} {_INSTEAD_OF_OPERATOR.get(operator, 'No language of the course has it.')}",
        None,
    )


def explain_floor_division(start: int, language: Language) -> Problem:
    message = f"`//` divides in Python, but starts a comment in {language.name}, which hides the"
    message += " rest of the line."
    if "/" not in language.operators:
        message += f" {language.name} has no division. {who_has(language, '/')} `/`."
        return Problem("foreign-syntax", message, start, start + 2)
    message += " To divide, write `/`, which rounds toward zero."
    fix = replacement("Replace `//` with `/`", start, start + 2, "/", safe=False)
    return Problem("foreign-syntax", message, start, start + 2, [fix])
