"""What to say of an operator that a language lacks."""

from cose212_parser.language import LANGUAGES, Language

_SAME_MEANING = (("==", "=", "==="), ("!=", "<>", "!=="))
_ADVICE = {
    "@": "To join two lists, write a recursive function with `::`.",
    "|>": "Write `x |> f` as `f x`.",
    "**": "For a power, multiply, or write a recursive function.",
    "^": "For a power, multiply, or write a recursive function.",
    "..": "For a range, write a recursive function with `::`.",
    ":=": "A name keeps its value for good: bind a new one.",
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
    return f"{message} {_ADVICE.get(operator, 'None of the five languages has it.')}", None
