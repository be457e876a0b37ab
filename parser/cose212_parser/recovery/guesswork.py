"""What a guess of the error recovery must not be trusted with: values and free names."""

from bisect import bisect_left, bisect_right

from cose212_parser.effect_tree import Assign, Seq, SetBox
from cose212_parser.layout import Layout
from cose212_parser.tree import Binding, Expr, Fun, Hole, Let, Node, Rec
from cose212_parser.type_tree import THole


def withhold_values(root: Expr, doubts: list[int]) -> Expr:
    """Turn the innermost binding's value, or the result, around each doubtful offset into a hole.

    The tree there is only a guess, and a value computed from it could be untrue.
    """
    if not doubts:
        return root
    doubts = sorted(doubts)
    around = _nodes_around(root, doubts)
    _withhold_writes(around)
    for binding in reversed([node for node in around if isinstance(node, Binding)]):
        first, last = bisect_left(doubts, binding.start), bisect_right(doubts, binding.end)
        if first == last:
            continue
        value = binding.value
        _withhold_types(binding, doubts[first])
        if isinstance(value, Fun) and value.named:
            value.body = _hole(value.body)
        else:
            binding.value = _hole(value)
        del doubts[first:last]
    if not doubts:
        return root
    if not isinstance(root, Let | Rec):
        return _hole(root)
    link = root
    while isinstance(link.body, Let | Rec):
        link = link.body
    link.body = _hole(link.body)
    return root


def _withhold_writes(around: list[Node]) -> None:
    """A guess must not reach later code through the memory."""
    doubtful = set(around)
    for node in around:
        if isinstance(node, Assign) and not isinstance(node.value, Hole):
            node.value = _hole(node.value)
        elif isinstance(node, SetBox) and not isinstance(node.content, Hole):
            node.content = _hole(node.content)
        elif isinstance(node, Seq):
            *steps, last = node.items
            node.items = [*[_hole(step) if step in doubtful else step for step in steps], last]


def _withhold_types(binding: Binding, doubt: int) -> None:
    """A type that is misread would set every use of the name at odds with it."""
    function = binding.value
    if binding.type and doubt <= function.start:
        binding.type = THole(binding.type.start, binding.type.end)
    if not (isinstance(function, Fun) and function.named and doubt <= function.body.start):
        return
    if written := function.parameter_type:
        function.parameter_type = THole(written.start, written.end)
    if written := function.result_type:
        function.result_type = THole(written.start, written.end)


def _nodes_around(root: Expr, offsets: list[int]) -> list[Node]:
    """Outer ones first, and in the order of the text."""
    found = []
    pending: list[Node] = [root]
    while pending:
        node = pending.pop()
        if bisect_left(offsets, node.start) < bisect_right(offsets, node.end):
            found.append(node)
            pending += node.children()[::-1]
    return found


def _hole(guess: Expr) -> Expr:
    return Hole(guess.start, guess.end, [guess])


def names_around(layout: Layout, index: int) -> set[str]:
    """The names in the phrase around a token, any of which may be a binding that was misread."""
    names = set()
    for step in (-1, 1):
        place = index if step > 0 else index - 1
        for _ in range(30):
            if layout.kind(place) in ("end", "in"):
                break
            token = layout.tokens[place]
            if place != index and (token.kind == ";" or layout.line(place) != layout.line(index)):
                break
            if token.kind == "name":
                names.add(token.text)
                if layout.kind(place - 1) == "def" and layout.kind(place + 1) != "(":
                    names |= _halves(token.text[:60])
            place += step
    return names


def _halves(word: str) -> set[str]:
    """`def f(n)` without its `(` reads `def fn)`."""
    return {half for cut in range(1, len(word)) for half in (word[:cut], word[cut:])}
