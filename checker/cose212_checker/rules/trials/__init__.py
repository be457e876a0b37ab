"""Fixes that are tried before they are offered.

Small generators propose candidates, without caring much whether they are right. Each is applied,
checked and run again, and only those that end the trouble and bring no new one are offered.

Read in this order:

    candidate       an edit, and what to say if it survives
    trial           applying, checking and running one, within a budget of work
    type_trial      the same in a typed language, where the type checker alone decides
    origins         where a place in the changed text was before
    search          where to look, in which order, and how survivors are ranked
    usual_mistakes  the edits that undo the mistakes that types can name
    brackets        brackets that are missing or misplaced
    operators       operators that are missing or wrong, and values that need wrapping
"""
