"""Hovers and inline results where a value belongs to a moment."""

import pytest

from asking import Asked, table

SHARED = "var x = 1;\nvar add = p => p += 10;\nadd(x);\nx = x * 2;\nx + 0"
BOXES = "val a = Box(1);\nval b = Box(7);\nval c = b;\nc.set(b.get + 1);\na.set(a);\nb.get"


@pytest.mark.parametrize(
    ("passing", "labels"),
    [("value", ["p = 11", "x = 2", "⇒ 2"]), ("reference", ["p = 11", "x = 22", "⇒ 22"])],
)
def test_an_assignment_shows_its_new_value(passing, labels):
    assert Asked(SHARED, "mfae", passing=passing).labels == labels


def test_a_box_shows_what_it_held_then():
    assert Asked(BOXES, "bfae").labels == [
        "= <box> a0 ↦ 1",
        "= <box> a1 ↦ 7",
        "= <box> a1 ↦ 7",
        "c.get = 8",
        "a.get = <box> a0 ↦ <box> a0",
        "⇒ 8",
    ]


def test_the_hover_on_a_variable_has_its_address_names_and_history():
    hover = Asked(SHARED, "mfae", passing="reference").hover("x = ‸x")
    assert "`x` is at address `a0`, and holds `11` at this moment." in hover
    assert "Other names for it: `p` (line 2)." in hover
    assert [row[1] for row in table(hover)[1:]] == ["var x = 1", "p += 10", "x = x * 2"]
    assert "`11` ← here" in hover


def test_by_value_a_parameter_has_a_cell_of_its_own():
    hover = Asked(SHARED, "mfae").hover("p =>")
    assert "`p` is at address `a2`, and holds `1`" in hover
    assert "Other names" not in hover


def test_the_hover_on_a_box():
    hover = Asked(BOXES, "bfae").hover("b = Box")
    assert "The box is at address `a1`, and holds `7` at this moment." in hover
    assert "Other names for it: `c` (line 3, later)." in hover


def test_a_long_history_is_cut_and_old_moments_stay_right():
    text = "var n = 0;\n" + "n += 1;\n" * 15 + "n * 1;\n" + "n += 1;\n" * 5 + "n"
    hover = Asked(text, "mfae").hover("n * 1")
    assert "holds `15` at this moment" in hover
    assert "13 times more, the last time with `20`" in hover
    assert "← here" not in hover


def test_the_result_sets_the_ways_of_passing_side_by_side():
    assert table(Asked(SHARED, "mfae").hover("+ 0"))[-2:] == [
        ["by value", "by reference"],
        ["2", "22"],
    ]


def test_a_reassigned_function_is_the_one_of_that_moment():
    hover = Asked("var f = a => 1;\nf = b => 2;\nf(0)", "mfae").hover("f(0)")
    assert "Called once" in hover
    assert "never called" not in hover


def test_unreached_code_runs_alone_only_if_no_effect_could_tell():
    asked = Asked("var k = 2;\nvar n = 0;\nvar f = _ => k * 3 + n * 4;\nn = 5", "mfae")
    assert asked.evaluate("k * 3") == "k * 3 ⇒ 6"
    assert "depends on the memory" in asked.evaluate("n * 4")
    assert "not evaluated alone" in asked.hover("* 4")


@pytest.mark.parametrize("step", ["x = nope", "(_ => { nope; x = 2 })(0)", "x = ", "x -= 1"])
def test_what_a_failed_step_may_have_written_has_no_value(step):
    asked = Asked(f"var x = 1;\n{step};\nvar lost = x + 100;\nlost", "mfae")
    assert not any("101" in label for label in asked.labels)
    assert "101" not in asked.hover("+ 100")


def test_a_failure_loses_no_other_variable_and_a_write_brings_one_back():
    text = "var x = 1;\nvar y = 1;\ny = 5;\nx = nope;\nvar a = y + 1;\nx = 3;\nvar b = x * 3;\nx"
    assert Asked(text, "mfae").labels[:5] == [
        "y = 5",
        "error: free identifier",
        "= 6",
        "x = 3",
        "= 9",
    ]


def test_after_a_failure_no_address_is_made_up():
    text = "val a = nope(Box(0));\nval b = Box(1);\nb.get"
    assert Asked(text, "bfae").labels[1] == "= <box> ↦ 1"


def test_first_order_functions():
    text = "def f(x) = 1;\ndef f(y) = 2;\ndef g(g) = g * 2;\nval a = g(2);\nval b = f(3);\na"
    assert Asked(text, "f1vae").labels == ["= 4", "⇒ error: duplicate function; 4 without line 2"]


def test_exit_is_no_error():
    asked = Asked("val a = exit;\n1 + 2", "stfae")
    assert asked.labels == ["= exits", "⇒ ERROR: Number"]
    assert "ends the program" in asked.hover("exit")


def test_a_list_of_arguments_stands_for_its_call():
    asked = Asked("val f = (a: Number, b: Number) => a * b; f(3, 4) + 1", "atfae")
    assert "12: Number" in asked.hover(", 4")


def test_a_set_names_no_expression_that_may_give_another_box():
    labels = Asked("val f = x => Box(x);\nf(1).set(2);\nf(1).get", "bfae").labels
    assert labels == ["stores 2", "⇒ 1"]


def test_the_hover_on_a_get_names_the_box_that_it_reads():
    hover = Asked("val a = Box(1);\nval b = Box(a);\nb.get", "bfae").hover("get")
    assert "The box `b` is at address `a1`" in hover


def test_a_part_of_a_sequence_is_called_one():
    answer = Asked("var x = 1; x += 1; x += 1; x", "mfae").evaluate("x += 1; x += 1")
    assert "part of a sequence" in answer and answer.endswith("⇒ 3")


@pytest.mark.parametrize("step", ["x = ;", "var f = n => { x -= n };"])
def test_a_broken_assignment_hides_no_other_variable(step):
    assert Asked(f"var x = 1;\nvar k = 4;\n{step}\nk * 2", "mfae").labels == ["⇒ 8"]


@pytest.mark.parametrize("line", ["b.", "b.set", "b.set("])
def test_a_half_typed_step_stores_nothing_from_the_next_line(line):
    source = f"val b = Box(1);\nval f = n => n;\n{line}\nf(5);\nval v = b.get;\nv"
    assert Asked(source, "bfae").labels == ["= <box> a0 ↦ 1"]


@pytest.mark.parametrize("step", ["x = (5 + 2 * 3;", "put((5 + 2 * 3);"])
def test_what_a_guessed_step_writes_is_not_shown_later(step):
    labels = Asked(f"var x = 1;\nvar put = n => x = n;\n{step}\nvar v = x;\nv", "mfae").labels
    assert "= 11" not in labels and "⇒ 11" not in labels
    assert step.startswith("put") or not labels
