"""Valid programs on which the course's own parser stumbles."""

from collections.abc import Callable, Iterator

from cose212_checker.finding import Finding
from cose212_checker.rules.context import Context
from cose212_checker.rules.course_parser import rejected_forms
from cose212_checker.rules.course_parser.misread_names import MisreadNames
from cose212_checker.rules.rule import Rule
from cose212_parser.languages import Quirk
from cose212_parser.tree import Fun, If, Let, Rec

_CHECKS: dict[Quirk, Callable[[Context], Iterator[Finding]]] = {
    Quirk.KEYWORD_PREFIX: lambda context: MisreadNames(context).names_that_open_a_form(),
    Quirk.VCC_PREFIX: lambda context: MisreadNames(context).names_like_vcc(),
    Quirk.TYPE_PREFIX: lambda context: MisreadNames(context).types(),
    Quirk.BARE_OPERAND: rejected_forms.after_some_or_callee,
    Quirk.BARE_OR: lambda context: rejected_forms.operator_in_val(context, "||"),
    Quirk.BARE_SUM: lambda context: rejected_forms.operator_in_val(context, "+"),
    Quirk.BARE_FORM: lambda context: rejected_forms.open_operands(context, (Fun, Let, Rec, If)),
    Quirk.BARE_VAL: rejected_forms.bare_vals,
    Quirk.BRACKETED_PARAMETER: rejected_forms.bracketed_parameters,
    Quirk.EMPTY_PARAMETERS: rejected_forms.empty_parameters,
    Quirk.REPEATED_NAME: rejected_forms.repeated_names,
}


def check_course_parser(context: Context) -> Iterator[Finding]:
    yield from MisreadNames(context).variables()
    for quirk, check in _CHECKS.items():
        if quirk in context.language.quirks:
            yield from check(context)


COURSE_PARSER = Rule(
    "course-parser",
    "warning",
    "The program is valid, but the course's own parser stumbles on it.",
    "We follow the specification, and warn where the course's parser would reject the program"
    " or read it otherwise. Parentheses or another name mend each of these:\n\n"
    "- RFAE: `||` at the top of the value of a `val`.\n"
    "- RFAE and MiniFSharp: a name that starts with `true` or `false`.\n"
    "- MiniFSharp: a name that starts with `None` or `Some`, or in a pattern with `Nil`.\n"
    "- MiniFSharp: a function such as `let record x = …`, whose name starts with `rec`.\n"
    "- MiniFSharp: a name that starts with `if` in a condition, with `match` in a matched"
    " expression, or with `let` before `=` in the value of a `let`.\n"
    "- MiniFSharp: `Some` directly before `None`, `Some`, `-`, `!`, `fun`, `let`, `if` or"
    " `match`; the pattern `Some Some x`; an argument that starts with `!`.\n"
    "- LFAE: the name `Box`.\n"
    "- FAE-cps and KFAE: `+` at the top of the value of a `val`. KFAE: a name that starts with"
    " `vcc`, right before a `;`.\n"
    "- MFAE, ATFAE and TIFAE: a function, a definition or an `if` right after an operator. STFAE: a"
    " `val` there, or as the value of a `val`.\n"
    "- The typed languages: a variable that starts with `true`, `false` or `exit`, and a type that"
    " starts with `Number` or `Boolean`, where these words are reserved.\n"
    "- TIFAE: `(x) => e`.\n"
    "- ATFAE: `() => e` after a definition with no `;`; a name twice in a pattern; two parameters"
    " or variants alike in name and types.\n\n"
    "It reads the pattern `Nil` as the empty list, so there the fix writes `[]`.",
    "rfae",
    wrong="val either = 1 < 2 || 2 < 1;\neither",
    right="val either = (1 < 2 || 2 < 1);\neither",
    check=check_course_parser,
)
