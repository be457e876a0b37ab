"""What was meant by keys that were pressed with the keyboard in Korean mode."""

import unicodedata

# The standard two-set layout, in Unicode's order of each kind of letter.
_INITIALS = "r R s e E f a q Q t T d w W c z x v g"
_VOWELS = "k o i O j p u P h hk ho hl y n nj np nl b m ml l"
_FINALS = "r R rt s sw sg e f fr fa fq ft fx fv fg a q qt t T d w c z x v g"
_LONE_CONSONANTS = "r R rt s sw sg e E f fr fa fq ft fx fv fg a q Q qt t T d w W c z x v g"
_KEYS = {
    first + index: keys
    for first, row in (
        (0x1100, _INITIALS),
        (0x1161, _VOWELS),
        (0x11A8, _FINALS),
        (0x3131, _LONE_CONSONANTS),
        (0x314F, _VOWELS),
    )
    for index, keys in enumerate(row.split())
}


def keys_of(word: str) -> str:
    """`ㅑㅜ` gives `in`, and `소두` gives `then`. Other letters stay as they are."""
    return unicodedata.normalize("NFD", word).translate(_KEYS)
