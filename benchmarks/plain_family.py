"""As `plain`, for the programs with effects or types.

A box, or a variable that is passed by reference, is a list of one. A variant is a tuple that starts
with its name, and a record is a dict.
"""

from typing import Any

from benchmarks.plain import Function


def _often(step: Function) -> Function:
    def ten(f: Function) -> Function:
        return lambda x: f(f(f(f(f(f(f(f(f(f(x))))))))))

    return ten(ten(ten(ten(ten(step)))))


def _thrice(f: Function) -> Function:
    return lambda x: f(f(f(x)))


def counters() -> int:
    count, total = [0], [0]

    def step(n: int) -> int:
        old = [count[0]]
        count[0] = old[0] + 1
        total[0] = total[0] + old[0] * n
        return n

    _often(step)(3)
    return total[0]


def accounts() -> Any:
    def open_account(balance: int) -> Function:
        def add(amount: int) -> int:
            nonlocal balance
            balance += amount
            return balance

        return add

    deposit, count = open_account(100), 0

    def step(n: int) -> int:
        nonlocal count
        count += 1
        n *= 2
        deposit(n + count)
        return 1

    _often(step)(1)
    return deposit(0)


def swaps() -> int:
    def swap(p: list[int], q: list[int]) -> None:
        p[0], q[0] = q[0], p[0]

    a, b = [0], [1]

    def step(n: int) -> int:
        swap(a, b)
        a[0] += n
        return n

    _often(step)(2)
    return a[0] + b[0] * 2


def divisors() -> int:
    def count(n: int, d: int) -> int:
        return 0 if d * d > n else (1 if n % d == 0 else 0) + count(n, d + 1)

    def total(n: int) -> int:
        return 0 if n == 0 else count(n, 1) + total(n - 1)

    return total(900)


def search() -> int:
    def insert(tree: Any, key: int) -> Any:
        if tree[0] == "Leaf":
            return "Node", ("Leaf",), key, ("Leaf",)
        _, left, here, right = tree
        if key < here:
            return "Node", insert(left, key), here, right
        return "Node", left, here, insert(right, key)

    def size(tree: Any) -> int:
        return 0 if tree[0] == "Leaf" else size(tree[1]) + 1 + size(tree[3])

    seed, tree = 1, ("Leaf",)
    for _ in range(5000):
        seed, tree = seed * 48271 % 2147483647, insert(tree, seed % 100000)
    return size(tree)


def powers() -> Any:
    def same(x: Any) -> Any:
        return x

    def more(f: Function) -> Function:
        return _thrice(_thrice(f))

    return more(more(more(more(more(lambda n: same(n) + 1)))))(0)


def walk() -> Any:
    def step(p: dict[str, int]) -> dict[str, int]:
        return {"x": p["x"] + 1, "y": p["y"] + p["x"], "moved": 1}

    far = _thrice(_thrice(_thrice(_thrice(_thrice(step)))))
    return _thrice(_thrice(_thrice(_thrice(_thrice(far)))))({"x": 0, "y": 0})["y"]


def paths() -> int:
    def ways(n: int) -> int:
        return 0 if n < 0 else 1 if n == 0 else ways(n - 1) + ways(n - 2) + ways(n - 3)

    return ways(19)
