"""The edits that might mend a type error, best first. `TypeTrials` keeps those that do."""

from collections.abc import Iterator, Sequence

from cose212_checker.rules.context import Context
from cose212_checker.rules.names.near_names import nearest_word
from cose212_checker.rules.parentheses import surround
from cose212_checker.rules.trials.usual_mistakes import unused_neighbour
from cose212_checker.rules.types.causes import Change, changes_for
from cose212_checker.rules.types.messages import listing, near_choice
from cose212_interpreter.semantics.types import (
    BOOLEAN,
    FUNCTION,
    NUMBER,
    Constructed,
    Type,
    constructor_of,
)
from cose212_interpreter.semantics.typing.checker import Typing
from cose212_interpreter.semantics.typing.domains import FORALL, EnumType, RecordType, is_known
from cose212_interpreter.semantics.typing.notation import show
from cose212_interpreter.semantics.typing.relations import bound_name, constructed
from cose212_interpreter.semantics.typing.violations import Violation
from cose212_parser import tree
from cose212_parser.languages import Form
from cose212_parser.problems import Edit, Fix, quote, replacement
from cose212_parser.tree import App, Binding, Group, Match, Name, Node
from cose212_parser.type_tree import Access, Field, TArrow, TName, TRecord, TypeApp

_LONGEST_TYPE = 400
_DEEPEST_SAMPLE = 3
_MOST_PARTS_MATCHED = 200


def fixes_for(context: Context, typing: Typing, violation: Violation) -> Iterator[Fix]:
    node, kind, place = violation.node, violation.kind, violation.place
    if violation.choices and (near := near_choice(violation)):
        yield rename([node], near)
    if kind == "missing case":
        yield from _add_cases(context, typing, violation)
    elif kind == "duplicate case":
        yield _remove_case(context, violation)
    elif kind == "not a polymorphic type" and isinstance(place, TypeApp):
        yield replacement("Remove the type argument", place.callee.end, place.end, "", safe=False)
    elif kind == "no such field":
        yield from _add_field(context, typing, violation)
    elif (
        kind == "not a function type"
        and context.margin(context.token_after(node.end).start) is not None
    ):
        yield replacement("Insert `;`", node.end, node.end, ";", safe=False)
    if isinstance(found := violation.found, Constructed):
        if found.constructor == FORALL:
            yield from _supply_type_arguments(context, typing, violation, found)
        elif found.constructor == FUNCTION and len(found.parts) == 1 and isinstance(node, Name):
            yield replacement("Call it, with `()`", node.end, node.end, "()", safe=False)
    yield from _rename_field(violation)
    yield from (each.fix for each in unused_neighbour(context, node))
    for change in changes_for(context, typing, violation):
        line = context.line(change.node)
        for fix in write_type(context, change):
            is_near = line == context.line(node)
            yield fix if is_near else fix._replace(title=f"{fix.title}, on line {line}")
    if isinstance(place, Binding) and violation.found:
        value = place.value
        if written := place.type or (value.result_type if isinstance(value, tree.Fun) else None):
            yield from write_type(context, Change(written, violation.found))


def rename(nodes: Sequence[Node], name: str) -> Fix:
    edits = [Edit(node.start, node.end, name) for node in nodes]
    return Fix(f"Replace with {quote(name)}", False, edits)


def bind_type_variable(context: Context, use: TName) -> Iterator[Fix]:
    """Before the outermost of the functions that it stands in the head of."""
    node: Node | None = use
    while node and not isinstance(node, tree.Fun):
        node = context.parents.get(node)
    while node and isinstance(outer := context.parents.get(node), tree.Fun):
        node = outer
    if node and context.language.has(Form.POLYMORPHISM):
        head = f"forall[{use.name}]"
        yield replacement(f"Insert {quote(head)}", node.start, node.start, f"{head} ", safe=False)


def swap_arguments(context: Context, violations: Sequence[Violation]) -> Iterator[Fix]:
    if len(violations) == 2 and isinstance(violations[0].place, App):
        one, other = (violation.node for violation in violations)
        pairs = (one, other), (other, one)
        edits = [Edit(old.start, old.end, context.program.source(new)) for old, new in pairs]
        yield Fix(f"Swap {context.quote(one)} and {context.quote(other)}", False, edits)


def source_of(type_: Type) -> str | None:
    """None for a type that cannot be written, or that is too long."""
    text = show(type_, _LONGEST_TYPE)
    return text if "…" not in text and is_known(type_) else None


def write_type(context: Context, change: Change) -> Iterator[Fix]:
    """Correct an annotation, or give one to a `val` that may have it."""
    shown = show(change.type, _LONGEST_TYPE)
    guesses = sorted(context.language.reserved & {"Number", "Boolean"}, reverse=True)
    # What is not known, such as the result of a function that is only called, is guessed.
    for text in dict.fromkeys(shown.replace("?", guess) for guess in guesses):
        yield from () if "…" in text else _write_type(context, change, text)


def _write_type(context: Context, change: Change, text: str) -> Iterator[Fix]:
    node, parent = change.node, context.parents.get(change.node)
    if isinstance(node, tree.Type):
        is_operand = isinstance(parent, TArrow) and parent.start == node.start
        needs_brackets = is_operand and constructor_of(change.type) in (FUNCTION, FORALL)
        title = f"Change the type {context.quote(node)} to {quote(text)}"
        yield replacement(
            title, node.start, node.end, f"({text})" if needs_brackets else text, safe=False
        )
    elif isinstance(parent, Binding) and context.language.typing == "subtyped" and not parent.type:
        title, end = f"Declare {context.quote(parent.pattern)} as {quote(text)}", parent.pattern.end
        yield replacement(title, end, end, f": {text}", safe=False)


