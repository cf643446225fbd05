version: "2"
linters:
  enable: [bodyclose, errorlint, misspell, nilerr, revive, unconvert, unparam]
  exclusions:
    # Closing what was only read, and printing, have no error worth handling.
    presets: [std-error-handling]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
