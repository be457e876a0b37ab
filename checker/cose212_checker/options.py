"""What a check may be asked to do otherwise."""

from collections.abc import Collection, Iterable
from difflib import get_close_matches
from typing import NamedTuple

from cose212_checker.rules.registry import DEFAULT_CODES, RULES
from cose212_interpreter.outcome import DEFAULT_CALL_LIMIT
from cose212_parser.headers import choose_mode
from cose212_parser.languages import Language, Mode, Passing, Scoping
from cose212_parser.problems import quote


class Options(NamedTuple):
    codes: frozenset[str] = DEFAULT_CODES
    """The codes to report."""
    default_scoping: Scoping = "static"
    """For programs whose header does not say."""
    scoping: Scoping | None = None
    """A choice that wins over the header."""
    call_limit: int = DEFAULT_CALL_LIMIT
    default_passing: Passing = "value"
    passing: Passing | None = None

    def mode_of(self, text: str, language: Language) -> Mode:
        defaults = self.default_scoping, self.default_passing
        return choose_mode(text, language, self.scoping, self.passing, defaults)


def codes_named(names: Iterable[str]) -> frozenset[str]:
    """The codes that a user listed, where `all` stands for every one."""
    codes: set[str] = set()
    for name in names:
        if name.lower() == "all":
            codes.update(RULES)
        elif name in RULES:
            codes.add(name)
        else:
            raise ValueError(describe_unknown("code", name, RULES))
    return frozenset(codes)


def narrow_codes(
    options: Options, select: frozenset[str] | None, ignore: frozenset[str]
) -> Options:
    """`select` replaces the codes, then `ignore` takes some away."""
    # `input-limit` says that a file was not checked, so leaving it out must be deliberate.
    selected = options.codes if select is None else select | {"input-limit"}
    return options._replace(codes=selected - ignore)


def describe_unknown(kind: str, name: str, known: Collection[str]) -> str:
    near = get_close_matches(name[:100].lower(), known, n=1)
    advice = f"Did you mean `{near[0]}`?" if near else f"The {kind}s are {', '.join(known)}."
    return f"unknown {kind} {quote(name)}. {advice}"
