"""The usual reasons why an operator, a call or a condition gets the wrong kind of value."""

from functools import cached_property

from cose212_checker.rules.context import Context
from cose212_checker.rules.failures.guesses.wrong_call import pass_one_by_one
from cose212_checker.rules.known_values import ARITHMETIC, Fault, KnownValues
from cose212_checker.rules.parentheses import (
    ATOMS,
    LONGEST_REWRITE,
    as_operand,
    surround,
    write_bracketed,
)
from cose212_checker.rules.rule import Advice
from cose212_parser.languages import Form
from cose212_parser.problems import Edit, Fix, quote, replacement
from cose212_parser.tokens import OPERAND_ENDS, Token
from cose212_parser.tree import (
    App,
    Binary,
    Bool,
    Expr,
    Fun,
    Group,
    ListOf,
    Name,
    Node,
    Num,
    Option,
    TupleOf,
    Unary,
    ungroup,
)

_ORDERINGS = ("<", "<=", ">", ">=")


class WrongOperands:
    def __init__(self, context: Context, known: KnownValues) -> None:
        self._context = context
        self._known = known
        self._juxtaposes = context.language.has(Form.JUXTAPOSITION)

    def advise(self, fault: Fault) -> Advice | None:
        node, culprit = fault.node, fault.culprit
        if culprit is None:
            return None
        if fault.kind == "not a boolean":
            return self._not_a_boolean(fault, culprit)
        if isinstance(node, App):
            return self._not_a_function(fault, node)
        if fault.kind == "not a list" and isinstance(node, Binary):
            return self._not_a_list(fault, node)
        if fault.culprit_kind == "function":
            return self._function_as_number(culprit)
        return self._not_a_number(fault, node) if isinstance(node, Binary) else None

    # Arguments that an operator has split

    @cached_property
    def _atom_at(self) -> dict[int, Expr]:
        return {atom.start: atom for kind in ATOMS for atom in self._context.every(kind)}

    @cached_property
    def _call_ending_at(self) -> dict[int, App]:
        return {call.end: call for call in self._context.every(App)}

    def _negative_argument(self, minus: Token) -> Advice | None:
        """`f -1`, with the `-` written close to its number."""
        operand = self._atom_at.get(minus.end)
        before = self._context.token_before(minus.start)
        if minus.kind != "-" or operand is None or not (before and before.kind in OPERAND_ENDS):
            return None
        argument, fix = write_bracketed(self._context, minus.start, operand.end)
        text = "After an operand, `-` always subtracts, however it is spaced. A negative argument"
        text += f" needs parentheses: {argument}."
        if not self._juxtaposes and self._context.text[before.end : minus.start] == " ":
            fix = fix._replace(edits=[Edit(before.end, minus.start, "("), fix.edits[1]])
        return Advice(text, [fix])

    def _split_argument(self, operator: Token) -> Advice | None:
        """`f n - 1`, which is `(f n) - 1`."""
        context = self._context
        before = context.token_before(operator.start)
        call = self._call_ending_at.get(before.end) if before and self._juxtaposes else None
        operand = self._atom_at.get(context.token_after(operator.end).start)
        if call is None or operand is None or operator.kind not in (*ARITHMETIC, "::"):
            return None
        argument, fix = write_bracketed(context, call.argument.start, operand.end)
        text = f"A call binds tighter than `{operator.kind}`, so {context.quote(call)} is worked"
        text += f" out first. To pass {argument}, write the parentheses."
        return Advice(text, [fix])

    def _is_spaced_as_a_sign(self, operator: Token) -> bool:
        return operator.end in self._atom_at and self._context.text[operator.start - 1].isspace()

    # By the kind of error

    def _function_as_number(self, function: Expr) -> Advice:
        following = self._context.token_after(function.end)
        may_be_a_sign = not isinstance(function, App) or self._is_spaced_as_a_sign(following)
        if may_be_a_sign and (negative := self._negative_argument(following)):
            return negative
        if not isinstance(function, App):
            if self._juxtaposes and self._is_parameter(function):
                return Advice("Mind that `f g x` passes `g` itself, and `f (g x)` its result.")
            return Advice("To get a number from it, call it with an argument.")
        waiting = "It still waits for an argument."
        if isinstance(items := ungroup(function.argument), TupleOf) and items.items:
            text = f"{waiting} {self._context.quote(function.argument)} is one tuple: pass several"
            fixes = pass_one_by_one(self._context, function.argument, items)
            return Advice(f"{text} arguments as `f a b`.", fixes)
        if split := self._split_argument(following):
            return split._replace(text=f"{waiting} {split.text}")
        return Advice(waiting)

    def _is_parameter(self, expression: Expr) -> bool:
        definition = self._context.scopes.definition_of(expression)
        return definition is not None and isinstance(definition.owner, Fun)

    def _not_a_number(self, fault: Fault, binary: Binary) -> Advice | None:
        left, operator = binary.left, binary.operator
        if fault.culprit_kind == "boolean":
            if isinstance(left, Binary) and left.operator in _ORDERINGS and operator in _ORDERINGS:
                return self._chained_comparison(left, binary)
            if operator in ("==", "!="):
                return self._booleans_compared(binary)
        may_be_split = fault.culprit is left and isinstance(binary.right, Num)
        token = self._context.token_after(binary.operator_start)
        if may_be_split and (split := self._split_argument(token)):
            return split
        if fault.culprit_kind == "list" and operator == "+":
            return Advice("Nothing joins two lists: write a recursive `append`, with `::`.")
        if fault.culprit_kind == "tuple" and fault.culprit and self._is_parameter(fault.culprit):
            return Advice("Mind that `f (a, b)` passes one tuple, and `f a b` two arguments.")
        if fault.culprit is left and isinstance(left, Option) and operator in ARITHMETIC:
            return self._all_in_some(left, self._outermost_sum(binary))
        if fault.culprit_kind == "option":
            return Advice("Take the number out first, with `match … with | Some n -> …`.")
        return None

    def _outermost_sum(self, binary: Binary) -> Binary:
        parents = self._context.parents
        while isinstance(outer := parents.get(binary), Binary) and outer.operator in ARITHMETIC:
            binary = outer
        return binary

    def _all_in_some(self, option: Option, whole: Expr) -> Advice | None:
        """`Some a + b` and `Some f x`."""
        if option.content is None:
            return None
        meant, fix = write_bracketed(self._context, option.content.start, whole.end, "Some ")
        text = f"`Some` takes only what stands right after it. For more, write {meant}."
        return Advice(text, [fix])

    def _chained_comparison(self, first: Binary, second: Binary) -> Advice:
        if not self._context.language.has("&&"):
            return Advice("Comparisons do not chain: test one in an `if`, and the other inside it.")
        text = "Comparisons do not chain: join two of them with `&&`."
        middle = first.right
        if middle.end - middle.start > LONGEST_REWRITE:
            return Advice(text)
        again = f" && {self._context.program.source(middle)}"
        fix = replacement("Join the comparisons with `&&`", first.end, first.end, again, safe=False)
        return Advice(text, [fix])

    def _booleans_compared(self, binary: Binary) -> Advice:
        context = self._context
        text = f"Unlike MiniFSharp's `=`, {context.language.name}'s `==` cannot compare booleans."
        if binary.end - binary.start > LONGEST_REWRITE:
            return Advice(text)
        other, constant = binary.left, ungroup(binary.right)
        if not isinstance(constant, Bool):
            other, constant = binary.right, ungroup(binary.left)
        if self._known.kind_of(other) not in (None, "boolean"):
            return Advice(text)
        is_equal = binary.operator == "=="
        if isinstance(constant, Bool):
            is_kept = constant.value == is_equal
            rewrite = context.program.source(other) if is_kept else f"!{as_operand(context, other)}"
        elif self._known.kind_of(binary.left) in (None, "boolean"):
            right = as_operand(context, binary.right)
            then, otherwise = (right, f"!{right}") if is_equal else (f"!{right}", right)
            rewrite = f"(if ({context.program.source(binary.left)}) {then} else {otherwise})"
        else:
            return Advice(text)
        fix = replacement(f"Write {quote(rewrite)}", binary.start, binary.end, rewrite, safe=False)
        return Advice(f"{text} Write {quote(rewrite)}.", [fix])

    def _not_a_function(self, fault: Fault, call: App) -> Advice | None:
        context, callee = self._context, call.callee
        if isinstance(callee, Option):
            return self._all_in_some(callee, self._outermost_call(call))
        operator = context.token_before(call.start)
        if operator and self._juxtaposes and not isinstance(callee, App):
            may_be_a_sign = self._is_spaced_as_a_sign(operator)
            if may_be_a_sign and (negative := self._negative_argument(operator)):
                return negative
            if split := self._split_argument(operator):
                return split
        if isinstance(callee, App):
            return self._too_many_arguments(callee, call)
        if isinstance(context.parents.get(self._outermost_call(call)), ListOf):
            fix = replacement("Insert `;`", callee.end, callee.end, ";", safe=False)
            return Advice("The items of a list are separated by `;`.", [fix])
        if fault.culprit_kind == "number" and self._looks_like_a_factor(call):
            times = " *" if context.text[callee.end].isspace() else " * "
            fix = replacement("Insert `*`", callee.end, callee.end, times, safe=False)
            return Advice("If you meant to multiply, write `*`.", [fix])
        return None

    def _outermost_call(self, call: App) -> App:
        return [call, *self._context.calls_of(call)][-1]

    def _looks_like_a_factor(self, call: App) -> bool:
        """As in mathematics: `2(x + 1)`, `2x` or `(a + b)(c + d)`."""
        is_written_out = isinstance(call.callee, Num | Group)
        return is_written_out and self._known.kind_of(call.argument) in (None, "number")

    def _too_many_arguments(self, complete: App, call: App) -> Advice:
        text = "The function has had all its arguments by then."
        following = self._context.token_after(complete.end)
        if self._context.margin(following.start) is not None:
            text += f" A line break ends nothing, so line {self._context.line(call.argument)}"
            return Advice(f"{text} is read as one more argument.")
        inner = complete.argument
        if not self._juxtaposes or self._known.kind_of(inner) != "function":
            return Advice(text)
        text += f" To pass the result of calling {self._context.quote(inner)}, add parentheses."
        return Advice(text, [Fix("Add parentheses", False, surround(inner.start, call.end))])

    def _not_a_boolean(self, fault: Fault, operand: Expr) -> Advice | None:
        context = self._context
        negation = context.parents.get(operand)
        outer = context.parents.get(negation) if isinstance(negation, Unary) else None
        is_compared = isinstance(outer, Binary) and self._known.kind_of(outer) == "boolean"
        if is_compared and isinstance(outer, Binary) and outer.left is negation:
            fix = Fix("Negate the whole comparison", False, surround(operand.start, outer.end))
            return Advice(f"`!` binds tighter than `{outer.operator}`.", [fix])
        if fault.culprit_kind == "function":
            return Advice("It still waits for an argument.")
        if fault.culprit_kind != "number":
            return None
        text = "No number counts as true or false: compare it with something."
        if not context.language.has(unequal := context.language.syntax.unequal):
            return Advice(text)
        test = f" {unequal} 0"
        if isinstance(negation, Unary):
            edits = surround(operand.start, operand.end, "(", f"{test})")
        elif _can_be_compared(operand):
            edits = [Edit(operand.end, operand.end, test)]
        else:
            edits = surround(operand.start, operand.end, "(", f"){test}")
        return Advice(text, [Fix(f"Test `…{test}`", False, edits)])

    def _not_a_list(self, fault: Fault, cons: Binary) -> Advice:
        tail = cons.right
        if fault.culprit_kind == "function":
            return Advice("It still waits for an argument.")
        if isinstance(tail, Binary) and isinstance(tail.right, Num | Name):
            operator = self._context.token_after(tail.operator_start)
            if split := self._split_argument(operator):
                return split
        text = "`::` puts one item in front of a list."
        if isinstance(tail, App):
            return Advice(f"{text} Check that the function gives a list in each of its cases.")
        if self._known.kind_of(cons.left) == "list":
            return Advice(f"{text} It cannot add an item at the end: write a recursive `append`.")
        fix = Fix("Put the last item in a list", False, surround(tail.start, tail.end, "[", "]"))
        return Advice(text, [fix])


def _can_be_compared(number: Node) -> bool:
    """Whether a comparison that is written after it takes all of it, as after `n % 2`."""
    while isinstance(number, App | Unary | Binary):
        if isinstance(number, Binary) and number.operator not in ARITHMETIC:
            return False
        number = number.children()[-1]
    return isinstance(number, ATOMS)
