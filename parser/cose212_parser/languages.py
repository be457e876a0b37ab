"""The one table of languages. All other code asks a language for a feature, not for its name."""

from __future__ import annotations

from dataclasses import dataclass, replace
from enum import Enum, StrEnum, auto
from functools import cached_property
from typing import Literal

from cose212_parser.problems import listed

Scoping = Literal["static", "dynamic"]
Passing = Literal["value", "reference"]
Mode = Literal["static", "dynamic", "reference"]
"""How a program is run. No language offers both choices, so `static` is also by value."""


class Form(StrEnum):
    """What a program may hold besides numbers and operators, by its name in messages."""

    NAME = "names"
    """With them come bindings."""
    FUNCTION = "functions"
    RECURSION = "recursive definitions"
    BOOLEAN = "booleans"
    CONDITIONAL = "conditionals"
    JUXTAPOSITION = "calls without parentheses"
    PATTERN = "pattern matching"
    TUPLE = "tuples"
    LIST = "lists"
    OPTION = "options"
    DEFINITION = "function definitions"
    """First-order functions: they stand at the top, and have names of their own."""
    SEQUENCE = "sequences"
    BOX = "boxes"
    ASSIGNMENT = "assignment"
    CONTINUATION = "continuations"
    ANNOTATION = "type annotations"
    """On every parameter, and on the result of a `def`."""
    ANNOTATED_BINDING = "types on a `val`"
    BRACKETED_PARAMETER = "parentheses around a parameter without a type"
    ARGUMENT_LIST = "functions of several parameters"
    VARIANT = "enums"
    POLYMORPHISM = "type abstraction"
    RECORD = "records"
    OPTIONAL_SEMICOLON = "definitions without a `;`"


class Quirk(Enum):
    """Where the course's parser stumbles on what the specification allows."""

    CONSTANT_PREFIX = auto()
    """It reads `trueCount` as `true Count`."""
    KEYWORD_PREFIX = auto()
    """It reads `iffy` as `if fy`, `let record x` as `let rec ord x`, and `Nil` as `[]`."""
    BARE_OPERAND = auto()
    """It wants brackets in `Some Some 1` and `f !b`."""
    BARE_OR = auto()
    """It wants brackets in `val x = a || b; …`."""
    BOX_NAME = auto()
    """It reserves `Box`."""
    BARE_SUM = auto()
    """It wants brackets in `val x = 4 + 5; …`."""
    BARE_FORM = auto()
    """It wants brackets around a function, a definition or an `if` that is an operand."""
    BARE_VAL = auto()
    """It wants brackets around a `val` that is an operand, or the value of a `val`."""
    VCC_PREFIX = auto()
    """It reads `vccount;` as `vcc ount;`."""
    TYPE_PREFIX = auto()
    """It reads the type `NumberList` as `Number List`."""
    BRACKETED_PARAMETER = auto()
    """It rejects `(x) => e`."""
    REPEATED_NAME = auto()
    """It rejects a name twice in a pattern, and two parameters or variants that are alike."""
    EMPTY_PARAMETERS = auto()
    """It reads `() => e` as a call after a value with no `;`."""


@dataclass(frozen=True, eq=False)
class Syntax:
    """How a grammar spells the forms that both have, for messages, fixes and printing."""

    grammar: Literal["fae", "fsharp"]
    binder: str
    recursive_binder: str
    terminator: str
    arrow: str
    equal: str
    unequal: str
    function: str
    call: str
    conditional: str
    """These three are templates for `str.format`."""
    punctuation: frozenset[str]


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


_PUNCTUATION = {
    Form.BOX: ".",
    Form.ASSIGNMENT: "+= *=",
    Form.ANNOTATION: ":",
    Form.ARGUMENT_LIST: ",",
    Form.POLYMORPHISM: "[ ]",
    Form.RECORD: ". ,",
}

SCALA = Syntax(
    "fae",
    binder="val",
    recursive_binder="def",
    terminator=";",
    arrow="=>",
    equal="==",
    unequal="!=",
    function="{} => {}",
    call="{}({})",
    conditional="if ({}) {} else {}",
    punctuation=_words("( ) { } = ; =>"),
)
FSHARP = Syntax(
    "fsharp",
    binder="let",
    recursive_binder="let rec",
    terminator="in",
    arrow="->",
    equal="=",
    unequal="<>",
    function="fun {} -> {}",
    call="{} {}",
    conditional="if {} then {} else {}",
    punctuation=_words("( ) [ ] = ; , | -> (*"),
)


