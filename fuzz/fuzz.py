"""Feed one of the readers with coverage-guided input, and check what must hold for any text.

python fuzz/fuzz.py parser|scala|markdown [libFuzzer's options]
"""

import json
import pkgutil
import sys
from collections.abc import Iterator
from importlib import import_module
from itertools import pairwise
from pathlib import Path

import atheris

PACKAGES = ["cose212_parser", "cose212_checker"]
# A host's reader gets far more tries when the parser is not measured too.
INSTRUMENTED = PACKAGES if "parser" in sys.argv else ["cose212_checker"]

# Every module now, since one that is imported on demand would not be instrumented.
with atheris.instrument_imports(include=INSTRUMENTED):
    for package in PACKAGES:
        for module in pkgutil.walk_packages(import_module(package).__path__, f"{package}."):
            import_module(module.name)
    from cose212_checker.document import Document, FileType
    from cose212_checker.options import Options
    from cose212_parser import parse
    from cose212_parser.formatter import format_program
    from cose212_parser.languages import LANGUAGES, language_of_path
    from cose212_parser.program import Program
    from cose212_parser.tree import walk

ROOT = Path(__file__).parent.parent
IDS = list(LANGUAGES)
HOSTS = {"parser": "program", "scala": "scala", "markdown": "markdown"}
OPTIONS = Options(call_limit=200)


def try_input(target: str, data: bytes) -> None:
    """The first byte chooses the language, and the rest is the text."""
    language, text = IDS[sum(data[:1]) % len(IDS)], data[1:].decode(errors="replace")
    document = Document(text, FileType(HOSTS[target], language), OPTIONS)
    # Stated results and Scala expectations are only compared after a run.
    outcomes = None if target == "parser" else document.run()
    for finding in document.findings(outcomes):
        spans = [finding, *finding.notes]
        for fix in finding.fixes:
            edits = sorted(fix.edits)
            assert all(one.end <= other.start for one, other in pairwise(edits)), finding
            spans += edits
        assert all(0 <= span.start <= span.end <= len(text) for span in spans), finding
    if target == "parser":
        check_tree_and_format(document.snippets[0].program)


def check_tree_and_format(program: Program) -> None:
    assert all(0 <= node.start <= node.end <= len(program.text) for node in walk(program.root))
    if program.errors:
        return
    formatted = parse(format_program(program), program.language.id)
    assert not formatted.errors
    assert [token.text for token in formatted.tokens] == [token.text for token in program.tokens]
    assert len(formatted.comments) == len(program.comments)
    assert format_program(formatted) == formatted.text


def seeds(target: str) -> Iterator[tuple[str, str]]:
    mistakes = (ROOT / "tests" / "cases" / "mistakes.jsonl").read_text(encoding="utf-8")
    programs = [
        (case["language"], case["source"]) for case in map(json.loads, mistakes.splitlines())
    ]
    for path in sorted(ROOT.glob("benchmarks/*programs/*")):
        programs.append((language_of_path(path.name).id, path.read_text(encoding="utf-8")))
    for language, source in programs:
        if target == "parser":
            yield language, source
        elif target == "markdown":
            yield language, f"```{language}\n{source}\n// => 1\n```\n"
            yield language, f"> - ~~~\n/* {language} */ {source}".replace("\n", "\n>   ")
        else:
            yield language, f'test(eval({json.dumps(source)}), "1" + "0") // "'
            yield language, f'val e = """{source}"""\ntestExc(evalDS(e), "free", weight = 5,)'
            yield language, f'def hanoiMovesBody: String = """{source}""".stripMargin; s"${{e}}"'


def main() -> None:
    if len(sys.argv) < 2 or sys.argv[1] not in HOSTS:
        sys.exit(__doc__)
    target, *options = sys.argv[1:]
    folder = ROOT / ".cache" / "fuzz" / target
    corpus = folder / "corpus"
    corpus.mkdir(parents=True, exist_ok=True)
    for number, (language, text) in enumerate(seeds(target)):
        (corpus / f"seed-{number}").write_bytes(bytes([IDS.index(language)]) + text.encode())
    defaults = [
        "-max_total_time=600",
        "-max_len=300",
        "-timeout=20",
        f"-artifact_prefix={folder}/",
    ]
    is_replay = any(not option.startswith("-") for option in options)
    arguments = [sys.argv[0], *defaults, *options, *([] if is_replay else [str(corpus)])]
    atheris.Setup(arguments, lambda data: try_input(target, data))
    atheris.Fuzz()


if __name__ == "__main__":
    main()
