"""The tests of VAE's assignment that ask which names of a program are free, bound or shadowed."""

from collections.abc import Callable, Iterable

from cose212_checker.scopes import Scopes

NAME_SETS: dict[str, Callable[[Scopes], Iterable[str]]] = {
    "freeIds": lambda scopes: (use.name for use in scopes.free),
    "boundIds": lambda scopes: (use.name for use in scopes.binding_of),
    "bindingIds": lambda scopes: (node.name for node in scopes.definitions),
    "shadowedIds": lambda scopes: (it.name for it in scopes.definitions.values() if it.shadows),
}


def as_scala(names: Iterable[str]) -> str:
    """One text for equal sets."""
    return "Set(" + ", ".join(f'"{name}"' for name in sorted(set(names))) + ")"
