"""What both grammars say of an operator or a word that a language lacks."""

from cose212_parser.languages import LANGUAGES, Language
from cose212_parser.problems import Problem, replacement

TYPE_NAMES = frozenset({"int", "bool", "unit", "string", "float", "char", "list", "bigint"})
DECLARATION_TYPES = TYPE_NAMES | {"long", "short", "double", "boolean", "integer", "num", "auto"}
"""In lower case: what stands before a name in a declaration of C or Java."""
_SAME_MEANING = (("==", "=", "==="), ("!=", "<>", "!=="))
_POWER = "For a power, multiply."
_ADVICE = {
    "fae": {"**": _POWER, "^": _POWER},
    "fsharp": {
        "**": _POWER,
        "^": _POWER,
        "@": "To join two lists, write a recursive function with `::`.",
        "|>": "Write `x |> f` as `f x`.",
        "..": "For a range, write a recursive function with `::`.",
        ":=": "A name keeps its value for good: bind a new one.",
    },
}


def explain_operator(operator: str, language: Language) -> tuple[str, str | None]:
    """A message, and this language's spelling of the operator if it has one."""
    owners = [other.name for other in LANGUAGES.values() if operator in other.operators]
    for spellings in _SAME_MEANING:
        for spelling in spellings:
            if operator in spellings and spelling in language.operators:
                origin = f"{owners[0]}'s spelling" if owners else "from another language"
                return f"`{operator}` is {origin}. {language.name} writes `{spelling}`.", spelling
    message = f"{language.name} has no `{operator}` operator."
    if owners:
        return f"{message} {' and '.join(owners)} {'have' if len(owners) > 1 else 'has'} it.", None
    advice = _ADVICE[language.grammar].get(operator, "None of the five languages has it.")
    return f"{message} {advice}", None


def explain_floor_division(start: int, language: Language) -> Problem:
    message = f"`//` divides in Python, but starts a comment in {language.name}, which hides the"
    message += " rest of the line."
    if "/" not in language.operators:
        message += f" {language.name} has no division. RFAE and MiniFSharp have `/`."
        return Problem("foreign-syntax", message, start, start + 2)
    message += " To divide, write `/`, which rounds toward zero."
    fix = replacement("Replace `//` with `/`", start, start + 2, "/", safe=False)
    return Problem("foreign-syntax", message, start, start + 2, [fix])


def origin_of_function(keyword: str) -> str:
    if keyword in ("λ", "𝜆"):
        return "is the notation of the inference rules, not of programs"
    return "is MiniFSharp" if keyword == "fun" else "is from another language"
