"""The house style: for each form, where its lines may break and how far they are indented."""

from array import array
from collections.abc import Sequence

from cose212_parser.effect_tree import Assign, NewBox, Seq, SetBox, Vcc
from cose212_parser.formatter.gaps import SPACE, TIGHT, Gap, Margin, Span
from cose212_parser.formatter.trivia import Trivia
from cose212_parser.languages import PRECEDENCE, Form
from cose212_parser.program import Program
from cose212_parser.tree import (
    App,
    Binary,
    Binding,
    Expr,
    Fun,
    Group,
    If,
    Let,
    ListOf,
    Match,
    Node,
    PCons,
    PList,
    PTuple,
    Rec,
    TupleOf,
    Type,
    Unary,
    bindings_of,
)
from cose212_parser.type_tree import Enum, PVariant, Record, TArrow, TRecord, TypeAbs, TypeApp

_HUG_LEFT = frozenset(")],;:.")
_HUG_RIGHT = frozenset("([.")


class Rules:
    """Each rule sets the gaps of one form and leaves its parts on a list, so none recurses."""

    def __init__(self, program: Program, trivia: dict[int, Trivia]) -> None:
        self._tokens = tokens = program.tokens
        self._trivia = trivia
        self._has = program.language.has
        # By offset. Arrays take a fraction of the memory of dictionaries, and are read in order.
        self._starting_at = array("i", [0]) * (len(program.text) + 1)
        self._ending_at = self._starting_at[:]
        for index in reversed(range(len(tokens))):
            token = tokens[index]
            self._starting_at[token.start] = self._ending_at[token.end] = index
        self.gaps = [
            TIGHT if token.kind in _HUG_LEFT or before.kind in _HUG_RIGHT else SPACE
            for before, token in zip([tokens[-1], *tokens], tokens, strict=False)
        ]
        self._pending: list[Node] = [program.root]
        self._results: set[Node] = {program.root}
        """What is the whole program, ends a chain of bindings, or fills a body's braces."""
        self._body_spans: dict[Node, Span] = {}
        while self._pending:
            self._lay_out(self._pending.pop())

    def _lay_out(self, node: Node) -> None:
        match node:
            case App():
                self._application(node) if self._has(Form.JUXTAPOSITION) else self._call(node)
            case Binary() | PCons():
                self._operators(node)
            case Let() | Rec():
                self._chain(node)
            case If():
                self._conditional(node)
            case Match():
                self._match(node) if self._has("with") else self._match_in_braces(node)
            case Seq():
                self._statements(node)
            case Assign():
                self._body(node.value, Margin(self._first(node)))
            case Vcc() | TypeAbs():
                self._prefix_form(node)
            case NewBox() | SetBox():
                self._argument(node.content, self._last(node))
                self._pending += node.children()[:-1]
            case Record() | TRecord():
                self._record(node)
            case TypeApp():
                self._argument(node.type, self._last(node))
                self._pending.append(node.callee)
            case PVariant():
                self.gaps[self._last(node.label) + 1] = TIGHT
                self._pending += node.children()
            case Fun():
                self._function(node, self._margin_of_line(node))
            case ListOf() | PList() if node.items:
                self._list(node)
            case PTuple() if node.types:
                self._typed_parameters(node)
            case TArrow():
                self._wrap_type(node.result, self._margin_of_line(node))
                self._pending += node.children()
            case TupleOf() | PTuple() if node.items:
                self._sequence(node.items, self._span(node), Margin(self._first(node)))
            case Group() if self._is_block(node):
                self._braces(node, self._span(node), self._margin_of_line(node))
            case _:
                self._sign(node)
                self._pending += node.children()

    # Tokens and gaps

    def _first(self, node: Node) -> int:
        return self._starting_at[node.start]

    def _last(self, node: Node) -> int:
        return self._ending_at[node.end]

    def _span(self, node: Node) -> Span:
        return Span(self._first(node), self._last(node))

    def _ends_line(self, gap: int) -> bool:
        return gap in self._trivia and self._trivia[gap].ends_line

    def _margin_of_line(self, node: Node) -> Margin:
        return Margin(self._first(node), from_line_start=True)

    def _may_break(self, index: int, span: Span, margin: Margin) -> None:
        self.gaps[index] = Gap(self.gaps[index].space, margin, span)

    def _wrap(self, first: int, last: int, margin: Margin) -> None:
        """Start a new line for these tokens if they do not fit on this one."""
        self._may_break(first, Span(first, last), margin)

    def _new_line(self, index: int, margin: Margin) -> None:
        self.gaps[index] = Gap(" ", margin, always=True, keeps_blank_line=True)

    def _is_block(self, node: Node) -> bool:
        """Braces and lists open on the line before their content, wherever they stand."""
        if isinstance(node, Group):
            return self._tokens[self._first(node)].kind == "{"
        return isinstance(node, ListOf | Record) and bool(node.children())

    # Bindings and functions

    def _chain(self, chain: Let | Rec) -> None:
        margin = Margin(self._first(chain))
        link: Expr = chain
        while isinstance(link, Let | Rec):
            if isinstance(link, Enum):
                if link is not chain:
                    self._new_line(self._first(link), margin)
                self._enum(link, margin)
            for binding in () if isinstance(link, Enum) else bindings_of(link):
                if binding.start != chain.start:
                    self._new_line(self._first(binding), margin)
                self._binding(binding, isinstance(link, Rec))
            terminator = self._first(link.body) - 1
            if self._tokens[terminator].kind in ("in", ";"):
                self.gaps[terminator] = Gap(self.gaps[terminator].space, margin)
            link = link.body
        self._pending.append(link)
        self._results.add(link)
        start = self._first(link)
        self._new_line(start, margin)
        if self._has("in") and link is chain.body and start not in self._trivia:
            # The only `let`, if it takes several lines, is closed by a line `in result`.
            definition = Span(margin.token, start - 1)
            self._may_break(start - 1, definition, margin)
            result = Span(start, self._last(link), breaks_unless=definition)
            self.gaps[start] = Gap(" ", margin, result, splits_spans=True)

    def _binding(self, binding: Binding, is_recursive: bool) -> None:
        margin, value = Margin(self._first(binding)), binding.value
        self._pending += binding.children()[:-1]
        if not isinstance(value, Fun):
            self._body(value, margin)
            return
        if not value.named:
            self._wrap(self._first(value), self._first(value.body) - 1, margin.deeper())
        elif not self._has(Form.JUXTAPOSITION):
            self.gaps[self._first(value)] = TIGHT
        self._function(value, margin)
        if is_recursive and self._has("rec") and isinstance(value.body, If):
            # The base case and the recursive case each get a line.
            start = self._first(value.body)
            self.gaps[start] = self.gaps[start]._replace(always=True)

    def _function(self, function: Fun, margin: Margin) -> None:
        """The heads of a curried function share a line."""
        while True:
            self._pending += function.children()[:-1]
            for parameter in function.parameters[1:]:
                self._wrap(self._first(parameter), self._last(parameter), margin.deeper().deeper())
            if function.result_type:
                self._wrap_type(function.result_type, margin)
            inner = function.body
            if not isinstance(inner, Fun):
                self._body(inner, margin)
                return
            self._wrap(self._first(inner), self._first(inner.body) - 1, margin.deeper())
            function = inner

    def _typed_parameters(self, parameters: PTuple) -> None:
        self._pending += parameters.types
        margin = self._margin_of_line(parameters).deeper().deeper()
        for name, declared in list(zip(parameters.items, parameters.types, strict=True))[1:]:
            self._wrap(self._first(name), self._last(declared), margin)

    def _wrap_type(self, declared: Type, margin: Margin) -> None:
        """Further in than a body would be."""
        self._wrap(self._first(declared), self._last(declared), margin.deeper().deeper())

    def _body(self, body: Expr, margin: Margin) -> None:
        """What follows `=`, an arrow, `then` or `else`: on that line, or indented below it."""
        self._pending.append(body)
        if self._is_block(body):
            self.gaps[self._first(body)] = Gap(" ", margin)
            self._results.update(body.children())
        elif isinstance(body, Match) and not self._has("with"):
            self._wrap(self._first(body), self._first(body.cases[0]) - 1, margin.deeper())
        else:
            self._body_spans[body] = span = self._span(body)
            self._may_break(span.first, span, margin.deeper())

    def _enum(self, enum: Enum, margin: Margin) -> None:
        self._cases_in_braces(enum.bindings, margin)
        for variant in enum.bindings:
            self.gaps[self._first(variant.value)] = TIGHT
            self._pending.append(variant.value)

    def _prefix_form(self, form: Vcc | TypeAbs) -> None:
        """`vcc k; body` is laid out like a binding, and `forall[T] body` like a function."""
        first = self._first(form)
        if isinstance(form, Vcc):
            self._next_statement(form, form.body)
            self._pending.append(form.body)
        else:
            self.gaps[first + 1] = TIGHT
            self._body(form.body, Margin(first, from_line_start=True))

    def _statements(self, sequence: Seq) -> None:
        self._pending += sequence.items
        for item in sequence.items[1:]:
            self._next_statement(sequence, item)

    def _next_statement(self, whole: Seq | Vcc, statement: Expr) -> None:
        """A line each, unless they are a short part of something else."""
        margin = Margin(self._first(whole))
        if whole in self._results:
            self._new_line(self._first(statement), margin)
            self._results.add(statement)
        else:
            span = self._body_spans.setdefault(whole, self._span(whole))
            self._may_break(self._first(statement), span, margin)

    # Branches

    def _conditional(self, conditional: If) -> None:
        margin, span = Margin(self._first(conditional)), self._span(conditional)
        span.breaks_with = self._body_spans.get(conditional)
        is_ladder = isinstance(conditional.otherwise, If)
        link: Expr = conditional
        while isinstance(link, If):
            self._pending.append(link.condition)
            if self._has("then"):
                self.gaps[self._last(link.condition) + 1] = Gap(" ", margin)
            has_braces = self._branch(link.then, span, margin)
            word = self._last(link.then) + 1
            if has_braces:
                self.gaps[word] = Gap(" ", margin, splits_spans=is_ladder)
            else:
                self.gaps[word] = Gap(" ", margin, span, always=is_ladder)
            link = link.otherwise
            is_below_else = self._ends_line(self._first(link)) and self._first(link) > word
            if is_below_else:
                break
        self._branch(link, span, margin)

    def _branch(self, branch: Expr, conditional: Span, margin: Margin) -> bool:
        """Say whether it is in braces, which open up when the conditional does."""
        if isinstance(branch, Group) and self._is_block(branch):
            self.gaps[self._first(branch)] = Gap(" ", margin)
            self._braces(branch, conditional, margin)
            return True
        self._body(branch, margin)
        return False

    def _match(self, match: Match) -> None:
        margin = Margin(self._first(match))
        self._pending.append(match.subject)
        self.gaps[self._last(match.subject) + 1] = Gap(" ", margin)
        for case in match.cases:
            self._new_line(self._first(case), margin)
            self._pending.append(case.pattern)
            self._body(case.body, margin)

    def _match_in_braces(self, match: Match) -> None:
        margin = self._margin_of_line(match)
        self._pending.append(match.subject)
        self._cases_in_braces(match.cases, margin)
        for case in match.cases:
            self._pending.append(case.pattern)
            self._body(case.body, Margin(self._first(case)))

    def _cases_in_braces(self, cases: Sequence[Node], margin: Margin) -> None:
        for case in cases:
            self._new_line(self._first(case), margin.deeper())
        closer = self._last(cases[-1]) + 1
        self.gaps[closer + (self._tokens[closer].kind == ";")] = Gap(" ", margin, always=True)

    # Calls

    def _call(self, call: App) -> None:
        """`f(x)`, or `f(x, y)`, whose tuple takes in the brackets."""
        self._pending.append(call.callee)
        if not isinstance(call.argument, TupleOf):
            self._argument(call.argument, self._last(call))
            return
        span, margin = self._span(call.argument), self._margin_of_line(call.argument)
        self.gaps[span.first] = TIGHT
        if call.argument.items:
            self._bracket(span.first, span.last, span, margin)
            self._sequence(call.argument.items, span, margin.deeper())

    def _argument(self, argument: Expr | Type, closer: int) -> None:
        opener = self._first(argument) - 1
        self.gaps[opener] = TIGHT
        self._pending.append(argument)
        if not self._is_block(argument):
            last = self._first(argument.body) - 1 if isinstance(argument, Fun) else closer
            self._bracket(opener, closer, Span(opener, last), Margin(opener, from_line_start=True))

    def _application(self, application: App) -> None:
        """`f x y`. A function that is the last argument needs room only for its head.

        An argument that follows one of several lines starts a line.
        """
        margin = Margin(self._first(application), 2)
        callee: Expr = application
        while isinstance(callee, App):
            argument = callee.argument
            inner = argument.inner if isinstance(argument, Group) else argument
            last = self._last(argument)
            if callee is application and isinstance(inner, Fun):
                last = self._first(inner.body) - 1
            callee = callee.callee
            before = callee.argument if isinstance(callee, App) else argument
            self._may_break(self._first(argument), Span(self._first(before), last), margin)
            self._pending.append(argument)
        self._pending.append(callee)

    # Operators, lists and brackets

    def _sign(self, node: Node) -> None:
        first = self._first(node)
        if self._tokens[first].kind not in ("-", "!"):
            return
        # In RFAE `-2` is a number and `- 2` a negation, and neither may become the other.
        would_join = isinstance(node, Unary) and node.operator == "-"
        would_join &= not self._has(Form.JUXTAPOSITION)
        if not (would_join and self._tokens[first + 1].kind == "number"):
            self.gaps[first + 1] = TIGHT

    def _operators(self, node: Binary | PCons) -> None:
        """A line breaks before an operator."""
        self._sequence(_operands(node), self._span(node), Margin(self._first(node)), lead=1)

    def _list(self, node: ListOf | PList) -> None:
        span, margin = self._span(node), self._margin_of_line(node)
        self._bracket(span.first, span.last, span, margin)
        self._sequence(node.items, span, margin.deeper())

    def _record(self, record: Record | TRecord) -> None:
        span, margin = self._span(record), self._margin_of_line(record)
        self.gaps[span.first + 1] = self.gaps[span.last] = TIGHT
        if record.fields:
            self._bracket(span.first, span.last, span, margin)
            self._sequence(record.fields, span, margin.deeper())

    def _sequence(self, items: Sequence[Node], span: Span, margin: Margin, lead: int = 0) -> None:
        """Names and numbers fill their lines; anything larger gets a line each.

        `lead` tokens before each item go to its line with it, unless a comment ends theirs.
        """
        self._pending += items
        are_small = all(map(_is_small, items))
        for item in items[1:]:
            first = self._first(item)
            if not self._ends_line(first):
                first -= lead
            if are_small:
                self._wrap(first, self._last(item), margin)
            else:
                self._may_break(first, span, margin)

    def _braces(self, braces: Group, span: Span, margin: Margin) -> None:
        self._bracket(self._first(braces), self._last(braces), span, margin)
        self._pending.append(braces.inner)
        if isinstance(braces.inner, Seq | Vcc):
            self._body_spans[braces.inner] = span

    def _bracket(self, opener: int, closer: int, span: Span, margin: Margin) -> None:
        self._may_break(opener + 1, span, margin.deeper())
        self._may_break(closer, span, margin)


def _is_small(item: Node) -> bool:
    return not (item.operand if isinstance(item, Unary) else item).children()


def _operands(chain: Binary | PCons) -> list[Node]:
    """The operands of a row of operators that bind equally tightly."""
    level = _level(chain)
    operands: list[Node] = []
    pending: list[Node] = [chain]
    while pending:
        node = pending.pop()
        if _level(node) == level:
            pending += node.children()[::-1]
        else:
            operands.append(node)
    return operands


def _level(node: Node) -> int | None:
    if isinstance(node, PCons):
        return PRECEDENCE["::"]
    return PRECEDENCE[node.operator] if isinstance(node, Binary) else None
