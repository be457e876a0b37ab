"""Every habit of another language or of a PDF: how it is told, its message, and its rewrite.

| A habit that is | lives in |
|---|---|
| only a spelling, a message and a rewrite | the tables of `spellings` |
| a character, a comment or a literal | `characters`, which extends the lexer |
| a form that can be told at a glance | `fae` and `fsharp`, which extend the grammars |
| a whole function of Python or C | `statements`, which translates it |
| seen only where a parse sticks | `phrases` and `typed_phrases`, whose repairs the recovery tries |

The extended grammars read only what the plain ones have refused, so `let` and `function` stay good
names where they are not reserved. A form with one sure rewrite is read as that rewrite, and any
other becomes a `Hole`.
"""
