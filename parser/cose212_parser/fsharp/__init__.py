"""The grammar of MiniFSharp, and the forms of other languages that it knows."""
