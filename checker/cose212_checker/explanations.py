"""The manual of each code. `cose212 explain` prints it, and docs/diagnostics.md comes from it."""

import re
from typing import NamedTuple

from cose212_parser.limits import MAX_FILE_BYTES, MAX_NESTING


class Explanation(NamedTuple):
    summary: str
    details: str
    """Paragraphs of Markdown, each on one line."""
    language: str
    """The id of the language of both examples."""
    wrong: str
    right: str


def abbreviate(example: str) -> str:
    """An example as it is shown, with a count in place of a very long run of brackets."""
    long_run = re.compile(r"([()])\1{80,}")
    return long_run.sub(lambda run: f"{run[1] * 3} …{len(run[0]):,} in all… {run[1] * 3}", example)


_OR_A_WARNING = (
    "\n\nThis is an error where the run fails. It is a warning where the run does not get there,"
    " but literals show that it would fail."
)
_TOO_DEEP = MAX_NESTING + 100

EXPLANATIONS = {
    "syntax-error": Explanation(
        "The text does not follow the grammar of the language.",
        "The message says what was expected, what stood there, and where the open construct began."
        " Line breaks mean nothing in these languages, so each `val` and `def` needs its `;`, each"
        " `let` its `in`, and each `if` its `else`.\n\n"
        "A program with a syntax error does not run, but the rest of it is still checked.",
        "fae",
        wrong="val width = 3\nval height = 4;\nwidth * height",
        right="val width = 3;\nval height = 4;\nwidth * height",
    ),
    "keyword-as-name": Explanation(
        "A reserved word is bound or used as a name.",
        "Each language reserves its own words: `if` is a good name in FAE, but not in RFAE."
        " MiniFSharp also reserves `for` and `yield`, which it never uses.",
        "minifsharp",
        wrong="let yield = 5 in\nyield * 2",
        right="let harvest = 5 in\nharvest * 2",
    ),
    "foreign-syntax": Explanation(
        "This form belongs to another language.",
        "The five languages are small, and differ from each other and from Scala, F# and OCaml."
        " Slides and PDFs add notation of their own, such as `λx.e`, `⇒` and `×`. The message names"
        " the language that has the form, and the fix rewrites it where that can be done.\n\n"
        "Python's `n // 2` is `n` and a comment here. That is an error where the comment hides a"
        " `;`, an `in` or a bracket that the program needs. In a valid program it is a hint, and"
        " only for `n//2` without spaces, or a parameter before `// 2`.",
        "rfae",
        wrong="def add(a, b) = a + b;\nadd(1)(2)",
        right="def add(a) = b => a + b;\nadd(1)(2)",
    ),
    "free-identifier": Explanation(
        "A name is used where nothing binds it.",
        "A name is visible after its binding, to the end of the block, function or case that holds"
        " the binding. Only `def` and `let rec` let a function see its own name. There is no"
        " standard library, so `not`, `mod` and `fst` are unbound too.\n\n"
        "The name is reported whether or not the run reaches it. Under dynamic scoping a caller may"
        " bind a name in a function's body, so there it is reported only if the run fails on it.",
        "minifsharp",
        wrong="let sum n = if n = 0 then 0 else n + sum (n - 1) in\nsum 10",
        right="let rec sum n = if n = 0 then 0 else n + sum (n - 1) in\nsum 10",
    ),
    "invalid-operation": Explanation(
        "An operator gets a value that it cannot work on.",
        "Arithmetic and ordering take numbers only, and so do `==` and `!=` in RFAE. The right side"
        " of `/` and `%` must not be zero. In MiniFSharp, `f -1` subtracts 1 from `f`."
        + _OR_A_WARNING,
        "minifsharp",
        wrong="let double x = x * 2 in\ndouble -1",
        right="let double x = x * 2 in\ndouble (-1)",
    ),
    "not-a-function": Explanation(
        "Something that is not a function is called.",
        "Often a function gets one argument too many, or an operator is missing. In MiniFSharp a"
        " call binds tighter than any operator, so `f n - 1 acc` is `(f n) - (1 acc)`."
        + _OR_A_WARNING,
        "fae",
        wrong="val side = 3;\n2(side + 1)",
        right="val side = 3;\n2 * (side + 1)",
    ),
    "not-a-boolean": Explanation(
        "A condition is neither `true` nor `false`.",
        "The condition of an `if`, the left side of `&&` and `||`, and the operand of `!` must be"
        " booleans. No number counts as true or false." + _OR_A_WARNING,
        "rfae",
        wrong="val n = 7;\nif (n % 2) 1 else 0",
        right="val n = 7;\nif (n % 2 != 0) 1 else 0",
    ),
    "not-a-list": Explanation(
        "The right side of `::` is not a list.",
        "`::` puts one item in front of a list. It neither pairs two items nor adds one at the end."
        + _OR_A_WARNING,
        "minifsharp",
        wrong="1 :: 2",
        right="1 :: [2]",
    ),
    "invalid-pattern-match": Explanation(
        "A value does not fit the pattern of a `let` or of a parameter.",
        "Unlike a `match`, these have no next case to try. A tuple fits only a pattern with as many"
        " parts, and a function whose parameter is `(a, b)` takes one tuple, not two arguments."
        + _OR_A_WARNING,
        "minifsharp",
        wrong="let (x, y) = (1, 2, 3) in\nx + y",
        right="let (x, y, _) = (1, 2, 3) in\nx + y",
    ),
    "unmatched-value": Explanation(
        "No case of a `match` takes the value.",
        "The cases are tried from the top, and a pattern of another kind than the value just does"
        " not match. If the value is right, add a case for it. If it is `<function>`, a call lacks"
        " an argument: `add(1, 2)` passes one tuple, where `add 1 2` passes two numbers."
        + _OR_A_WARNING,
        "minifsharp",
        wrong="match [1; 2] with\n| [] -> 0\n| [x] -> x",
        right="match [1; 2] with\n| [] -> 0\n| x :: _ -> x",
    ),
    "expectation-mismatch": Explanation(
        "A stated result is not the real one.",
        "A program states its result in a closing comment, `// => 55` or"
        " `// => error: free identifier`. A Scala test states it in `test` or `testExc`. The"
        " message shows the real result, which tells a wrong test from a wrong interpreter.",
        "ae",
        wrong="1 + 2 * 3 // => 9",
        right="1 + 2 * 3 // => 7",
    ),
    "input-limit": Explanation(
        "The file cannot be read as text, or is past a limit.",
        f"A file may be {MAX_FILE_BYTES >> 20} MB long, and brackets and bodies may nest"
        f" {MAX_NESTING:,} deep. Chains of bindings, operators, list items and cases have no limit"
        " of their own, so name the inner parts rather than nest them. Under a cap on memory, a"
        " file that is too large to check within it gets this code too.",
        "ae",
        wrong="(" * _TOO_DEEP + "1" + ")" * _TOO_DEEP,
        right="(1)",
    ),
    "non-exhaustive-match": Explanation(
        "A `match` has no case for some values.",
        "MiniFSharp has no types, so a match counts as exhaustive when it covers every value of the"
        " kinds that its patterns mention: `[]` and `_ :: _` are enough, although a number fits"
        " neither. The fix adds the missing cases, with `0` for you to replace. Where other"
        " brackets complete the match, as `h :: t` for `[h :: t]`, that fix comes first.\n\n"
        "On a huge match the check stops at a work limit, and reports only what it has proved.",
        "minifsharp",
        wrong="fun option ->\n  match option with\n  | Some n -> n",
        right="fun option ->\n  match option with\n  | Some n -> n\n  | None -> 0",
    ),
    "refutable-pattern": Explanation(
        "The pattern of a `let` or of a parameter can fail.",
        "Names, and tuples of them, take every value of their kind. Any other pattern leaves some"
        " out, and the run ends with `invalid pattern match` on those. A `match` can say what"
        " happens then.",
        "minifsharp",
        wrong="fun items ->\n  let first :: _ = items in\n  first",
        right="fun items ->\n  match items with\n  | first :: _ -> Some first\n  | [] -> None",
    ),
    "unreachable-case": Explanation(
        "Earlier cases take every value that this case could.",
        "The first case that fits wins, so particular cases go before general ones. A name in a"
        " pattern takes every value: it is never compared with an earlier binding.\n\n"
        "Values of every kind count, so after `true` and `false` a `_` is still reachable.",
        "minifsharp",
        wrong="fun n ->\n  match n with\n  | _ -> n\n  | 0 -> 1",
        right="fun n ->\n  match n with\n  | 0 -> 1\n  | _ -> n",
    ),
    "misplaced-case": Explanation(
        "A case is indented for an outer `match`, but belongs to the inner one.",
        "Unlike F#, MiniFSharp ignores indentation: a `match` takes every case that follows it."
        " Parentheses end it.",
        "minifsharp",
        wrong="fun n flag ->\n  match n with\n  | 0 ->\n    match flag with\n    | true -> 1\n"
        "    | false -> 2\n  | _ -> 3",
        right="fun n flag ->\n  match n with\n  | 0 ->\n    (match flag with\n    | true -> 1\n"
        "    | false -> 2)\n  | _ -> 3",
    ),
    "duplicate-binding": Explanation(
        "One pattern, or one `let rec`, binds a name twice.",
        "The later one wins and the earlier is lost. A repeated name does not ask for the two parts"
        " to be equal: compare them with `=`. Only `_` is meant to be repeated.",
        "minifsharp",
        wrong="fun (x, x) -> x",
        right="fun (x, y) -> x = y",
    ),
    "course-parser": Explanation(
        "The program is valid, but the course's own parser stumbles on it.",
        "We follow the specification, and warn where the course's parser would reject the program"
        " or read it otherwise. Parentheses or another name mend each of these:\n\n"
        "- RFAE: `||` at the top of the value of a `val`.\n"
        "- RFAE and MiniFSharp: a name that starts with `true` or `false`.\n"
        "- MiniFSharp: a name that starts with `None` or `Some`, or in a pattern with `Nil`.\n"
        "- MiniFSharp: a function such as `let record x = …`, whose name starts with `rec`.\n"
        "- MiniFSharp: a name that starts with `if` in a condition, with `match` in a matched"
        " expression, or with `let` before `=` in the value of a `let`.\n"
        "- MiniFSharp: `Some` directly before `None`, `Some`, `-`, `!`, `fun`, `let`, `if` or"
        " `match`; the pattern `Some Some x`; an argument that starts with `!`.\n"
        "- LFAE: the name `Box`.\n\n"
        "It reads the pattern `Nil` as the empty list, so there the fix writes `[]`.",
        "rfae",
        wrong="val either = 1 < 2 || 2 < 1;\neither",
        right="val either = (1 < 2 || 2 < 1);\neither",
    ),
    "evaluation-limit": Explanation(
        "The run was stopped before it ended.",
        "A check allows a fixed number of calls, and bounds the depth of recursion, the size of"
        " numbers and the memory. The finding points at the function that was looping. Check that"
        " it has a base case, and that each call comes closer to it. If the program is right and"
        " only slow, raise the call limit, or use `cose212 run`.",
        "minifsharp",
        wrong="let rec down n = if n = 0 then 0 else down n - 1 in\ndown 3",
        right="let rec down n = if n = 0 then 0 else down (n - 1) in\ndown 3",
    ),
    "unused-binding": Explanation(
        "A name is bound but never used.",
        "Often another name was written in its place. If it is unused on purpose, start it with"
        " `_`.",
        "fae",
        wrong="val width = 3;\nval height = 4;\nwidth * width",
        right="val width = 3;\nval height = 4;\nwidth * height",
    ),
    "comma-in-list": Explanation(
        "A list with commas holds a single tuple.",
        "`;` separates the items of a list, and `,` builds a tuple, so `[1, 2, 3]` is"
        " `[(1, 2, 3)]`. If one tuple is what you mean, write its parentheses.",
        "minifsharp",
        wrong="[1, 2, 3]",
        right="[1; 2; 3]",
    ),
    "shadowed-binding": Explanation(
        "A binding hides an earlier one of the same name.",
        "A second binding does not change the first, and functions that were defined in between"
        " keep the first. Shadowing is valid and often meant, so this code is off unless selected."
        " Names that start with `_` are exempt.",
        "fae",
        wrong="val n = 1;\nval n = n + 1;\nn",
        right="val n = 1;\nval next = n + 1;\nnext",
    ),
}