@dataclass(frozen=True, eq=False)
class Language:
    name: str
    syntax: Syntax = SCALA
    forms: frozenset[Form] = frozenset()
    reserved: frozenset[str] = frozenset()
    operators: frozenset[str] = _words("+ *")
    """The binary operators."""
    prefixes: frozenset[str] = frozenset()
    """The unary operators."""
    lazy: bool = False
    offers_dynamic_scoping: bool = False
    offers_call_by_reference: bool = False
    typing: Literal["checked", "subtyped", "inferred"] | None = None
    binding_rule: str | None = None
    """The name of the rule for a binding. None where it is sugar for a call."""
    negation_rule: str | None = None
    """The name of the rule for `-e`. None where it is sugar for `e * -1`."""
    has_small_steps: bool = False
    has_big_steps: bool = True
    """Without them it runs on a machine of continuations, which checks a callee last."""
    short_extension: str | None = None
    other_header: str | None = None
    """Another name that the course gives it at the top of a listing."""
    helpers: tuple[str, ...] = ("eval",)
    """The functions with which the tests of its assignment run a program. Empty without one."""
    quirks: frozenset[Quirk] = frozenset()

    @cached_property
    def id(self) -> str:
        return self.name.lower()

    @cached_property
    def extensions(self) -> tuple[str, ...]:
        return tuple(f".{each}" for each in (self.short_extension, self.id) if each)

    @cached_property
    def features(self) -> frozenset[str]:
        """Its forms, and its words and symbols."""
        punctuation = self.syntax.punctuation if Form.NAME in self.forms else _words("( )")
        if Form.FUNCTION not in self.forms:
            punctuation -= {self.syntax.arrow}
        for form in self.forms & _PUNCTUATION.keys():
            punctuation |= _words(_PUNCTUATION[form])
        return self.forms | self.reserved | self.operators | self.prefixes | punctuation

    @cached_property
    def levels(self) -> dict[str, int]:
        """How tightly each of its binary operators binds."""
        return {operator: PRECEDENCE[operator] for operator in self.operators}

    @cached_property
    def has_effects(self) -> bool:
        """If so, no part of a program may be evaluated alone, moved, or dropped as unused."""
        return not self.forms.isdisjoint({Form.BOX, Form.ASSIGNMENT, Form.CONTINUATION})

    def has(self, feature: str) -> bool:
        return feature in self.features


AE = Language("AE", has_small_steps=True)
FAE = Language(
    "FAE",
    forms=frozenset({Form.NAME, Form.FUNCTION}),
    reserved=_words("val"),
    offers_dynamic_scoping=True,
    helpers=("eval", "evalDS", "evalN"),
)
LFAE = replace(
    FAE,
    name="LFAE",
    lazy=True,
    offers_dynamic_scoping=False,
    helpers=("eval", "evalN"),
    quirks=frozenset({Quirk.BOX_NAME}),
)
RFAE = Language(
    "RFAE",
    forms=FAE.forms | {Form.BOOLEAN, Form.CONDITIONAL, Form.RECURSION},
    reserved=_words("val true false def if else"),
    operators=_words("|| && == != < <= > >= + - * / %"),
    prefixes=_words("- !"),
    offers_dynamic_scoping=True,
    other_header="FAE + conditionals",
    helpers=("eval", "evalDS"),
    quirks=frozenset({Quirk.CONSTANT_PREFIX, Quirk.BARE_OR}),
)
MINIFSHARP = Language(
    "MiniFSharp",
    FSHARP,
    forms=RFAE.forms | {Form.JUXTAPOSITION, Form.PATTERN, Form.TUPLE, Form.LIST, Form.OPTION},
    reserved=_words(
        "and elif else false for fun if in let match rec then true with yield None Some"
    ),
    operators=_words("|| && = <> < <= > >= :: + - * / %"),
    prefixes=_words("- !"),
    binding_rule="Let",
    negation_rule="Neg",
    short_extension="mfs",
    quirks=frozenset({Quirk.CONSTANT_PREFIX, Quirk.KEYWORD_PREFIX, Quirk.BARE_OPERAND}),
)

VAE = Language("VAE", forms=frozenset({Form.NAME}), reserved=_words("val"), binding_rule="Val")
FVAE = replace(FAE, name="FVAE", binding_rule="Val", helpers=("eval", "evalDS"))
FACE = replace(
    FVAE,
    name="FACE",
    forms=FVAE.forms | {Form.BOOLEAN, Form.CONDITIONAL},
    reserved=_words("val true false if else"),
    operators=_words("+ * <"),
    helpers=(),
)
F1VAE = replace(
    VAE,
    name="F1VAE",
    forms=VAE.forms | {Form.DEFINITION},
    reserved=_words("val def"),
    offers_dynamic_scoping=True,
    helpers=("eval", "evalDS"),
)
BFAE = Language("BFAE", forms=FAE.forms | {Form.SEQUENCE, Form.BOX}, reserved=_words("val Box"))
MFAE = Language(
    "MFAE",
    replace(SCALA, binder="var"),
    forms=FAE.forms | {Form.SEQUENCE, Form.ASSIGNMENT},
    reserved=_words("var"),
    offers_call_by_reference=True,
    binding_rule="Var",
    helpers=("eval", "evalCBR"),
    quirks=frozenset({Quirk.BARE_FORM}),
)
FAE_CPS = Language(
    "FAE-cps",
    forms=FAE.forms,
    reserved=FAE.reserved,
    has_small_steps=True,
    has_big_steps=False,
    helpers=("evalCPS", "evalK"),
    quirks=frozenset({Quirk.BARE_SUM}),
)
KFAE = replace(
    FAE_CPS,
    name="KFAE",
    forms=FAE.forms | {Form.CONTINUATION},
    reserved=_words("val vcc"),
    helpers=("eval",),
    quirks=FAE_CPS.quirks | {Quirk.VCC_PREFIX},
)

