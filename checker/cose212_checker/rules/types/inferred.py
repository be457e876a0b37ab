"""TIFAE's errors. The checker says that there is one, and `inference/` whom to blame.

Blame infers again for each suspect, so it gets only the definitions that bear on an error.
"""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import replace

from cose212_checker.inference import conflicts
from cose212_checker.inference.blame import Blame, blame
from cose212_checker.inference.constraints import Conflict, Setting
from cose212_checker.inference.shapes import bare, lies_in, split_call
from cose212_checker.inference.wording import explanation_of, notes_of
from cose212_checker.rules.context import Context
from cose212_checker.rules.trials.operators import compared_with_zero
from cose212_checker.rules.trials.usual_mistakes import undoing, unused_neighbour
from cose212_checker.rules.types.messages import Report
from cose212_checker.scopes import Definition
from cose212_interpreter.semantics.types import (
    BOOLEAN,
    FUNCTION,
    NUMBER,
    Constructed,
    Type,
    Variable,
    constructor_of,
    resolve,
)
from cose212_interpreter.semantics.typing.checking import check_types
from cose212_interpreter.semantics.typing.domains import unknown
from cose212_interpreter.semantics.typing.notation import show, variable_names
from cose212_interpreter.semantics.typing.violations import Violation
from cose212_interpreter.semantics.unification import Mismatch, TooMuchWork
from cose212_parser.problems import Edit, Fix, replacement
from cose212_parser.tree import App, Binary, Binding, Expr, Fun, Hole, If, Let, Node, Rec, Unary

_MOST_SEARCHES = 8
_MOST_NEIGHBOURS = 5
_WIDEST_TYPE = 80


def blames_for(context: Context, violations: Sequence[Violation]) -> list[Blame]:
    parts, blames = _Parts(context), list[Blame]()
    pending = list(violations)
    settled: set[int] = set()
    for _ in range(_MOST_SEARCHES):
        if not pending:
            break
        wrong = list(dict.fromkeys(parts.index_of(each.node) for each in pending))
        typing = conflicts.Typing(parts.around(wrong, settled), parts.setting)
        try:
            found = blame(typing, in_a_hurry=context.in_a_hurry)
        except TooMuchWork:
            context.snippet.has_work_put_off = True
            break
        # After two calls that disagree, the type of their results is in doubt too.
        shown = [Blame(bare(each.conflict.node), each.conflict) for each in found]
        found = _second_calls(context, found) or _second_calls(context, shown) or found
        blames += found or [_where_it_shows(pending[0])]
        settled |= {parts.index_of(each.node) for each in blames}
        pending = _left_after(context, blames, pending[1:])
    return list({each.node: each for each in [*map(_where_it_shows, pending), *blames]}.values())


def _second_calls(context: Context, blames: list[Blame]) -> list[Blame]:
    return [each for each in blames if _other_call(context, each)]


def _left_after(context: Context, blames: list[Blame], pending: list[Violation]) -> list[Violation]:
    """Those that remain when nothing is known of the blamed code."""
    if not pending:
        return []
    doubted = [context.owner_of(it.node) if _other_call(context, it) else it.node for it in blames]
    trial = check_types(context.program, assumed={node: unknown() for node in doubted if node})
    left = {(each.node, each.place) for each in trial.violations}
    return [
        violation
        for violation in pending
        if (violation.node, violation.place) in left
        and not any(lies_in(violation.place or violation.node, each.node) for each in blames)
    ]


class _Parts:
    """The outermost definitions, and the expression after them."""

    def __init__(self, context: Context) -> None:
        self._nodes = [part.node for part in conflicts.parts_of(context.program.root)]
        self._starts = [node.start for node in self._nodes]
        scopes = context.scopes
        definitions: dict[Node, Definition] = dict(scopes.definitions.items())
        definitions.update(scopes.binding_of.items())
        self.setting = Setting(definitions, has_only_functions=True, is_strict=True)
        self._needs: list[set[int]] = [set() for _ in self._nodes]
        for use, definition in scopes.binding_of.items():
            if (user := self.index_of(use)) != (used := self.index_of(definition.node)):
                self._needs[user].add(used)

    def index_of(self, node: Node) -> int:
        return max(bisect_right(self._starts, node.start) - 1, 0)

    def around(self, wrong: list[int], settled: set[int]) -> Expr:
        """A program of the first wrong part, of others that may have its cause, and of what they
        use. The uses of a `def` share one type, so the earlier ones count too."""
        first, needs = wrong[0], self._needs
        shared = {index for index in needs[first] if isinstance(self._nodes[index], Rec)}
        others = [index for index in wrong[1:] if needs[index] & (needs[first] | {first})]
        earlier = [index for index in range(first) if needs[index] & shared]
        pending = [first, *others[:_MOST_NEIGHBOURS], *earlier[:_MOST_NEIGHBOURS]]
        kept: set[int] = set()
        for index in pending:
            if index not in kept and index not in settled:
                kept.add(index)
                pending += needs[index]
        end = self._nodes[-1].end
        root: Expr = Hole(end, end)
        for node in [self._nodes[index] for index in sorted(kept, reverse=True)]:
            if isinstance(node, Let):
                root = Let(node.start, end, node.binding, root)
            else:
                root = Rec(node.start, end, node.bindings, root) if isinstance(node, Rec) else node
        return root


def _where_it_shows(violation: Violation) -> Blame:
    node, found, wanted = violation.node, violation.found, violation.wanted
    assert found and wanted and violation.difference
    left, right = violation.difference[:2]
    if isinstance(node, App) and node is violation.place and isinstance(found, Constructed):
        callee = resolve(wanted)
        if isinstance(callee, Constructed) and callee.constructor == FUNCTION:
            node, found, wanted = node.argument, found.parts[0], callee.parts[0]
        else:
            node, found, wanted, left, right = node.callee, wanted, found, right, left
    return Blame(bare(node), Conflict(node, found, wanted, Mismatch(left, right)))


