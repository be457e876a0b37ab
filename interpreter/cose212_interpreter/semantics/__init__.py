"""The specifications, rule by rule.

`desugaring` gives the core tree, and `big_steps` evaluates it. `proof_tree` listens to those rules,
and `derivation` joins the three.
`reduction` and `small_steps` have the small steps.
`typing_derivation` listens to the type checker in `typing/`.
"""
