- id: lsp-check
  name: lsp-check
  description: Find the mistakes in programs in the teaching languages of COSE212.
  entry: lsp-check
  language: python
  files: (?i)^(?!(.*/)?\.face$).*\.(ae|fae|lfae|rfae|mfs|minifsharp|vae|f1vae|fvae|face|bfae|mfae|fae-cps|kfae|tfae|trfae|atfae|ptfae|stfae|tifae|md|markdown|scala)$
  # lsp-check starts its own processes.
  require_serial: true
  minimum_pre_commit_version: "2.9.0"
