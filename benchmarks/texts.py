"""Programs of a given length, made of the kind of code that students write."""

_BLOCK = """\
let rec range{n} low high =
  if low > high then []
  else low :: range{n} (low + 1) high in
let rec fold{n} f acc xs =
  match xs with
  | [] -> acc
  | x :: rest -> fold{n} f (f acc x) rest in
let numbers{n} = range{n} 1 ({n} % 7 + 5) in
let total{n} = fold{n} (fun a b -> a + b * b) 0 numbers{n} in
let result{n} = (result{before} + total{n}) % 1009 in
"""


def valid_program(lines: int) -> str:
    blocks = [_BLOCK.format(n=n, before=n - 1) for n in range(1, lines // 10 + 1)]
    return f"let result0 = 1000 in {''.join(blocks)}result{len(blocks)}\n"


def broken_program(lines: int) -> str:
    """Three mistakes in every ten lines."""
    text = valid_program(lines).replace("rest in\n", "rest\n").replace("(low + 1)", "(low + 1")
    return text.replace("% 1009", "% unbound")
