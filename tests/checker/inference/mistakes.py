"""Programs with one mistake each, model-labelled. `«…»` marks what should be blamed."""

from cose212_checker.inference.causes import Mistake

MAP = "let rec map f xs =\n  match xs with\n  | [] -> []\n  | h :: t -> f h :: map f t in\n"
FOLD = (
    "let rec fold f acc xs =\n  match xs with\n  | [] -> acc\n  | h :: t -> fold f (f acc h) t in\n"
)
HEAD = "let head xs =\n  match xs with\n  | [] -> None\n  | h :: _ -> Some h in\n"
ADD = "let add x y = x + y in\n"


def over_list(head, empty, other, end="0"):
    return f"let rec {head} =\n  match xs with\n  | [] -> {empty}\n  | h :: t -> {other} in\n{end}"


SUM = over_list("sum xs", "0", "h + sum t", "")

MINIFSHARP = [
    (MAP + "«map [1; 2; 3] (fun x -> x * 2)»", Mistake.SWAPPED_ARGUMENTS),
    (FOLD + "«fold (fun a x -> a + x) [1; 2] 0»", Mistake.SWAPPED_ARGUMENTS),
    (
        over_list("take n xs", "[]", "if n = 0 then [] else h :: «take t (n - 1)»"),
        Mistake.SWAPPED_ARGUMENTS,
    ),
    (FOLD + "fold («fun x acc -> x :: acc») [] [1; 2; 3]", Mistake.SWAPPED_PARAMETERS),
    (FOLD + "«fold (fun a x -> a + x) [1; 2; 3]»", Mistake.MISSING_ARGUMENT),
    (over_list("sum xs acc", "acc", "«sum t»", "sum [1; 2; 3] 0"), Mistake.MISSING_ARGUMENT),
    (over_list("map f xs", "[]", "f h :: «map t»"), Mistake.MISSING_ARGUMENT),
    (ADD + "«add 1» * 2", Mistake.MISSING_ARGUMENT),
    (ADD + "let three = «add 1» in\nthree * 2", Mistake.MISSING_ARGUMENT),
    (ADD + "«add 1 2 3»", Mistake.EXTRA_ARGUMENT),
    (over_list("length xs", "0", "1 + «length h t»"), Mistake.EXTRA_ARGUMENT),
    (ADD + "«add(1, 2)»", Mistake.TUPLE_FOR_ARGUMENTS),
    (
        "let rec gcd a b =\n  if b = 0 then a else «gcd(b, a % b)» in\ngcd 12 18",
        Mistake.TUPLE_FOR_ARGUMENTS,
    ),
    (MAP + "«map ((fun x -> x), [1])»", Mistake.TUPLE_FOR_ARGUMENTS),
    ("let add (x, y) = x + y in\n«add 1 2»", Mistake.ARGUMENTS_FOR_TUPLE),
    (over_list("sum (xs, acc)", "acc", "«sum t (acc + h)»"), Mistake.ARGUMENTS_FOR_TUPLE),
    ("let square x = x * x in\n«square square 2»", Mistake.MISSING_BRACKETS),
    (
        over_list("rev xs acc", "acc", "«rev t h :: acc»", "rev [1; 2; 3] []"),
        Mistake.MISSING_BRACKETS,
    ),
    (
        "let rec down n = if n = 0 then [] else n :: «down n - 1» in\ndown 3",
        Mistake.MISSING_BRACKETS,
    ),
    (
        "let rec go n acc = if n = 0 then acc else «go n - 1 (acc * n)» in\n0",
        Mistake.MISSING_BRACKETS,
    ),
    ("let abs x = if x < 0 then 0 - x else x in\n«abs -1»", Mistake.MISSING_BRACKETS),
    ("let next x = «Some x + 1» in\n0", Mistake.MISSING_BRACKETS),
    (
        "let rec zip xs ys =\n  match «xs ys» with\n  | x :: xt, y :: yt -> (x, y) :: zip xt yt\n"
        "  | _ -> [] in\nzip [1] [2]",
        Mistake.MISSING_COMMAS,
    ),
    ("let xs = [1; 2; 3] in\n«xs[0]» + 1", Mistake.INDEXING),
    (over_list("rev xs", "[]", "«rev t :: h»", "rev [1; 2; 3]"), Mistake.ITEM_AT_THE_END),
    ("let xs = [1; 2] in\n«xs :: 3»", Mistake.ITEM_AT_THE_END),
    (over_list("rev xs", "[]", "«rev t :: [h]»", "rev [1; 2; 3]"), Mistake.JOINED_LISTS),
    (over_list("rev xs", "[]", "«rev t + [h]»"), Mistake.JOINED_LISTS),
    ("let a = [1] in\nlet b = [2] in\n«a + b»", Mistake.JOINED_LISTS),
    (SUM + "sum «5»", Mistake.ITEM_FOR_LIST),
    ("1 :: 2 :: «3»", Mistake.ITEM_FOR_LIST),
    (over_list("bump xs", "[]", "h + 1 :: «h»"), Mistake.ITEM_FOR_LIST),
    ("let double x = x * 2 in\ndouble «[4]»", Mistake.LIST_FOR_ITEM),
    (HEAD + "«head [1; 2]» + 1", Mistake.UNOPENED_OPTION),
    (HEAD + ADD + "add 1 («head [1; 2]»)", Mistake.UNOPENED_OPTION),
    (
        HEAD.replace("Some h", "«h»") + "match head [1; 2] with\n| None -> 0\n| Some x -> x",
        Mistake.MISSING_SOME,
    ),
    ("let half n =\n  if n % 2 = 1 then None\n  else «n / 2» in\n0", Mistake.MISSING_SOME),
    ("let orZero o = match o with | None -> 0 | Some n -> n in\norZero «5»", Mistake.MISSING_SOME),
    (over_list("sum xs", "«[]»", "h + sum t", "sum [1; 2; 3]"), Mistake.BRANCHES_DISAGREE),
    (over_list("copy xs", "«0»", "h :: copy t"), Mistake.BRANCHES_DISAGREE),
    (over_list("has x xs", "«0»", "h = x || has x t"), Mistake.BRANCHES_DISAGREE),
    (
        "let sign n =\n  if n > 0 then 1\n  elif n = 0 then «false»\n  else 0 - 1 in\n0",
        Mistake.BRANCHES_DISAGREE,
    ),
    ("let double x = x * 2 in\ndouble «true»", None),
    ("let f x =\n  match x with\n  | [] -> 0\n  | («a, b») -> a + b in\n0", None),
    ("[1; «true»; 3]", None),
    ("[1; «true»]", None),
    ("let f c = if c then 1 else «false» in\n0", Mistake.BRANCHES_DISAGREE),
]
RFAE = [
    ("def gcd(a) = b => if (b == 0) a else «gcd(b)» + 1;\n0", Mistake.MISSING_ARGUMENT),
    ("def pow(b) = n => if (n == 0) 1 else b * «pow(n - 1)»;\npow(2)(3)", Mistake.MISSING_ARGUMENT),
    ("val twice = f => x => f(f(x));\n«twice(3)(n => n + 1)»", Mistake.SWAPPED_ARGUMENTS),
    ("def fact(n) = if (n == 0) «true» else n * fact(n - 1);\nfact(3)", Mistake.BRANCHES_DISAGREE),
    ("val inc = n => n + 1;\n«inc(1)(2)»", Mistake.EXTRA_ARGUMENT),
    ("val inc = n => n + 1;\ninc(«1 < 2»)", None),
    ("val pick = c => if (c) 1 else 2;\npick(«0»)", None),
]
CASES = [("minifsharp", *case) for case in MINIFSHARP] + [("rfae", *case) for case in RFAE]