def _rename_field(violation: Violation) -> Iterator[Fix]:
    """A record lacks a field, and has one of a near name that nothing asks for."""
    if (difference := violation.difference) and difference.missing_field:
        has, needs = difference[1::-1] if difference.is_reversed else difference[:2]
        assert isinstance(has, RecordType) and isinstance(needs, RecordType)
        spare = [name for name in has.fields if name not in needs.fields]
        if near := nearest_word(difference.missing_field, spare):
            fix = rename([has.labels[has.fields[near]]], difference.missing_field)
            yield fix._replace(
                title=f"Rename the field {quote(near)} to {quote(difference.missing_field)}"
            )


def _add_field(context: Context, typing: Typing, violation: Violation) -> Iterator[Fix]:
    """The value may have a field that its annotation leaves out."""
    written, name = constructed(violation.found or typing.type).origin, violation.names[0]
    if not isinstance(written, TRecord):
        return
    namesakes = [typing.types.get(it.value) for it in context.every(Field) if it.label.name == name]
    for text in dict.fromkeys(filter(None, map(source_of, filter(None, namesakes[:3])))):
        end = written.fields[-1].end if written.fields else written.end - 1
        field = f"{name}: {text}"
        yield replacement(
            f"Add {quote(field)} to the type",
            end,
            end,
            ", " * bool(written.fields) + field,
            safe=False,
        )


def _supply_type_arguments(
    context: Context, typing: Typing, violation: Violation, found: Constructed
) -> Iterator[Fix]:
    """Read them off the arguments of the call, or off the type that is needed."""
    names = []
    while found.constructor == FORALL:
        names.append(bound_name(found))
        found = constructed(found.parts[1])
    node = violation.node
    pairs: list[tuple[Type, Type]] = [(found, violation.wanted)] if violation.wanted else []
    for call in context.calls_of(node):
        if found.constructor == FUNCTION:
            pairs.append((found.parts[0], typing.types[call.argument]))
            found = constructed(found.parts[1])
    meant: dict[str, str | None] = {}
    for index, (general, special) in enumerate(pairs):
        general, special = constructed(general), constructed(special)
        if general.constructor in names:
            meant.setdefault(general.constructor, source_of(special))
        elif general.constructor == special.constructor and index < _MOST_PARTS_MATCHED:
            pairs += zip(general.parts, special.parts, strict=True)
    text = "".join(f"[{meant.get(name) or 'Number'}]" for name in names)
    is_tight = isinstance(node, Name | Group | App | TypeApp | Access)
    edits = (
        [Edit(node.end, node.end, text)]
        if is_tight
        else surround(node.start, node.end, "(", f"){text}")
    )
    yield Fix(f"Supply the type argument{'s' * (len(names) > 1)} {quote(text)}", False, edits)


def _add_cases(context: Context, typing: Typing, violation: Violation) -> Iterator[Fix]:
    match, enum = violation.node, violation.found
    assert isinstance(match, Match) and isinstance(enum, EnumType)
    last = match.cases[-1]
    if not (body := _sample(typing.types[match], _DEEPEST_SAMPLE)):
        return
    following = context.token_after(last.end)
    has_semicolon, gap = following.kind == ";", context.gap_before(last.start)
    end, text = following.end if has_semicolon else last.end, ""
    for name in violation.names:
        fields = len(enum.variants[name].fields)
        binders = ["_"] if fields == 1 else [f"_{number + 1}" for number in range(fields)]
        case = f"{gap}case {name}({', '.join(binders)}) => {body}"
        text += f"{case};" if has_semicolon else f";{case}" if gap == " " else case
    if gap != " " and context.margin(context.token_after(end).start) is not None:
        end = _after_comments_on_its_line(context, end)
    names = listing([quote(name) for name in violation.names])
    title = f"Add {'cases' if violation.names[1:] else 'a case'} for {names}"
    yield replacement(title, end, end, text, safe=False)


def _after_comments_on_its_line(context: Context, offset: int) -> int:
    lines = context.program.lines
    end = lines.line_end(lines.line_of(offset))
    return end if context.text[offset:end].lstrip().startswith("//") else offset


def _sample(type_: Type, depth: int) -> str | None:
    """Some expression of this type, for the user to replace."""
    whole = constructed(type_)
    if depth and isinstance(whole, EnumType):
        for name, variant in sorted(whole.variants.items(), key=lambda it: len(it[1].fields))[:3]:
            fields = [_sample(field, depth - 1) for field in variant.fields[:10]]
            if all(fields):
                return f"{name}({', '.join(filter(None, fields))})"
    elif depth and whole.constructor == FUNCTION and (body := _sample(whole.parts[-1], depth - 1)):
        parameters = [f"_{n + 1}: {source_of(part)}" for n, part in enumerate(whole.parts[:-1])]
        return f"({', '.join(parameters)}) => {body}"
    return {NUMBER: "0", BOOLEAN: "false"}.get(whole.constructor)


def _remove_case(context: Context, violation: Violation) -> Fix:
    case = context.parents[context.parents[violation.node]]
    following, before = context.token_after(case.end), context.token_before(case.start)
    end = following.end if following.kind == ";" else case.end
    start = before.end if before else case.start
    if context.margin(case.start) is not None:  # a comment may end the line before
        lines = context.program.lines
        start = max(start, lines.line_end(lines.line_of(case.start) - 1))
    return replacement("Remove this case", start, end, "", safe=False)
