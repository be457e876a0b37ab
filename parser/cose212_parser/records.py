"""Classes that only hold fields."""

from typing import TypeVar, cast, dataclass_transform

_Class = TypeVar("_Class")


@dataclass_transform(eq_default=False)
def record(cls: type[_Class]) -> type[_Class]:
    """Like `dataclass(slots=True, eq=False, repr=False)`, for a fraction of the start-up time.

    Importing `dataclasses` and building the tree's classes with it takes longer than starting
    Python, and `lsp-check` would pay that on every run.
    """
    own = tuple(cls.__annotations__)
    fields = (*getattr(cls, "__match_args__", ()), *own)
    namespace = dict(vars(cls), __slots__=own, __match_args__=fields, __qualname__=cls.__qualname__)
    for automatic in ("__dict__", "__weakref__"):
        namespace.pop(automatic, None)
    defaults = {field: namespace.pop(field) for field in own if field in namespace}
    parameters = [f"{field}={field}" if field in defaults else field for field in fields]
    assignments = [f"self.{field} = {field}" for field in fields]
    source = f"def __init__(self, {', '.join(parameters)}): {'; '.join(assignments)}"
    exec(source, defaults, namespace)
    return cast(type[_Class], type(cls.__name__, cls.__bases__, namespace))
