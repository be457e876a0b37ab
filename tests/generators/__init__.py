"""Random programs for property tests.

Each part is built to have a kind (a number, a list of booleans, a function…), so most programs
run to a value, and are well typed. Some programs are careless: a few of their parts have the wrong
kind or name.
"""

from cose212_parser.languages import LANGUAGES, Form
from generators.builder import NAMES
from generators.effects import BoxBuilder, ContinuationBuilder, VariableBuilder
from generators.fae import FaeBuilder, FirstOrderBuilder
from generators.fsharp import FSharpBuilder
from generators.typed import (
    AnnotatedBuilder,
    InferredBuilder,
    PolymorphicBuilder,
    RecordBuilder,
    VariantBuilder,
)

__all__ = ["NAMES", "generate"]

# A language takes the first whose form it has.
_BUILDERS = {
    Form.PATTERN: FSharpBuilder,
    Form.DEFINITION: FirstOrderBuilder,
    Form.BOX: BoxBuilder,
    Form.ASSIGNMENT: VariableBuilder,
    Form.CONTINUATION: ContinuationBuilder,
    Form.VARIANT: VariantBuilder,
    Form.POLYMORPHISM: PolymorphicBuilder,
    Form.RECORD: RecordBuilder,
    Form.ANNOTATION: AnnotatedBuilder,
    Form.BRACKETED_PARAMETER: InferredBuilder,
}


def generate(language_id, rng, size=30):
    """A syntactically valid program of roughly `size` nodes. Under static scoping, all but a
    very few end after a small number of calls."""
    language = LANGUAGES[language_id]
    builder = next((each for form, each in _BUILDERS.items() if language.has(form)), FaeBuilder)
    return builder(language, rng).program(size).text
