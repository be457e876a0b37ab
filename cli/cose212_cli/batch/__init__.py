"""One run of `lsp-check` over its files, in this process or in several."""
