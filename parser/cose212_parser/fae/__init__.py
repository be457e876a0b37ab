"""The grammar of AE, FAE, LFAE and RFAE, and the forms of other languages that it knows."""