TFAE = Language(
    "TFAE",
    replace(SCALA, function="({}: Number) => {}"),
    forms=FAE.forms | {Form.ANNOTATION},
    reserved=_words("val Number"),
    typing="checked",
    binding_rule="Val",
)
TRFAE = replace(
    TFAE,
    name="TRFAE",
    forms=TFAE.forms | RFAE.forms,
    reserved=RFAE.reserved | _words("Number Boolean"),
    operators=RFAE.operators,
    prefixes=RFAE.prefixes,
    quirks=frozenset({Quirk.CONSTANT_PREFIX}),
)
ATFAE = replace(
    TRFAE,
    name="ATFAE",
    forms=TRFAE.forms | {Form.ARGUMENT_LIST, Form.VARIANT, Form.OPTIONAL_SEMICOLON},
    reserved=TRFAE.reserved | _words("enum case match"),
    quirks=TRFAE.quirks
    | {Quirk.BARE_FORM, Quirk.TYPE_PREFIX, Quirk.REPEATED_NAME, Quirk.EMPTY_PARAMETERS},
)
PTFAE = replace(
    TFAE,
    name="PTFAE",
    forms=TFAE.forms | {Form.POLYMORPHISM, Form.OPTIONAL_SEMICOLON},
    reserved=_words("val Number forall"),
    quirks=frozenset({Quirk.TYPE_PREFIX}),
)
STFAE = replace(
    TFAE,
    name="STFAE",
    forms=TFAE.forms | {Form.RECORD, Form.ANNOTATED_BINDING, Form.OPTIONAL_SEMICOLON},
    reserved=_words("val Number exit Bot Top"),
    typing="subtyped",
    quirks=frozenset({Quirk.BARE_VAL, Quirk.CONSTANT_PREFIX}),
)
TIFAE = replace(
    TRFAE,
    name="TIFAE",
    syntax=SCALA,
    forms=RFAE.forms | {Form.BRACKETED_PARAMETER, Form.OPTIONAL_SEMICOLON},
    reserved=RFAE.reserved,
    typing="inferred",
    quirks=TRFAE.quirks | {Quirk.BARE_FORM, Quirk.BRACKETED_PARAMETER},
)

CORE = (AE, FAE, LFAE, RFAE, MINIFSHARP)
_UNTYPED = (VAE, F1VAE, FVAE, FACE, BFAE, MFAE, FAE_CPS, KFAE)
_TYPED = (TFAE, TRFAE, ATFAE, PTFAE, STFAE, TIFAE)
LANGUAGES = {language.id: language for language in CORE + _UNTYPED + _TYPED}

PRECEDENCE = {
    operator: level
    for level, operators in enumerate(
        ["||", "&&", "== != = <>", "< <= > >=", "::", "+ -", "* / %"], start=1
    )
    for operator in operators.split()
}
"""How tightly each binary operator binds. Only `::` associates to the right."""


def language_named(name: str) -> Language:
    """The language with this id, in any letter case."""
    language = LANGUAGES.get(name.lower())
    if language is None:
        raise ValueError(f"unknown language {name!r}: choose from {', '.join(LANGUAGES)}")
    return language


def language_of_path(path: str) -> Language | None:
    lowered = path.lower()
    return next((each for each in LANGUAGES.values() if lowered.endswith(each.extensions)), None)


def check_choices(language: Language, scoping: str | None, passing: str | None) -> None:
    """For the choices of a script, which no type checker may have seen."""
    if scoping not in (None, "static", "dynamic"):
        raise ValueError(f"unknown scoping {scoping!r}: choose from static, dynamic")
    if scoping == "dynamic" and not language.offers_dynamic_scoping:
        raise ValueError(f"{language.name} has no dynamic scoping")
    if passing not in (None, "value", "reference"):
        raise ValueError(f"unknown passing {passing!r}: choose from value, reference")
    if passing == "reference" and not language.offers_call_by_reference:
        raise ValueError(f"{language.name} has no call by reference")


def owners(language: Language, *features: str) -> list[Language]:
    """Where to send someone who misses these: the nearest language that has them all, and then
    the nearest of the core languages, which every student meets."""
    found = [
        other
        for other in LANGUAGES.values()
        if other is not language and other.features.issuperset(features)
    ]
    found.sort(key=lambda other: other.binding_rule != language.binding_rule)
    found.sort(key=lambda other: len(other.features ^ language.features))
    return list(dict.fromkeys(found[:1] + [other for other in found if other in CORE][:1]))


def names_of(languages: list[Language]) -> str:
    return listed([language.name for language in languages])


def who_has(language: Language, *features: str) -> str:
    """The start of a sentence, such as `RFAE has`."""
    found = owners(language, *features)
    return f"{names_of(found) or 'No language of the course'} {'have' if found[1:] else 'has'}"
