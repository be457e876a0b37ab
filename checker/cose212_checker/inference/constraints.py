"""What each form of expression says about types: Hindley and Milner's inference.

Each constraint is solved as it is met. One that fails is noted and left out, and inference goes on.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from cose212_checker.inference.encodings import is_data_structure
from cose212_checker.inference.shapes import bare, parameters_of, split_call
from cose212_checker.scopes import Definition
from cose212_interpreter.semantics.types import (
    BOOLEAN,
    FUNCTION,
    LIST,
    NUMBER,
    OPTION,
    TUPLE,
    Constructed,
    Scheme,
    Type,
    Variable,
    resolve,
)
from cose212_interpreter.semantics.unification import Mismatch, Unifier
from cose212_parser import tree
from cose212_parser.tree import Expr, Node, Pattern, PName, bound_names, ungroup

_OPERANDS_AND_RESULT = {
    **dict.fromkeys(("+", "-", "*", "/", "%"), (NUMBER, NUMBER)),
    **dict.fromkeys(("<", "<=", ">", ">=", "==", "!="), (NUMBER, BOOLEAN)),
    **dict.fromkeys(("&&", "||", "!"), (BOOLEAN, BOOLEAN)),
}
_TAGS = (tree.Num, tree.PNum)


class Conflict(NamedTuple):
    """A constraint that failed. The mistake may well be elsewhere."""

    node: Node
    found: Type
    """The type of the node."""
    wanted: Type
    """The type that its place needs."""
    mismatch: Mismatch

    @property
    def places(self) -> list[Node]:
        """Where it shows, and where the two types come from."""
        origins = [side.origin for side in self.mismatch if isinstance(side, Constructed)]
        return [bare(place) for place in (self.node, *origins) if place]


@dataclass(slots=True, eq=False, repr=False)
class Content(Expr):
    """What a list or an option holds. No program says this: it stands in a change that is tried."""

    constructor: str
    container: Expr


class Setting(NamedTuple):
    """What inference knows of a program besides its tree."""

    definitions: Mapping[Node, Definition]
    """For each binding of a name, and each use. A use that is not here may have any type."""
    has_only_functions: bool = False
    """Whether the language lacks tuples, lists and options."""
    sizes_of_variants: frozenset[int] = frozenset()
    """A tuple of such a size may stand for a value of a type that cannot be declared."""
    is_strict: bool = False
    """As TIFAE's rules are: no cycle is excused, and a recursive function has one type."""


