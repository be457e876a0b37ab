import pytest

from cose212_interpreter.semantics.types import (
    BOOLEAN,
    FUNCTION,
    LIST,
    NUMBER,
    TUPLE,
    Constructed,
    resolve,
    walk_type,
)
from cose212_interpreter.semantics.unification import TooMuchWork, Unifier

INT, BOOL = Constructed(NUMBER), Constructed(BOOLEAN)


def arrow(parameter, result):
    return Constructed(FUNCTION, (parameter, result))


def test_of_two_variables_the_left_is_solved():
    unifier = Unifier(100)
    older, younger = unifier.fresh(), unifier.fresh()
    assert (older.number, younger.number) == (1, 2)
    assert unifier.unify(older, younger) is None
    assert unifier.solved == [older]
    assert resolve(older) is younger


def test_a_mismatch_names_the_innermost_parts_and_solves_nothing():
    unifier = Unifier(100)
    a = unifier.fresh()
    mismatch = unifier.unify(arrow(a, a), arrow(INT, BOOL))
    assert mismatch.left is INT and mismatch.right is BOOL and not mismatch.is_cycle
    assert a.solution is None


def test_a_variable_cannot_hold_itself():
    unifier = Unifier(100)
    a = unifier.fresh()
    assert unifier.unify(Constructed(LIST, (a,)), a).is_cycle


def test_what_the_environment_sees_is_not_generalised():
    unifier = Unifier(100)
    outer = unifier.fresh()
    unifier.level += 1
    first, escaped, last = unifier.fresh(), unifier.fresh(), unifier.fresh()
    unifier.unify(outer, Constructed(LIST, (escaped,)))
    unifier.level -= 1
    scheme = unifier.generalise(arrow(last, arrow(escaped, first)))
    assert scheme.variables == [first, last]
    copy = [part for part in walk_type(unifier.instantiate(scheme)) if hasattr(part, "number")]
    assert [variable.number for variable in copy] == [6, escaped.number, 5]


def test_deep_types_need_no_stack():
    unifier = Unifier(10**7)
    left, right = (innermost := unifier.fresh()), INT
    for _ in range(100_000):
        left, right = Constructed(LIST, (left,)), Constructed(LIST, (right,))
    assert unifier.unify(left, right) is None
    assert resolve(innermost) is INT


def test_exponential_work_is_stopped():
    left, right = INT, Constructed(NUMBER)
    for _ in range(100):
        left, right = Constructed(TUPLE, (left, left)), Constructed(TUPLE, (right, right))
    with pytest.raises(TooMuchWork):
        Unifier(10_000).unify(left, right)
