"""Habits of F#, OCaml and Scala, as they turn up in MiniFSharp. `grammar` says where each may."""