class Inference:
    """It recurses as deep as the tree is, and raises `TooMuchWork` when its steps are spent."""

    def __init__(self, setting: Setting, outer: Mapping[PName, Scheme], steps: int) -> None:
        self.unifier = Unifier(steps, None if setting.is_strict else self._excuses_cycle)
        self.conflicts: list[Conflict] = []
        self.schemes: dict[PName, Scheme] = {}
        self.used: set[PName] = set()
        """The names from `outer` that were needed."""
        self.is_partial = False
        """Whether a constraint was left out, so that a variable may stand for a lost type."""
        self.replacements: dict[Node, Expr] = {}
        """To try a change without making it. Each is used up, so it may hold what it replaces."""
        self.detached: Expr | None = None
        """An expression whose type is kept apart from that of its place, to compare the two."""
        self.sides: tuple[Type, Type] | None = None
        """Those two types."""
        self._setting = setting
        self._outer = outer

    def require(self, node: Node, found: Type, wanted: Type) -> None:
        if mismatch := self.unifier.unify(found, wanted):
            self.conflicts.append(Conflict(node, found, wanted, mismatch))

    def check(self, expression: Expr, wanted: Type) -> None:
        self.require(expression, self.type_of(expression), wanted)

    def type_of(self, expression: Expr) -> Type:
        self.unifier.steps_left -= 1
        if expression in self.replacements:
            expression = self.replacements.pop(expression)
        found = _RULES.get(type(expression), Inference._hole)(self, expression)
        if expression is not self.detached:
            return found
        self.sides = found, self.unifier.fresh()
        return self.sides[1]

    def bind(self, link: tree.Let | tree.Rec) -> None:
        """Give types to the names of a definition, whatever follows it."""
        is_general = isinstance(link, tree.Let) or not self._setting.is_strict
        # Around a detached expression nothing is generalised, so that it learns from each use.
        if self.detached and link.start <= self.detached.start < link.body.start:
            is_general = False
        self.unifier.level += is_general
        if isinstance(link, tree.Let):
            value = link.binding.value
            self.require(value, self.type_of(value), self._pattern(link.binding.pattern))
        else:
            self._bind_recursively(link.bindings)
        self.unifier.level -= is_general
        for binding in tree.bindings_of(link):
            for name in bound_names(binding.pattern):
                self.schemes[name] = self.unifier.generalise(self.schemes[name].body)

    def _bind_recursively(self, bindings: Sequence[tree.Binding]) -> None:
        """The parameters come first, so that a wrong recursive call fails where it stands."""
        bodies = []
        for binding in bindings:
            body = binding.value
            result = whole = self.unifier.fresh()
            if isinstance(body, tree.Fun) and not self._is_on_trial(body):
                shape = _curried([self._pattern(each) for each in body.parameters], result, body)
                whole, body = self.unifier.fresh(), body.body
                self.require(binding.value, shape, whole)
            self.require(binding.value, whole, self._pattern(binding.pattern))
            bodies.append((body, result))
        for body, result in bodies:
            self.check(body, result)

    def _check_operand(self, operand: Expr, constructor: str) -> None:
        found = resolve(self.type_of(operand))
        if isinstance(found, Variable) or found.constructor != constructor:
            self.require(operand, found, Constructed(constructor, (), operand, True))

    def _is_on_trial(self, expression: Expr) -> bool:
        return expression in self.replacements or expression is self.detached

    def _excuses_cycle(self, variable: Variable, whole: Type) -> bool:
        as_data = self._setting.has_only_functions
        is_excused = is_data_structure(variable, whole, self.unifier, functions_are_data=as_data)
        self.is_partial |= is_excused
        return is_excused

    def _unknown(self) -> Type:
        self.is_partial = True
        return self.unifier.fresh()

    # Expressions

    def _number(self, number: tree.Num) -> Type:
        return Constructed(NUMBER, (), number)

    def _boolean(self, boolean: tree.Bool) -> Type:
        return Constructed(BOOLEAN, (), boolean)

    def _name(self, name: tree.Name) -> Type:
        definition = self._setting.definitions.get(name)
        if definition is None:
            return self._unknown()
        binder = definition.node
        if binder in self.schemes:
            return self.unifier.instantiate(self.schemes[binder])
        if binder in self._outer:
            self.used.add(binder)
            return self.unifier.instantiate(self._outer[binder])
        return self._unknown()

    def _hole(self, _: Expr) -> Type:
        """Or a form of another language."""
        return self._unknown()

    def _group(self, group: tree.Group) -> Type:
        return self.type_of(group.inner)

    def _unary(self, unary: tree.Unary) -> Type:
        operand, result = _OPERANDS_AND_RESULT[unary.operator]
        self._check_operand(unary.operand, operand)
        return Constructed(result, (), unary)

    def _binary(self, binary: tree.Binary) -> Type:
        left, right = binary.left, binary.right
        if binary.operator == "::":
            item, rest = self.type_of(left), self.type_of(right)
            self.require(right, rest, Constructed(LIST, (item,), right, True))
            return Constructed(LIST, (item,), binary)
        if binary.operator in ("=", "<>"):
            self.check(right, self.type_of(left))
            return Constructed(BOOLEAN, (), binary)
        operand, result = _OPERANDS_AND_RESULT[binary.operator]
        self._check_operand(left, operand)
        self._check_operand(right, operand)
        return Constructed(result, (), binary)

    def _if(self, choice: tree.If) -> Type:
        self._check_operand(choice.condition, BOOLEAN)
        result = self.type_of(choice.then)
        self.check(choice.otherwise, result)
        return result

    def _match(self, match: tree.Match) -> Type:
        subject = self.type_of(match.subject)
        for case in match.cases:
            self.require(case.pattern, self._pattern(case.pattern), subject)
        result = self.unifier.fresh()
        for case in match.cases:
            self.check(case.body, result)
        return result

    def _function(self, function: tree.Fun) -> Type:
        parameters = [self._pattern(parameter) for parameter in function.parameters]
        return _curried(parameters, self.type_of(function.body), function)

    def _call(self, call: tree.App) -> Type:
        callee, arguments = split_call(call)
        if self._is_self_application(callee, arguments):
            for argument in arguments:
                self.type_of(argument)
            return self._unknown()
        result = self.type_of(callee)
        for argument in arguments:
            function = resolve(result)
            if not (isinstance(function, Constructed) and function.constructor == FUNCTION):
                parts = (self.unifier.fresh(), self.unifier.fresh())
                function = Constructed(FUNCTION, parts, callee, True)
                self.require(call, result, function)
            parameter, result = function.parts
            self.check(argument, parameter)
        return result

    def _is_self_application(self, callee: Expr, arguments: Sequence[Expr]) -> bool:
        """`f f` has no type where `f` is a parameter, and that is how `mkRec` works."""
        definitions = self._setting.definitions
        if (called := definitions.get(ungroup(callee))) and not self._setting.is_strict:
            for argument in arguments:
                if definitions.get(ungroup(argument)) is called:
                    return not parameters_of(called)
        return False

    def _chain(self, link: tree.Let | tree.Rec) -> Type:
        self.bind(link)
        return self.type_of(link.body)

    def _list(self, items: tree.ListOf) -> Type:
        item = self.unifier.fresh()
        for each in items.items:
            self.check(each, item)
        return Constructed(LIST, (item,), items)

    def _tuple(self, items: tree.TupleOf) -> Type:
        parts = [self.type_of(item) for item in items.items]
        return self._unknown() if self._is_variant(items) else Constructed(TUPLE, parts, items)

    def _is_variant(self, node: tree.TupleOf | tree.PTuple) -> bool:
        sizes, items = self._setting.sizes_of_variants, node.items
        return len(items) in sizes and (0 in sizes or type(items[0]) in _TAGS)

    def _option(self, option: tree.Option) -> Type:
        content = self.type_of(option.content) if option.content else self.unifier.fresh()
        return Constructed(OPTION, (content,), option)

    def _content(self, content: Content) -> Type:
        inside = self.unifier.fresh()
        self.check(content.container, Constructed(content.constructor, (inside,)))
        return inside

    # Patterns

    def _pattern(self, pattern: Pattern) -> Type:
        """The type of the values that it is for. Its names get their types on the way."""
        self.unifier.steps_left -= 1
        if isinstance(pattern, PName):
            variable = self.unifier.fresh()
            self.schemes[pattern] = Scheme((), variable)
            return variable
        if isinstance(pattern, tree.PGroup):
            return self._pattern(pattern.inner)
        if isinstance(pattern, tree.PCons):
            whole = Constructed(LIST, (self._pattern(pattern.head),), pattern, True)
            self.require(pattern.tail, self._pattern(pattern.tail), whole)
            return whole
        if isinstance(pattern, tree.PList):
            item = self.unifier.fresh()
            for each in pattern.items:
                self.require(each, self._pattern(each), item)
            return Constructed(LIST, (item,), pattern, True)
        if isinstance(pattern, tree.PTuple):
            parts = [self._pattern(each) for each in pattern.items]
            is_variant = self._is_variant(pattern)
            return self._unknown() if is_variant else Constructed(TUPLE, parts, pattern, True)
        if isinstance(pattern, tree.POption):
            content = self._pattern(pattern.content) if pattern.content else self.unifier.fresh()
            return Constructed(OPTION, (content,), pattern, True)
        if isinstance(pattern, tree.PNum | tree.PBool):
            constructor = NUMBER if isinstance(pattern, tree.PNum) else BOOLEAN
            return Constructed(constructor, (), pattern, True)
        for name in bound_names(pattern):
            self._pattern(name)
        return self._unknown()


_RULES: dict[type[Expr], Callable[[Inference, Any], Type]] = {
    tree.Num: Inference._number,
    tree.Bool: Inference._boolean,
    tree.Name: Inference._name,
    tree.Group: Inference._group,
    tree.Unary: Inference._unary,
    tree.Binary: Inference._binary,
    tree.If: Inference._if,
    tree.Match: Inference._match,
    tree.Fun: Inference._function,
    tree.App: Inference._call,
    tree.Let: Inference._chain,
    tree.Rec: Inference._chain,
    tree.ListOf: Inference._list,
    tree.TupleOf: Inference._tuple,
    tree.Option: Inference._option,
    Content: Inference._content,
}


def _curried(parameters: Sequence[Type], result: Type, origin: Node) -> Type:
    for parameter in reversed(parameters):
        result = Constructed(FUNCTION, (parameter, result), origin)
    return result