def report_blame(context: Context, blamed: Blame) -> Report:
    conflict, node = blamed.conflict, bare(blamed.conflict.node)
    names = variable_names([conflict.found, conflict.wanted, *conflict.mismatch])

    def quoted(type_: Type) -> str:
        return f"`{show(type_, _WIDEST_TYPE, names)}`"

    left, right = conflict.mismatch
    need = _need(context, node, quoted(conflict.wanted))
    text = f"{context.quote(node)} has the type {quoted(conflict.found)}, but {need}."
    place = blamed.node
    if isinstance(node, App) and isinstance(right, Constructed) and right.is_demand:
        callee, arguments = split_call(node)
        if right.origin is callee and len(arguments) == 1:
            text = f"{context.quote(callee)} has the type {quoted(left)}, but it is called."
            place = bare(callee) if place is node else place
    if not lies_in(node, blamed.node):
        cause = f"{context.quote(blamed.node)} likely causes an error on line {context.line(node)}"
        text = f"{cause}, where {text}"
    if conflict.mismatch.is_cycle:
        variable, whole = (left, right) if isinstance(left, Variable) else (right, left)
        text += f" So {quoted(variable)} would have to be {quoted(whole)}, which holds"
        text += f" {quoted(variable)} again, and so on without end: an infinite type."
        text += " A parameter or a `def` has one type, so it cannot take or give itself."
    elif resolve(conflict.found) is not left:
        text += f" They differ where one has {quoted(left)} and the other {quoted(right)}."
    if other := _other_call(context, blamed):
        text += (
            f" The call on line {context.line(other)} has another type of argument, and all uses"
        )
        text += " of a `def` or of a parameter share one type. Only a `val` is polymorphic."
    elif not conflict.mismatch.is_cycle:
        text = f"{text} {explanation_of(blamed, context.code)}".rstrip()
    return Report(place.start, place.end, text, notes_of(replace(blamed, node=place)))


def fixes_for_blame(context: Context, blamed: Blame) -> Iterator[Fix]:
    """The edits that might mend it, best first."""
    node, conflict = blamed.node, blamed.conflict
    if _other_call(context, blamed):
        yield from _as_val(context, blamed)
    for call in (node, context.owner_of(node)):
        # Without a `;`, a bracket that starts a line calls the value before it.
        if isinstance(call, App):
            end = call.callee.end
            if context.margin(context.token_after(end).start) is not None:
                yield replacement("Insert `;`", end, end, ";", safe=False)
    candidates = [*unused_neighbour(context, node)]
    candidates += undoing(context, blamed.cause) if blamed.cause else ()
    kinds = constructor_of(resolve(conflict.found)), constructor_of(resolve(conflict.wanted))
    if kinds == (NUMBER, BOOLEAN) and isinstance(node, Expr) and _is_tested(context, node):
        candidates += compared_with_zero(context, node)
    yield from (each.fix for each in candidates if not each.is_long_shot)


def _is_tested(context: Context, node: Node) -> bool:
    user = context.owner_of(node)
    return (
        bare(user.condition) is node if isinstance(user, If) else isinstance(user, Binary | Unary)
    )


def _as_val(context: Context, blamed: Blame) -> Iterator[Fix]:
    """A `def` that does not call itself can be a `val`, which is polymorphic."""
    call = context.owner_of(blamed.node)
    found = _called(context, call) if isinstance(call, App) else None
    if found is None or not isinstance(whole := context.parents.get(found.owner), Rec):
        return
    function, keyword = whole.bindings[0].value, context.token_before(found.node.start)
    if not (keyword and isinstance(function, Fun)):
        return
    equals = context.token_before(function.body.start)
    if equals and not any(lies_in(use, function) for use in found.uses):
        head = f"val {found.name} = {context.program.source(function.parameters[0])} =>"
        title = f"Define {context.quote(found.node)} with `val`"
        yield Fix(title, False, [Edit(keyword.start, equals.end, head)])


def _need(context: Context, node: Node, wanted: str) -> str:
    user = context.owner_of(node)
    if isinstance(user, Binary | Unary):
        return f"`{user.operator}` needs {wanted}"
    if isinstance(user, If) and bare(user.condition) is node:
        return f"a condition must be {wanted}"
    if isinstance(user, App) and bare(user.argument) is node:
        return f"{context.quote(bare(user.callee))} needs {wanted}"
    return f"it is called as {wanted}" if isinstance(user, App) else f"{wanted} is needed here"


def _other_call(context: Context, blamed: Blame) -> App | None:
    """Of an argument: the call of the same name that needs another type. A `val` could bear it."""
    call, wanted = context.owner_of(blamed.node), blamed.conflict.mismatch.right
    origin = wanted.origin if isinstance(wanted, Constructed) and not wanted.is_demand else None
    other = context.owner_of(origin) if origin else None
    if not (isinstance(call, App) and isinstance(other, App) and other is not call):
        return None
    first, second = (_called(context, each) for each in (call, other))
    is_shared = first and first is second and not isinstance(context.parents.get(first.owner), Let)
    return other if is_shared else None


def _called(context: Context, call: App) -> Definition | None:
    """Past any `val g = f`, which is no more polymorphic than `f` is."""
    found = context.scopes.definition_of(bare(call.callee))
    while found and isinstance(found.owner, Binding):
        if (source := context.scopes.definition_of(bare(found.owner.value))) is None:
            break
        found = source
    return found
