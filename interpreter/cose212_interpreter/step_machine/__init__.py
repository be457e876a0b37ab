"""The fast evaluator for languages whose continuations are data, which Python's stack cannot hold.

`instructions` readies a tree for `machine`, whose states are those of the specification.
`semantics.reduction` takes the same steps plainly, to be drawn.
"""
