"""The specifications, rule by rule.

`desugaring` gives the core tree, and `big_steps` evaluates it. `judgments` listens to those rules
and keeps the derivation.
"""
