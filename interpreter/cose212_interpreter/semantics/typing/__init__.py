"""The type checker of the typed languages. `checking.check_types` is the way in.

domains       the forms of types that only these languages have, and Γ
violations    a type error as data
listener      what a derivation hears
relations     `≡`, `<:` and substitution
checker       the state of a check, and the premises that many rules share
rules         the rules of TFAE and TRFAE
variants      what ATFAE adds
polymorphism  what PTFAE adds
records       what STFAE adds
inference     what TIFAE changes
notation      a type as the course prints it, or as its derivations write it
checking      a whole program
"""
