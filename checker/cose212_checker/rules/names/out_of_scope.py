"""Unbound names that the program does bind: around the use, after it, or in a scope that ended."""

from bisect import bisect_left, bisect_right
from functools import cached_property

from cose212_checker.rules.context import Context
from cose212_checker.rules.rule import Advice
from cose212_checker.scopes import Definition
from cose212_parser.effect_tree import Seq, Vcc
from cose212_parser.languages import Form, who_has
from cose212_parser.problems import Edit, Fix, Note, quote, replacement
from cose212_parser.tree import (
    App,
    Binding,
    Case,
    Expr,
    Fun,
    Let,
    Name,
    Node,
    PName,
    Rec,
    bindings_of,
    ungroup,
    walk,
)

_MODIFIERS = ("mutable", "inline", "private")
_LIKE_REC = ("rec", "recursive", "res", "req", "re", "rce")
_NAMESAKES_TRIED = 8
"""On each side of the use, so that the work stays linear when all names are the same."""
_LONGEST_MOVE = 4000
"""In characters: each use that comes too early carries a copy in its fix."""


class OutOfScope:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._namesakes: dict[str, list[Definition]] = {}
        self._needs: dict[Let | Rec, int] = {}
        for definition in sorted(context.scopes.in_namespace("variable"), key=_start):
            self._namesakes.setdefault(definition.name, []).append(definition)

    def _around(self, use: Name) -> tuple[list[Definition], list[Definition]]:
        """The definitions of this name before the use and after it, nearest first."""
        namesakes = self._namesakes.get(use.name, [])
        index = bisect_left(namesakes, use.start, key=_start)
        before = namesakes[max(index - _NAMESAKES_TRIED, 0) : index]
        return before[::-1], namesakes[index : index + _NAMESAKES_TRIED]

    def own_binding(self, use: Name) -> Binding | None:
        """The binding of this name in whose value it stands."""
        for definition in self._around(use)[0]:
            if isinstance(definition.owner, Binding) and use.end <= definition.owner.end:
                return definition.owner
        return None

    def explain_recursion(self, use: Name, binding: Binding) -> Advice:
        context, name = self._context, quote(use.name)
        self._context.explained.update(
            found.node for found in self._around(use)[0] if found.owner is binding
        )
        function = ungroup(binding.value)
        if not isinstance(function, Fun):
            return Advice(f"A value cannot be made of itself: {name} is visible only after it.")
        language = context.language
        if language.has("rec"):
            text = "A plain `let` does not see its own name. Write `let rec` to make it recursive."
        elif language.has(Form.RECURSION):
            text = "A `val` does not see its own name. Write `def` to make the function recursive."
        elif language.has(Form.ASSIGNMENT):
            text = "A `var` does not see its own name. Bind it first, and then assign the function"
            return Advice(f"{text} to it: {quote(f'var {use.name} = 0; {use.name} = …')}.")
        else:
            text = f"A `val` does not see its own name, and {language.name} has no `def`;"
            text += f" {who_has(language, Form.RECURSION)}."
            # No type checker of the course takes a function that is applied to itself.
            instead = " Pass the function to itself as an argument instead."
            return Advice(text if language.typing else text + instead)
        is_simple = isinstance(binding.pattern, PName)
        # `(x: T) => …` lacks the type of its result, which a `def` needs.
        is_simple &= language.has("rec") or function.start == function.parameters[0].start
        is_ours = context.token_after(binding.start).kind in ("let", "val")  # not a `let` in RFAE
        if not (is_simple and is_ours) or context.is_damaged(use.start):
            return Advice(text)
        # In `let total x = total + x`, the name stands for some other value.
        safe = isinstance(context.parents.get(use), App)
        return Advice(text, [self._make_recursive(binding, function, safe)])

    def _make_recursive(self, binding: Binding, function: Fun, safe: bool) -> Fix:
        context, name = self._context, binding.pattern
        keyword = context.token_after(binding.start)
        first, last = function.parameters[0], function.parameters[-1]
        parameters, arrow = context.text[first.start : last.end], context.token_after(last.end)
        syntax = context.language.syntax
        title = "Add `rec`" if context.language.has("rec") else "Define it with `def`"
        edits = [Edit(keyword.start, keyword.end, syntax.recursive_binder)]
        if function.named:
            return Fix(title, safe, edits)
        edits.append(Edit(name.end, arrow.end, syntax.call.format("", parameters) + " ="))
        if function is not binding.value:
            is_glued = context.text.startswith("in", binding.value.end)
            edits.append(Edit(function.end, binding.value.end, " " if is_glued else ""))
        return Fix(title, safe, edits)

    def explain_later(self, use: Name) -> Advice | None:
        """For a name that a later binding of the same chain binds."""
        for definition in self._around(use)[1]:
            if definition.owner not in self._chains:
                continue
            chain, later = self._chains[definition.owner]
            if chain[0].start <= use.start:
                here = chain[bisect_right(chain, use.start, key=lambda link: link.start) - 1]
                return self._explain_order(definition, here, later)
        return None

    def _explain_order(self, definition: Definition, here: Let | Rec, later: Let | Rec) -> Advice:
        context = self._context
        context.explained.add(definition.node)
        if isinstance(here, Rec) and not context.language.has(Form.FUNCTION):
            # No `val` can stand above a first-order `def`, so the order is not the trouble.
            text = f"It is bound on line {context.line(definition.node)}, but under static scoping"
            text += " the body of a `def` sees only its parameter."
            return Advice(text, [], [_note(definition, "is bound here, out of reach")])
        notes = [_note(definition, "is bound here, after its use")]
        text = _bound_later(context.line(definition.node))
        if context.program.errors:
            return Advice(text, [], notes)
        if self._last_needed(later) < here.start:
            can_move = not context.language.has_effects
            return Advice(text, self._move(later, here.start) if can_move else [], notes)
        if not (_binds_functions(here) and _binds_functions(later)):
            return Advice(text, [], notes)
        if not context.language.has("and"):
            return Advice(f"{text} Define one of the two functions inside the other.", [], notes)
        text += " Functions that call each other are defined together, with `let rec … and …`."
        return Advice(text, [self._join(here, later)] if here.body is later else [], notes)

    def _move(self, link: Let | Rec, target: int) -> list[Fix]:
        context, end = self._context, link.body.start
        # A comment on a line of its own is about the next binding, and stays with that.
        comments = context.program.comments
        terminator = context.token_after(bindings_of(link)[-1].end)
        first = bisect_left(comments, terminator.end, key=lambda found: found.start)
        for comment in comments[first : first + 2]:
            if comment.start < end and context.margin(comment.start) is not None:
                end = comment.start
        if end - link.start > _LONGEST_MOVE:
            return []
        edits = [Edit(target, target, context.text[link.start : end]), Edit(link.start, end, "")]
        return [Fix("Move the binding up", False, edits)]

    def _join(self, first: Let | Rec, second: Let | Rec) -> Fix:
        context = self._context
        value_end = bindings_of(first)[-1].end
        keyword = context.token_after(value_end)
        is_adjacent = context.text[value_end : keyword.start] == " "
        edits = [
            Edit(keyword.start - is_adjacent, keyword.end, ""),
            Edit(second.start, bindings_of(second)[0].pattern.start, "and "),
        ]
        if isinstance(first, Let):
            edits.insert(0, Edit(first.start, first.start + len("let"), "let rec"))
        return Fix("Join the definitions with `and`", False, edits)

    def _last_needed(self, link: Let | Rec) -> int:
        """Where the last name that a binding needs from outside is bound: it must stay below."""
        if link not in self._needs:
            binding_of = self._context.scopes.binding_of
            parts = [part for binding in bindings_of(link) for part in walk(binding.value)]
            places = [
                binding_of[part].node.start if part in binding_of else link.start - 1
                for part in parts
                if isinstance(part, Name)
            ]
            self._needs[link] = max([place for place in places if place < link.start], default=-1)
        return self._needs[link]

    @cached_property
    def _chains(self) -> dict[Node, tuple[list[Let | Rec], Let | Rec]]:
        """For each binding, the whole chain that it is in, and its own link of that."""
        links: list[Let | Rec] = [*self._context.every(Let), *self._context.every(Rec)]
        bodies = {link.body for link in links}
        chains: dict[Node, tuple[list[Let | Rec], Let | Rec]] = {}
        for head in links:
            chain: list[Let | Rec] = []
            link: Expr = head
            while head not in bodies and isinstance(link, Let | Rec):
                chain.append(link)
                chains |= dict.fromkeys(bindings_of(link), (chain, link))
                link = link.body
        return chains

    def explain_elsewhere(self, use: Name) -> Advice | None:
        before, after = self._around(use)
        if not before and not after:
            return None
        definition = (before or after)[0]
        self._context.explained.add(definition.node)
        line = self._context.line(definition.node)
        if taken_for_parameter := self._explain_word_before(definition):
            return taken_for_parameter
        if isinstance(definition.owner, Fun):
            text = f"It is a parameter on line {line}, visible only in the body of that function."
        elif isinstance(definition.owner, Case):
            text = f"A pattern on line {line} binds it, but only for its own case."
        elif before:
            text = f"It is bound on line {line}, but only inside a block that has ended."
        elif self._is_in_another_block(definition, use):
            text = f"It is bound later, on line {line}, and only inside the block there."
        else:
            text = _bound_later(line)
        return Advice(text, [], [_note(definition, "is bound here, out of reach")])

    def _is_in_another_block(self, definition: Definition, use: Name) -> bool:
        node = self._context.parents.get(definition.owner)
        while isinstance(node, Let | Rec | Seq | Vcc) and use.start < node.start:
            node = self._context.parents.get(node)
        return not isinstance(node, Let | Rec | Seq | Vcc)

    def _explain_word_before(self, definition: Definition) -> Advice | None:
        """`let mutable x = 1` and `let Rec f n = …` make `x` and `f` parameters."""
        context, function = self._context, definition.owner
        binding = context.parents.get(function)
        if not (isinstance(function, Fun) and function.named and isinstance(binding, Binding)):
            return None
        word = binding.pattern
        if not isinstance(word, PName) or function.parameters[0] is not definition.node:
            return None
        name = quote(word.name)
        text = f"Line {context.line(word)} makes it a parameter of a function called {name}."
        if word.name in _MODIFIERS:
            text += f" {context.language.name} has no {name}; F# has."
            fix = replacement(f"Remove {name}", word.start, definition.node.start, "", safe=False)
        elif self._is_meant_as_rec(word, function):
            text += " Did you mean `rec`?"
            fix = replacement("Replace with `rec`", word.start, word.end, "rec", safe=False)
        else:
            return None
        is_in_let = isinstance(context.parents[binding], Let) and not context.program.errors
        context.explained.add(word)
        return Advice(text, [fix] if is_in_let else [])

    def _is_meant_as_rec(self, word: PName, function: Fun) -> bool:
        is_alike = word.name.lower() in _LIKE_REC and len(function.parameters) > 1
        return is_alike and not self._context.scopes.definitions[word].uses


def _bound_later(line: int) -> str:
    return f"It is bound later, on line {line}, and a name is visible only after its binding."


def _start(definition: Definition) -> int:
    return definition.node.start


def _note(definition: Definition, text: str) -> Note:
    return Note(definition.node.start, definition.node.end, f"{quote(definition.name)} {text}")


def _binds_functions(link: Let | Rec) -> bool:
    value = bindings_of(link)[0].value
    return isinstance(value, Fun) and value.named
