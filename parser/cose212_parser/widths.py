"""How many columns text takes in a terminal or an editor."""

from unicodedata import category, east_asian_width


def display_width(text: str) -> int:
    return len(text) if text.isascii() else sum(map(_columns_of, text))


def _columns_of(char: str) -> int:
    # macOS may store a Hangul syllable as two or three letters, of which the first takes the room.
    if category(char) in ("Mn", "Me") or "\u1160" <= char <= "\u11ff":
        return 0
    return 2 if east_asian_width(char) in ("W", "F") else 1
