"""What a check may be asked to do otherwise."""

from typing import NamedTuple

from cose212_checker.finding import OFF_BY_DEFAULT, SEVERITIES
from cose212_interpreter.outcome import DEFAULT_CALL_LIMIT
from cose212_parser.language import Scoping


class Options(NamedTuple):
    codes: frozenset[str] = frozenset(SEVERITIES) - OFF_BY_DEFAULT
    """The codes to report."""
    default_scoping: Scoping = "static"
    """For programs whose header does not say."""
    scoping: Scoping | None = None
    """A choice that wins over the header."""
    call_limit: int = DEFAULT_CALL_LIMIT
