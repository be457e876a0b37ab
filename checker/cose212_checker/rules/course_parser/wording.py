"""The words that all `course-parser` findings share."""

from cose212_checker.finding import Finding
from cose212_checker.rules.parentheses import parenthesise
from cose212_parser.problems import Fix
from cose212_parser.tree import Node


def warning(message: str, node: Node, *fixes: Fix) -> Finding:
    return Finding("course-parser", "warning", message, node.start, node.end, fixes)


def stumble(how: str, advice: str, node: Node, *fixes: Fix) -> Finding:
    message = f"The course's parser {how}, although the specification allows it. {advice}"
    return warning(message, node, *fixes)


def needs_parentheses(how: str, node: Node, what: str = "this") -> Finding:
    fix = parenthesise(node.start, node.end, safe=True)
    return stumble(how, f"Put {what} in parentheses.", node, fix)
