- id: lsp-check
  name: lsp-check
  description: Find the mistakes in AE, FAE, LFAE, RFAE and MiniFSharp programs.
  entry: lsp-check
  language: python
  files: (?i)\.(ae|fae|lfae|rfae|mfs|minifsharp|md|markdown|scala)$
  # lsp-check starts its own processes.
  require_serial: true
  minimum_pre_commit_version: "2.9.0"
