"""Bindings as other languages write them, each read as the `val` or `def` that it stands for."""

from cose212_parser.fae.functions import FunctionForms
from cose212_parser.foreign.spellings import DECLARATION_TYPES
from cose212_parser.problems import Edit, quote
from cose212_parser.tokens import Token
from cose212_parser.tree import Binding, Fun, Hole, Pattern, PHole

_FUNCTION_WORDS = frozenset({"fun", "func", "function"})
BINDING_WORDS = _FUNCTION_WORDS | {"let", "var", "const", "val", "def"}


class BindingForms(FunctionForms):
    def at_foreign_binding(self) -> bool:
        word = self.token.text
        if word not in BINDING_WORDS or self.peek().kind != "name":
            return False
        return word not in _FUNCTION_WORDS or self.peek(2).kind == "("

    def has_foreign_head(self) -> bool:
        """Whether the `val` or `def` here goes on as `f x y =`, `rec f(x) =` or `def f = …`."""
        if self.peek().kind != "name":
            return False
        if self.peek().text == "rec" and self.peek(2).kind == "name":
            return self.peek(3).kind in ("name", "(", "=")
        ahead = 2
        while self.peek(ahead).kind == "name" and ahead < 12:
            ahead += 1
        return self.peek(ahead).kind == "=" and (ahead > 2 or self.token.kind == "def")

    def finish_binding(self) -> None:
        if self.token.text == "in":
            message = f"`in` is MiniFSharp. In {self.language.name} a binding ends with `;`."
            edit = Edit(self.last_end, self.token.end, ";")
            self.foreign(message, self.token.start, self.token.end, "Write `;`", [edit])
        self.finish_word("in")

    def tuple_binder(self) -> Pattern:
        """The `(a, b)` of `val (a, b) = …`."""
        start = self.token.start
        names = self.parameter_list()[0]
        message = f"{self.language.name} has no tuples and no patterns; MiniFSharp has."
        self.foreign(message + " Bind one name with each `val`.", start, self.last_end)
        return PHole(start, self.last_end, names)

    def foreign_binding(self) -> tuple[list[Binding], bool]:
        """`let rec f x = e in`, `var x = e;`, `function f(x) { e }` and the like."""
        keyword = self.begin(";")
        has_rec = self.token.text == "rec" and self.peek().kind == "name"
        if has_rec:
            self.advance()
        wants_recursion = has_rec or keyword.text == "def" or keyword.text in _FUNCTION_WORDS
        name = self.binder()
        parameters = self._parameters(wants_recursion)
        is_recursive = wants_recursion and bool(parameters)
        is_block = self.token.kind == "{" and self.tokens[self.index - 1].kind not in ("=", "=>")
        edits = self._rewrite_head(keyword.start, name, parameters, is_recursive)
        self.said_that_ae_has_no_names = True
        first = self.index
        value = self.item() if is_block else self.body()
        if edits and self.token.text == "in":
            edits.append(Edit(value.end, self.token.end, ";"))
        if is_block and self.token.text not in (";", "in"):
            self.open.pop()
            edits += [Edit(value.end, value.end, ";")] if edits else []
        else:
            self.finish_word("in")
        message = self._objection_to_binding(keyword, has_rec, is_recursive)
        title = f"Write {quote(edits[0].text + ' …;')}" if edits else ""
        # A `val` does not see its own name, and a `def` does.
        safe = wants_recursion == (is_recursive and "def" in self.language.reserved)
        if parameters:
            # In `val int x = 1` and `val my total = 1`, the last word is the name.
            names = {self.source(parameter) for parameter in parameters}
            is_head = self.text[parameters[0].start - 1] == "(" or self.mentions(first, names)
            is_modifier = self.source(name).lower() in DECLARATION_TYPES | {"mutable", "mut"}
            safe = safe and is_head and not is_modifier and "" not in names
        self.foreign(message, keyword.start, name.end, title, edits, safe=safe)
        if parameters:
            value = Fun(parameters[0].start, value.end, parameters, value, named=True)
        if not edits:
            value = Hole(value.start, value.end, [value])
        return [Binding(keyword.start, value.end, name, value)], is_recursive

    def _parameters(self, wants_recursion: bool) -> list[Pattern]:
        """All between the bound name and its value."""
        parameters: list[Pattern] = []
        while self.token.kind in ("name", "("):
            parameters += [self.binder()] if self.token.kind == "name" else self.parameter_list()[0]
        self.annotation()
        if self.token.kind != "{" or not parameters:
            self.expect("=")
        if wants_recursion and not parameters:
            # Only a `def` can call itself, and it needs its first parameter before the `=`.
            ahead = int(self.token.text == "fun")
            if self.peek(ahead).kind == "name" and self.peek(ahead + 1).kind in ("=>", "->"):
                if ahead:
                    self.advance()
                parameters.append(self.binder())
                self.advance()
        return parameters

    def _rewrite_head(
        self, start: int, name: Pattern, parameters: list[Pattern], is_recursive: bool
    ) -> list[Edit]:
        if not self.language.has_names or not self.source(name):
            return []
        if is_recursive and "def" in self.language.reserved:
            head = f"def {self.source(name)}({self.source(parameters[0]) or '_'}) ="
            parameters = parameters[1:]
        else:
            head = f"val {self.source(name)} ="
        return [Edit(start, self.last_end, f"{head} {self.curried(parameters)}".rstrip())]

    def _objection_to_binding(self, keyword: Token, has_rec: bool, is_recursive: bool) -> str:
        language = self.language
        if not language.has_names:
            return "AE has no bindings, only numbers, `+`, `*` and parentheses. FAE has `val`."
        if is_recursive and "def" not in language.reserved:
            message = f"{language.name} has no recursive definitions; RFAE has `def`. A function"
            return message + " that does not call itself can be written `val f = x => …;`."
        form = "def f(x) = …;" if is_recursive else "val x = …;"
        if keyword.kind == "name":
            origin = "is MiniFSharp" if keyword.text == "let" else "is from another language"
            origin = "is RFAE" if keyword.text == "def" else origin
            return f"`{keyword.text}` {origin}. {language.name} writes `{form}`."
        if has_rec:
            return f"`rec` is MiniFSharp. {language.name} writes `{form}`."
        if keyword.kind == "val":
            message = "Parameters after the name are MiniFSharp's way. In"
            return message + f" {language.name}, bind the name to a function: `val f = x => …;`."
        message = "`def` needs one parameter, in parentheses: `def f(x) = …;`."
        return message if is_recursive else message + " Other values are bound with `val`."
