"""Tree to Python source. `let rec count n = if n = 0 then 0 else count (n - 1)` becomes:

    def f2(captured, v3):
     for _ in ticks:                     # pays for the call
      if v3 == 0 and v3.__class__ is int:
       return 0
      if v3.__class__ is not int: fail(0, v3, 1)
      v3 = v3 - 1                        # a tail call to itself is a loop
      continue

Names are numbered, so nothing that the user wrote reaches the source. Every function stands at
the top level and takes what it captured as its first argument. The source stays shallow however
deep the tree is, because Python's own compiler cannot go deep.

Each class adds to the one before: `Writer` (lines and variables), `Probes` (watching values),
`Calls` (functions), `Bindings` (`let` and `match`), `Compiler` (all other expressions). `cells`,
`operators` and `typed_forms` write the forms of their names. `lazy`, `dynamic` and `mutable` change
the few steps in which those strategies differ.
"""
