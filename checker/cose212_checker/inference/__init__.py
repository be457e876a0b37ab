"""Types as advice: infer them where a language has none, and blame the likeliest mistake.

Read in this order:

    shapes        a tree as a reader sees it
    constraints   what each form of expression says about types
    encodings     what has no type, and is no mistake
    conflicts     a whole program's types, and the constraints that fail
    causes        the usual mistakes, each with the change that would undo it
    candidates    the expressions whose removal or change ends a conflict
    weights       how likely each of them is the mistake
    blame         the choice, and what is known of it
    wording       the message: both sides of the conflict
    explanations  what the message says of each usual mistake
    code          how it quotes the program
    notation      a type as F# writes it, or in words
"""
