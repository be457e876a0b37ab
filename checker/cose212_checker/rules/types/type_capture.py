"""Where the course's substitution in PTFAE captures a type variable."""

from collections.abc import Iterator

from cose212_checker.finding import Finding
from cose212_checker.rules.context import Context
from cose212_checker.rules.rule import Rule
from cose212_checker.rules.trials.type_trial import TypeTrials
from cose212_interpreter.semantics.typing.notation import show
from cose212_interpreter.semantics.typing.violations import Capture
from cose212_parser.languages import Form
from cose212_parser.problems import Edit, Fix, Note, quote

_WIDEST_TYPE = 80


def check_captures(context: Context) -> Iterator[Finding]:
    typing = context.snippet.checked_types
    if typing is None:
        return
    trials = TypeTrials(context, typing)
    for capture in typing.captures:
        node, name, binder = capture.node, quote(capture.variable), capture.binder
        found, result = (f"`{show(it, _WIDEST_TYPE)}`" for it in (capture.found, capture.result))
        if capture.is_of_an_argument:
            text = f"{context.quote(node)} has the type {found}, which fits {result} only because"
            text += f" the course's substitution captures {name}."
        else:
            text = f"The course's substitution captures {name}: {context.quote(node)} turns {found}"
            text += f" into {result}."
        text += f" Two variables named {name} become one, so the program can fail when it runs."
        notes = (
            [Note(binder.start, binder.end, f"this {name} captures the other")] if binder else []
        )
        fixes = trials.that_check(_rename_binder(context, capture), errors=0, captures=1)
        yield TYPE_CAPTURE.at(node, f"{text} Rename one of them.", fixes, notes)


def _rename_binder(context: Context, capture: Capture) -> Iterator[Fix]:
    if capture.binder and (definition := context.snippet.type_scopes.definition_of(capture.binder)):
        name = context.fresh_name(capture.variable)
        edits = [Edit(it.start, it.end, name) for it in (definition.node, *definition.uses)]
        old = f"{quote(capture.variable)} of line {context.line(definition.node)}"
        yield Fix(f"Rename the {old} to {quote(name)}", False, edits)


TYPE_CAPTURE = Rule(
    "type-capture",
    "warning",
    "A type variable is captured by another of the same name.",
    "In PTFAE, `e[τ]` puts `τ` in for a type variable and never renames a binder, as on the slides."
    " If `τ` mentions `B` and lands under a `[B]`, the two become one. The type is then wrong: the"
    " checker may reject a sound program, or accept one that fails when it runs. Comparing two"
    " polymorphic types substitutes too. The types that are shown are the course's.",
    "ptfae",
    wrong="val keep = forall[A] forall[B] (a: A) => (_: B) => a;\nforall[B] keep[B]",
    right="val keep = forall[A] forall[B] (a: A) => (_: B) => a;\nforall[C] keep[C]",
    check=check_captures,
    feature=Form.POLYMORPHISM,
)
