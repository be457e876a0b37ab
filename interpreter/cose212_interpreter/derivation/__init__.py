"""Why a program has its value: the specifications' rules, applied one by one."""

from cose212_interpreter.derivation.oracle import evaluate_by_rules

__all__ = ["evaluate_by_rules"]
