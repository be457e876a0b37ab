"""Programs of a given length, made of the kind of code that students write."""

FIRST_NUMBER = len("let result0000 = ")
"""The column on the first line of a four-digit number that every result depends on."""

_BLOCK = """\
let rec range{n} low high =
  if low > high then []
  else low :: range{n} (low + 1) high in
let rec fold{n} f acc xs =
  match xs with
  | [] -> acc
  | x :: rest -> fold{n} f (f acc x) rest in
let numbers{n} = range{n} 1 ({size} + 5) in
let total{n} = fold{n} (fun a b -> a + b * b) 0 numbers{n} in
let result{n} = (result{before} + total{n}) % 1009 in
"""


def valid_program(lines: int) -> str:
    """The names have one width, so that ten times the lines are ten times the text."""
    blocks = [
        _BLOCK.format(n=f"{n:04}", before=f"{n - 1:04}", size=n % 7)
        for n in range(1, lines // 10 + 1)
    ]
    return f"let result0000 = 1000 in {''.join(blocks)}result{len(blocks):04}\n"


def broken_program(lines: int) -> str:
    """Three mistakes in every ten lines."""
    text = valid_program(lines).replace("rest in\n", "rest\n").replace("(low + 1)", "(low + 1")
    return text.replace("% 1009", "% unbound")
