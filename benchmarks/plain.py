"""The programs of `programs/` as one would write them in Python, with the same data structures.

A list is a chain of pairs, a tail call to oneself is a loop, and nothing is checked or counted.
"""

from collections.abc import Callable
from typing import Any

Function = Callable[[Any], Any]


def church() -> Any:
    def two(f: Function) -> Function:
        return lambda x: f(f(x))

    def three(f: Function) -> Function:
        return lambda x: f(f(f(x)))

    def times(m: Function, n: Function) -> Function:
        return lambda f: m(n(f))

    twelve = times(three, times(two, two))
    return twelve(three)(lambda k: k + 1)(0)


def collatz() -> int:
    def steps(n: int, count: int) -> int:
        while n != 1:
            n = n // 2 if n % 2 == 0 else 3 * n + 1
            count += 1
        return count

    best = 0
    for n in range(3000, 0, -1):
        length = steps(n, 0)
        best = length if length > best else best
    return best


def doubling() -> Any:
    """Each argument is delayed, and remembered once it is forced."""

    def force(delayed: list[Any]) -> Any:
        if delayed[0] is not None:
            delayed[:] = None, delayed[0]()
        return delayed[1]

    def double(n: list[Any]) -> Any:
        return force(n) + force(n)

    def two(f: list[Any]) -> Function:
        return lambda x: force(f)([lambda: force(f)(x)])

    def four(f: list[Any]) -> Function:
        return lambda x: force(f)([lambda: force(f)([lambda: force(f)([lambda: force(f)(x)])])])

    return two([lambda: four([lambda: two([None, double])])])([None, 3]) * 1


def fib() -> int:
    def fib(n: int) -> int:
        return n if n < 2 else fib(n - 1) + fib(n - 2)

    return fib(27)


def loop() -> int:
    i, total = 1_000_000, 0
    while i != 0:
        i, total = i - 1, total + i * i % 7
    return total


def sort() -> int:
    def randoms(n: int, seed: int, acc: Any) -> Any:
        while n != 0:
            seed = (seed * 1103515245 + 12345) % 2147483648
            n, acc = n - 1, (seed % 10000, acc)
        return acc

    def pour(source: Any, onto: Any) -> Any:
        while source:
            source, onto = source[1], (source[0], onto)
        return onto

    def deal(cards: Any, left: Any, right: Any) -> Any:
        while cards:
            cards, left, right = cards[1], right, (cards[0], left)
        return left, right

    def merge(xs: Any, ys: Any, acc: Any) -> Any:
        while xs and ys:
            if xs[0] <= ys[0]:
                xs, acc = xs[1], (xs[0], acc)
            else:
                ys, acc = ys[1], (ys[0], acc)
        return pour(acc, xs or ys)

    def merge_sort(xs: Any) -> Any:
        if not xs or not xs[1]:
            return xs
        left, right = deal(xs, None, None)
        return merge(merge_sort(left), merge_sort(right), None)

    digest = 0
    for n in range(12, 0, -1):
        xs = merge_sort(randoms(400, n, None))
        while xs:
            xs, digest = xs[1], (digest * 31 + xs[0]) % 1000003
    return digest


def subsets() -> str:
    def fold(f: Callable[[Any, Any], Any], acc: Any, xs: Any) -> Any:
        while xs:
            acc, xs = f(acc, xs[0]), xs[1]
        return acc

    def listed(*items: int) -> Any:
        return (items[0], listed(*items[1:])) if items else None

    def extend(sets: Any, x: int) -> Any:
        return fold(lambda acc, each: ((x, each), acc), sets, sets)

    def add(a: int, b: int) -> int:
        return a + b

    def count(keep: Function, sets: Any) -> Any:
        return fold(lambda n, each: n + 1 if keep(each) else n, 0, sets)

    def ways(price: int) -> Any:
        sets = fold(extend, (None, None), coins)
        return count(lambda each: fold(add, 0, each) == price and each is not None, sets)

    coins = listed(1, 2, 3, 5, 7, 8, 11, 13, 17)
    counts = fold(lambda acc, price: (ways(price), acc), None, listed(*range(5, 61, 5)))
    return "[" + "; ".join(fold(lambda texts, n: [*texts, str(n)], [], counts)) + "]"


def tree() -> tuple[int, int]:
    def insert(key: int, node: Any) -> Any:
        if node is None:
            return None, key, None
        left, here, right = node
        if key < here:
            return insert(key, left), here, right
        if key > here:
            return left, here, insert(key, right)
        return node

    def height(node: Any) -> int:
        if node is None:
            return 0
        a, b = height(node[0]), height(node[2])
        return 1 + (a if a > b else b)

    def size(node: Any) -> int:
        return 0 if node is None else size(node[0]) + 1 + size(node[2])

    seed, root = 1, None
    for _ in range(8000):
        seed, root = seed * 48271 % 2147483647, insert(seed % 100000, root)
    return size(root), height(root)
