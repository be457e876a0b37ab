"""Names that nothing binds, and bindings that are in vain."""
