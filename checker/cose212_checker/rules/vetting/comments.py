"""Carrying the comments in the text that a fix replaces over into its new text."""

import re
from bisect import bisect_left
from collections import Counter

from cose212_parser.lexer import Lexer
from cose212_parser.problems import Edit, Fix
from cose212_parser.program import Program
from cose212_parser.tokens import Comment

_LINE_BREAK = re.compile(r"[ \t]*+((?:\r\n?|\n)[ \t]*+)")


def keeping_comments(program: Program, fix: Fix) -> Fix:
    covered = [_covered(program, edit) for edit in fix.edits] if program.comments else []
    if not any(covered):
        return fix
    # A fix that moves or repeats code takes the comments inside it along.
    copied = Counter(
        comment.text
        for edit in fix.edits
        for comment in Lexer(edit.text, program.language).comments
    )
    edits = []
    for edit, comments in zip(fix.edits, covered, strict=True):
        lost = []
        for comment in comments:
            copied[comment.text] -= 1
            if copied[comment.text] < 0:
                lost.append(comment)
        edits.append(_with_comments(program, edit, lost) if lost else edit)
    if all(edit.text.split() == program.text[edit.start : edit.end].split() for edit in edits):
        return fix._replace(safe=False)  # the comment is just what is in the way
    return fix._replace(edits=edits)


def _covered(program: Program, edit: Edit) -> list[Comment]:
    comments = program.comments
    first = bisect_left(comments, edit.start, key=lambda comment: comment.start)
    last = bisect_left(comments, edit.end + 1, first, key=lambda comment: comment.end)
    # An edit of a bare `#` respells the comment.
    return [] if edit.text == "//" else comments[first:last]


def _with_comments(program: Program, edit: Edit, comments: list[Comment]) -> Edit:
    """Each goes before the name that followed it, if the new text has that, or else at the end."""
    done, rest, end = "", edit.text, edit.end
    for comment in comments:
        following = program.tokens[program.token_after(comment.end)]
        is_kept = following.kind == "name" and following.end <= edit.end
        anchor = re.search(rf"\b{re.escape(following.text)}\b", rest) if is_kept else None
        # A minus sign stays with its digits.
        cut = anchor.start() if anchor else len(rest.removesuffix("-"))
        done, rest = done + rest[:cut], rest[cut:]
        last = done[-1:] or program.text[edit.start - 1 : edit.start]
        line_break = _LINE_BREAK.match(program.text, comment.end)
        done += (" " if last.strip() else "") + comment.text
        done += line_break[1] if line_break else " "
    if not rest:
        # The space after the last comment replaces that after the edit, or gives way to it.
        if _LINE_BREAK.match(program.text, end) or end == len(program.text):
            done = done.rstrip() if comments[-1].text == comments[-1].text.rstrip() else done
        else:
            end += program.text[end] == " "
    return Edit(edit.start, end, done + rest)
