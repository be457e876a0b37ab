"""What happens after a parse sticks. A valid program never loads this package.

`search` tries the repairs that `candidates` lists, and keeps the one that `scoring` likes best.
`report` turns them into errors, in the words of `messages`.
"""
