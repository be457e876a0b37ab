"""The last lines of a run of `lsp-check`."""

from collections import Counter

from cose212_checker.finding import URGENCY
from cose212_cli.terminal.console import Style, counted
from cose212_parser.problems import listed


def _tests(counts: Counter[str]) -> str:
    hold, fail, unknown = (counts[f"test {verdict}"] for verdict in ("holds", "fails", "unknown"))
    parts = [f"{counted(hold, 'test')} {'holds' if hold == 1 else 'hold'}"] if hold or fail else []
    if fail:
        parts.append(f"{fail:,} {'fails' if fail == 1 else 'fail'}")
    if unknown:
        parts.append(
            f"{f'{unknown:,}' if parts else counted(unknown, 'test')} could not be checked"
        )
    return ", ".join(parts) + ".\n" if parts else ""


def summary(counts: Counter[str], style: Style, *, is_diff: bool, unsafe: bool) -> str:
    """What was fixed and found, then what could still be fixed."""
    found = [
        style.paint(severity, counted(counts[severity], severity))
        for severity in URGENCY
        if counts[severity]
    ]
    outcome = listed(found) or style.paint("good", "no findings")
    if is_diff:
        outcome = f"would apply {counted(counts['fixed'], 'fix')}, leaving {outcome}"
    elif counts["fixed"]:
        outcome = f"applied {counted(counts['fixed'], 'fix')}, leaving {outcome}"
    text = f"Checked {counted(counts['files'], 'file')}: {outcome}.\n"
    text += _tests(counts)
    fixable, unsafely = counts["fixable"], counts["fixable unsafely"]
    if fixable:
        more = f", and {unsafely:,} more with --unsafe-fixes" if unsafely else ""
        text += f"{fixable:,} can be fixed with --fix{' --unsafe-fixes' if unsafe else ''}{more}.\n"
    elif unsafely:
        text += f"{unsafely:,} can be fixed with --fix --unsafe-fixes.\n"
    return text
