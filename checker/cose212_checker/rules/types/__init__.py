"""The findings of the typed languages, from what `semantics/typing` says of a program.

type_error    the rule: one finding for each mistake
type_capture  the warning for PTFAE's substitution
mistakes      which errors are one mistake
doubt         what a syntax error leaves open
causes        the one annotation or value behind several errors
messages      what a finding says, and where it stands
inferred      both of those for TIFAE, through `inference/`
fixes         the edits that might mend an error; `trials/type_trial` tells whether they do
"""
