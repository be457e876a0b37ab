"""Forms that the course's parser takes only in parentheses, or not at all."""

from collections.abc import Iterator, Sequence

from cose212_checker.finding import Finding
from cose212_checker.rules.context import Context
from cose212_checker.rules.course_parser.wording import needs_parentheses, stumble
from cose212_parser.problems import quote, replacement
from cose212_parser.tree import (
    App,
    Binary,
    Binding,
    Expr,
    Fun,
    If,
    Let,
    Match,
    Node,
    Option,
    POption,
    PTuple,
    Rec,
    Unary,
    bindings_of,
)
from cose212_parser.type_tree import Enum, PVariant


def after_some_or_callee(context: Context) -> Iterator[Finding]:
    for option in context.every(Option):
        if isinstance(option.content, Option | Unary | Fun | Let | Rec | If | Match):
            word = quote(context.token_after(option.content.start).text)
            yield needs_parentheses(f"cannot read {word} right after `Some`", option.content)
    for pattern in context.every(POption):
        if isinstance(pattern.content, POption) and pattern.content.content is not None:
            yield needs_parentheses("rejects `Some Some` in a pattern", pattern.content)
    for call in context.every(App):
        if isinstance(call.argument, Unary):
            yield needs_parentheses("rejects an argument that starts with `!`", call.argument)


def operator_in_val(context: Context, operator: str) -> Iterator[Finding]:
    for binding in context.every(Binding):
        if isinstance(value := binding.value, Binary) and value.operator == operator:
            yield needs_parentheses(
                f"rejects `{operator}` at the top of the value of a `val`", value
            )


def open_operands(context: Context, kinds: tuple[type[Expr], ...]) -> Iterator[Finding]:
    operations: list[Binary | Unary] = [*context.every(Binary), *context.every(Unary)]
    for operation in operations:
        if isinstance(operand := operation.children()[-1], kinds):
            word = quote(context.token_after(operand.start).text)
            what = "a function" if isinstance(operand, Fun) else word
            yield needs_parentheses(f"rejects {what} right after `{operation.operator}`", operand)


def bare_vals(context: Context) -> Iterator[Finding]:
    yield from open_operands(context, (Let,))
    for binding in context.every(Binding):
        if isinstance(binding.value, Let):
            yield needs_parentheses("rejects a `val` as the value of a `val`", binding.value)


def bracketed_parameters(context: Context) -> Iterator[Finding]:
    for function in context.every(Fun):
        start, name = function.start, function.parameters[0]
        if not function.named and _is_alone_in_brackets(context, start, name.end):
            gap = " " * context.text[start - 1 : start].isalnum()
            end, bare = context.token_after(name.end).end, gap + context.program.source(name)
            fix = replacement("Remove the parentheses", start, end, bare, safe=True)
            yield stumble("rejects `(x) => …`", "Write `x => …`.", name, fix)


def _is_alone_in_brackets(context: Context, start: int, name_end: int) -> bool:
    """Not so in `λx.e` or `(x: Int) => e`, which are errors, and read as functions."""
    closer = context.token_after(name_end)
    marks = context.text[start : start + 1], closer.kind, context.token_after(closer.end).kind
    return marks == ("(", ")", "=>")


def empty_parameters(context: Context) -> Iterator[Finding]:
    links: list[Let | Rec] = [*context.every(Let), *context.every(Rec)]
    for link in links:
        end, first = bindings_of(link)[-1].end, context.program.token_after(link.body.start)
        kinds = [token.kind for token in context.program.tokens[first - 1 : first + 2]]
        if kinds[0] != ";" and kinds[1:] == ["(", ")"]:
            fix = replacement("Insert `;`", end, end, ";", safe=True)
            how = "takes this `()` for a call of the value before it"
            yield stumble(how, "End that definition with `;`.", link.body, fix)


def repeated_names(context: Context) -> Iterator[Finding]:
    """The later one wins, so nothing uses the earlier."""
    lists: list[tuple[str, Sequence[Node], Sequence[Node]]] = [
        *[("a name twice in a pattern", it.items, ()) for it in context.every(PVariant)],
        *[("two parameters that are alike", it.items, it.types) for it in context.every(PTuple)],
    ]
    for what, names, types in lists:
        for count, name in enumerate(_repeated(context, names, types), start=1):
            new = context.fresh_name(f"_{context.program.source(name).strip('_')}{count}")
            fix = replacement(f"Rename to {quote(new)}", name.start, name.end, new, safe=False)
            context.explained.add(name)
            yield stumble(f"rejects {what}", "Give each a name of its own.", name, fix)
    for enum in context.every(Enum):
        for variant in _repeated(context, enum.bindings, ()):
            following = context.token_after(variant.end)
            end = following.end if following.kind == ";" else variant.end
            fix = replacement("Remove this variant", variant.start, end, "", safe=False)
            yield stumble("rejects two variants that are alike", "Keep one.", variant, fix)


def _repeated(context: Context, nodes: Sequence[Node], types: Sequence[Node]) -> list[Node]:
    """Those that a later one is written like, with its type if it has one."""
    spans = zip(nodes, types or nodes, strict=True)
    texts = {node: "".join(context.text[node.start : last.end].split()) for node, last in spans}
    latest = {text: node for node, text in texts.items()}
    return [node for node, text in texts.items() if latest[text] is not node]
