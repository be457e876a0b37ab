"""Forms of other languages, as they turn up in the FAE family. `grammar` says where each may."""
