"""How many columns text takes in a terminal or an editor."""


def display_width(text: str) -> int:
    if text.isascii():
        return len(text)
    from wcwidth import wcwidth  # its tables take longer to load than most files take to check

    # It gives -1 for a control character, which we show in one column.
    return sum(abs(wcwidth(char)) for char in text)
