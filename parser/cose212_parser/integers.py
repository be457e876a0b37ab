"""Integers to and from text, past the 4,300 digits at which `int` and `str` refuse."""

from functools import cache

from cose212_parser.limits import MAX_DIGITS

# The lowest limit that a host program can set is 640 digits.
_SAFE_DIGITS = 600
_SAFE_BITS = 1990


@cache
def _power_of_ten(exponent: int) -> int:
    return int(10**exponent)


def is_too_large(number: int) -> bool:
    return number.bit_length() > 3 * MAX_DIGITS and abs(number) >= _power_of_ten(MAX_DIGITS)


def read_integer(digits: str) -> int:
    """A literal past the limit reads as the first number past it, which stops a run."""
    if len(digits) <= _SAFE_DIGITS:
        return int(digits)
    if len(digits.lstrip("0")) > MAX_DIGITS:
        return _power_of_ten(MAX_DIGITS)
    digits = digits[-MAX_DIGITS:]
    low = _split_point(len(digits))
    return read_integer(digits[:-low]) * _power_of_ten(low) + read_integer(digits[-low:])


def show_integer(number: int) -> str:
    if number.bit_length() <= _SAFE_BITS:
        return str(number)
    if number < 0:
        return "-" + show_integer(-number)
    width = _split_point(number.bit_length() * 3 // 10)
    high, low = divmod(number, _power_of_ten(width))
    return show_integer(high) + show_integer(low).zfill(width)


def _split_point(digits: int) -> int:
    """A power of two below `digits`, so that few powers of ten are ever cached."""
    return 1 << ((digits - 1).bit_length() - 1)
