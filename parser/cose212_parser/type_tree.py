"""The nodes of written types, and of the forms that only typed languages have."""

from collections.abc import Sequence
from dataclasses import dataclass

from cose212_parser.tree import Expr, Node, Pattern, Rec, Type


@dataclass(slots=True, eq=False, repr=False)
class Label(Node):
    """The name of a field, or of the variant in a `case`. Only a type says what it refers to."""

    name: str


@dataclass(slots=True, eq=False, repr=False)
class TBase(Type):
    """`Number`, `Boolean`, `Top` or `Bot`."""

    name: str


@dataclass(slots=True, eq=False, repr=False)
class TName(Type):
    """An enum or a type variable."""

    name: str


class THole(Type):
    """A missing or wrong type."""

    __slots__ = ()


@dataclass(slots=True, eq=False, repr=False)
class TGroup(Type):
    inner: Type

    def children(self) -> Sequence[Node]:
        return (self.inner,)


@dataclass(slots=True, eq=False, repr=False)
class TArrow(Type):
    parameters: list[Type]
    result: Type

    def children(self) -> Sequence[Node]:
        return (*self.parameters, self.result)


@dataclass(slots=True, eq=False, repr=False)
class TForall(Type):
    """`[T] body`"""

    binder: Pattern
    body: Type

    def children(self) -> Sequence[Node]:
        return (self.binder, self.body)


@dataclass(slots=True, eq=False, repr=False)
class TField(Node):
    label: Label
    type: Type

    def children(self) -> Sequence[Node]:
        return (self.label, self.type)


@dataclass(slots=True, eq=False, repr=False)
class TRecord(Type):
    fields: list[TField]

    def children(self) -> Sequence[Node]:
        return self.fields


@dataclass(slots=True, eq=False, repr=False)
class Constructor(Expr):
    """The `(Number, List)` of `case Cons(Number, List)`, whose value is the constructor."""

    name: str
    fields: list[Type]

    def children(self) -> Sequence[Node]:
        return self.fields


@dataclass(slots=True, eq=False, repr=False)
class Enum(Rec):
    """Each variant is a binding, from its `case` on, of its name to a `Constructor`."""

    name: Pattern

    def children(self) -> Sequence[Node]:
        return (self.name, *self.bindings, self.body)


@dataclass(slots=True, eq=False, repr=False)
class PVariant(Pattern):
    """The pattern of a `case`, in a `Match` that starts with its subject."""

    label: Label
    items: list[Pattern]

    def children(self) -> Sequence[Node]:
        return (self.label, *self.items)


@dataclass(slots=True, eq=False, repr=False)
class TypeAbs(Expr):
    """`forall[T] body`"""

    binder: Pattern
    body: Expr

    def children(self) -> Sequence[Node]:
        return (self.binder, self.body)


@dataclass(slots=True, eq=False, repr=False)
class TypeApp(Expr):
    """`callee[type]`"""

    callee: Expr
    type: Type

    def children(self) -> Sequence[Node]:
        return (self.callee, self.type)


@dataclass(slots=True, eq=False, repr=False)
class Field(Node):
    label: Label
    value: Expr

    def children(self) -> Sequence[Node]:
        return (self.label, self.value)


@dataclass(slots=True, eq=False, repr=False)
class Record(Expr):
    fields: list[Field]

    def children(self) -> Sequence[Node]:
        return self.fields


@dataclass(slots=True, eq=False, repr=False)
class Access(Expr):
    """`record.label`"""

    record: Expr
    label: Label

    def children(self) -> Sequence[Node]:
        return (self.record, self.label)


class Exit(Expr):
    __slots__ = ()
