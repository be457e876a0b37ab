"""What a rule adds to a finding when it can guess the cause."""

from collections.abc import Sequence
from typing import NamedTuple

from cose212_parser.problems import Fix, Note


class Advice(NamedTuple):
    text: str
    fixes: Sequence[Fix] = ()
    notes: Sequence[Note] = ()
