"""The grammars of valid programs, by recursive descent: a method for each production.

They know nothing of mistakes. At a token that fits nowhere, they say what they expected.
"""
