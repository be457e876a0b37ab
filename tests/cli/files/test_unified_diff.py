import difflib
import random
import re

import pytest

from cose212_cli.files.unified_diff import patch


def apply(old, diff):
    """Follow a unified diff, checking each line number and each line that it quotes."""
    new, done = [], 0
    for row in diff.splitlines(keepends=True)[2:]:
        if hunk := re.match(r"@@ -(\d+)(,0)?\S* \+(\d+)(,0)?", row):
            start = int(hunk[1]) - (not hunk[2])
            new += old[done:start]
            done = start
            assert len(new) == int(hunk[3]) - (not hunk[4])
            continue
        if row[0] in " -":
            assert old[done] == row[1:]
            done += 1
        if row[0] in " +":
            new.append(row[1:])
    return new + old[done:]


@pytest.mark.parametrize("seed", range(30))
def test_a_diff_leads_from_the_old_text_to_the_new(seed):
    rng = random.Random(seed)

    def lines(most):
        return [f"{rng.randrange(2 + seed**3)}\n" for _ in range(rng.randrange(most))]

    old = lines(900)
    new = list(old)
    for _ in range(rng.randrange(12)):
        place, size = rng.randint(0, len(new)), rng.choice([3, 3, 3, 400])
        new[place : place + rng.randrange(size)] = lines(size)
    assert apply(old, patch("a", "".join(old), "".join(new))) == new


@pytest.mark.parametrize("changed", [[], [0], [199, 200], [5, 640, 999]])
def test_scattered_changes_read_as_in_difflib(changed):
    old = [f"{number}\n" for number in range(1000)]
    new = ["new\n" if index in changed else line for index, line in enumerate(old)]
    expected = "".join(difflib.unified_diff(old, new, "a", "a"))
    assert patch("a", "".join(old), "".join(new)) == expected
