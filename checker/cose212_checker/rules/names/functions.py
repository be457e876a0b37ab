"""First-order functions, whose names live apart from the variables'."""

from collections.abc import Iterator

from cose212_checker.finding import Finding
from cose212_checker.rules.context import Context
from cose212_checker.rules.names.near_names import NearNames
from cose212_checker.rules.rule import Advice, Rule
from cose212_parser.languages import Form, who_has
from cose212_parser.problems import Note, quote, replacement
from cose212_parser.tree import Binding, Hole, Name


def check_calls(context: Context) -> Iterator[Finding]:
    scopes, language = context.scopes, context.language
    near_names = NearNames(scopes.in_namespace("function"))
    variables = {definition.name for definition in scopes.in_namespace("variable")}
    # The error in its value may be that it was given a function.
    unsure = context.program.unsure_names | {
        context.program.source(binding.pattern)
        for binding in context.every(Binding)
        if isinstance(binding.value, Hole)
    }
    for call in scopes.unknown_functions:
        if call.name in unsure:
            continue
        name, fixes = quote(call.name), []
        if call.name in variables:
            advice = f"{name} is a variable, and holds a number. {language.name} calls only what"
            advice += f" `def` defines; {who_has(language, Form.FUNCTION)} functions as values."
        elif near := near_names.nearest(call):
            context.explained.add(near.node)
            advice, title = f"Did you mean {quote(near.name)}?", f"Replace with {quote(near.name)}"
            fixes = [replacement(title, call.start, call.end, near.name, safe=False)]
        else:
            advice = f"Define it at the top: {quote(f'def {call.name}(x) = …;')}."
        yield UNKNOWN_FUNCTION.at(call, f"unknown function: no `def` names {name}. {advice}", fixes)


def explain_function_as_value(context: Context, use: Name) -> Advice | None:
    """For a free variable that is spelt like a function."""
    function = context.scopes.functions.get(use.name)
    if function is None:
        return None
    context.explained.add(function.node)
    name = quote(use.name)
    text = f"{name} is a function, and in {context.language.name} a function is not a value."
    text += f" It can only be called: {quote(use.name + '(…)')}."
    return Advice(
        text, [], [Note(function.node.start, function.node.end, f"{name} is defined here")]
    )


def check_definitions(context: Context) -> Iterator[Finding]:
    for later in context.scopes.in_namespace("function"):
        if (earlier := later.shadows) is None:
            continue
        context.explained |= {earlier.node, later.node}
        name, first, node = quote(later.name), earlier.node, later.node
        message = f"duplicate function: {name} is defined on line {context.line(first)} already."
        message += " A `def` does not hide another, so the program does not run."
        new = context.fresh_name(later.name)
        fix = replacement(f"Rename this one to {quote(new)}", node.start, node.end, new, safe=False)
        note = Note(first.start, first.end, f"{name} is first defined here")
        yield DUPLICATE_FUNCTION.at(node, message, [fix], [note])


UNKNOWN_FUNCTION = Rule(
    "unknown-function",
    "error",
    "A call names a function that no `def` defines.",
    "In F1VAE, functions and variables have separate names: a call looks only among the `def`s,"
    " which all see one another. The call is reported whether or not the run reaches it.",
    "f1vae",
    wrong="def double(n) = n + n;\ndoubel(4)",
    right="def double(n) = n + n;\ndouble(4)",
    check=check_calls,
    feature=Form.DEFINITION,
    looks_at="everything",
)
DUPLICATE_FUNCTION = Rule(
    "duplicate-function",
    "error",
    "Two `def`s have the same name.",
    "In F1VAE this stops the program before anything runs, even if neither function is called.",
    "f1vae",
    wrong="def f(n) = n + 1;\ndef f(n) = n * 2;\nf(f(1))",
    right="def f(n) = n + 1;\ndef g(n) = n * 2;\nf(g(1))",
    check=check_definitions,
    feature=Form.DEFINITION,
    looks_at="everything",
)
