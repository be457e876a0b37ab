"""Why a value fits no pattern, and why a tuple turns up where the items of a list were meant."""

from functools import cached_property

from cose212_checker.rules.comma_in_list import tuples_in_lists, use_semicolons
from cose212_checker.rules.context import Context
from cose212_checker.rules.known_values import KIND_OF_FORM, Fault
from cose212_checker.rules.patterns.coverage import coverage_of
from cose212_checker.rules.patterns.match_cases import add_cases, describe_missing, swallowed_cases
from cose212_checker.rules.patterns.misplaced_case import Misplaced, find_misplaced
from cose212_checker.rules.patterns.wrong_brackets import explain_slip
from cose212_checker.rules.rule import Advice
from cose212_parser.problems import Note
from cose212_parser.tree import Fun, Match, Pattern, PTuple, TupleOf, ungroup, ungroup_pattern


class WrongShapes:
    def __init__(self, context: Context) -> None:
        self._context = context

    def advise(self, fault: Fault) -> Advice | None:
        if isinstance(fault.node, Match):
            return self._unmatched(fault, fault.node)
        return self.commas(fault) or self._wrong_shape(fault)

    def _unmatched(self, fault: Fault, match: Match) -> Advice:
        context = self._context
        if misplaced := self._swallowed.get(match):
            text = f"The case on line {context.line(misplaced.case)} belongs to the inner `match`"
            text += f" on line {context.line(misplaced.inner)}, which takes all that follow it."
            return Advice(text, [misplaced.fix])
        if cause := swallowed_cases(context, match) or self.commas(fault):
            return cause
        patterns = [case.pattern for case in match.cases]
        kinds = {KIND_OF_FORM.get(type(ungroup_pattern(pattern))) for pattern in patterns}
        coverage = coverage_of(patterns)
        if coverage.missing and (slip := explain_slip(context, match, fault.value)):
            return slip
        if fault.culprit_kind in kinds and coverage.missing:
            text = f"It lacks {describe_missing(coverage)}."
            return Advice(text, [add_cases(context, match, coverage)])
        # No case is offered: it would hide the mistake, which is where the value comes from.
        if fault.culprit_kind == "function":
            return Advice("It is a function, which still waits for an argument.")
        return Advice("Its patterns are for values of another kind or shape.")

    @cached_property
    def _swallowed(self) -> dict[Match, Misplaced]:
        return {misplaced.outer: misplaced for misplaced in find_misplaced(self._context)}

    def _wrong_shape(self, fault: Fault) -> Advice | None:
        pattern = ungroup_pattern(fault.node) if isinstance(fault.node, Pattern) else None
        if pattern is None:
            return None
        wanted = KIND_OF_FORM.get(type(pattern))
        if not isinstance(pattern, PTuple):
            if wanted != fault.culprit_kind:
                return Advice(f"It is for {wanted}s only.")
            return Advice("Use a `match` to say what happens with the other values.")
        if fault.culprit_kind == "tuple":
            size = _size_of_tuple(fault)
            if size is None or size == len(pattern.items):
                return None
            return Advice(f"It has {len(pattern.items)} parts, and the tuple has {size}.")
        if isinstance(self._context.owner_of(pattern), Fun) and pattern.items:
            return Advice("The function takes one tuple here: call it as `f (a, b)`, not `f a b`.")
        return Advice("It is for tuples only.")

    def commas(self, fault: Fault) -> Advice | None:
        """For a value that is the tuple of a list written `[1, 2, 3]`, or is that list."""
        if fault.culprit_kind == "list":
            items = self._comma_lists.get(_size_of_only_item(fault.value))
        else:
            items = self._comma_lists.get(_count_parts(fault.value))
        if items is None:
            return None
        text = f"The list on line {self._context.line(items)} has commas, so it holds one tuple."
        text += " The items of a list are separated by `;`."
        note = Note(items.start, items.end, "this is one tuple")
        return Advice(text, [use_semicolons(self._context, items)], [note])

    @cached_property
    def _comma_lists(self) -> dict[int | None, TupleOf]:
        """By the size of their tuple. The first also stands for a size that is not known."""
        found: dict[int | None, TupleOf] = {}
        for items in tuples_in_lists(self._context):
            if isinstance(items, TupleOf):
                found.setdefault(len(items.items), items)
                found.setdefault(None, items)
        return found


def _size_of_tuple(fault: Fault) -> int | None:
    literal = ungroup(fault.culprit) if fault.culprit else None
    if isinstance(literal, TupleOf):
        return len(literal.items)
    return _count_parts(fault.value) if fault.value else None


def _size_of_only_item(printed_list: str) -> int | None:
    return _count_parts(printed_list[1:].removesuffix("]"))


def _count_parts(printed: str) -> int | None:
    """The size of a printed tuple: 0 if it is anything else, None if the text was cut."""
    if not printed.startswith("(") or printed.startswith(("()", "(Some ")):
        return 0
    depth, commas = 0, 0
    for index, char in enumerate(printed):
        depth += (char in "([") - (char in ")]")
        commas += char == "," and depth == 1
        if depth == 0:
            return commas + 1 if index == len(printed) - 1 else 0
    return None
