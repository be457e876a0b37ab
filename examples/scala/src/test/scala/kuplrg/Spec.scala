package kuplrg

import Implementation.*

// `SpecBase`, with `test` and `testExc`, comes with each assignment.
class Spec extends SpecBase {
  test(eval("1 + 2 * 3"), "7")
  test(eval("x => x"), "<function>")

  // These programs fail on purpose, so their faults are only hints.
  testExc(eval("x + 1"), "free identifier")
  testExc(eval("val n = 5; n(1)"), "not a function")

  // One program, two scopings.
  val rebound = """
    val step = 1;
    val next = n => n + step;
    val step = 10;
    next(step)
  """
  test(eval(rebound), "11")
  test(evalDS(rebound), "20")

  // A program may be put together from other strings.
  val square = "val square = n => n * n;"
  def squareOf(n: Int): String = s"$square square($n)"
  test(eval(squareOf(12)), "144")

  test(
    eval("""
      val twice = f => x => f(f(x));
      twice(twice)(n => n * 2)(1)
    """),
    "16",
    weight = 5,
  )
}
