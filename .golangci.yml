version: "2"

linters:
  default: standard
  enable:
    - copyloopvar
    - errorlint
    - gocritic
    - gocyclo
    - lll
    - misspell
    - nilerr
    - nolintlint
    - revive
    - testifylint
    - unconvert
    - unparam
    - usetesting
    - wastedassign
  settings:
    errcheck:
      exclude-functions: # they return their receiver, for chaining
        - (*github.com/vsgen/vsgen/model/diag.Diagnostic).Fix
        - (*github.com/vsgen/vsgen/model/diag.Diagnostic).See
    gocyclo:
      min-complexity: 25
    lll:
      line-length: 150
      tab-width: 4
    nolintlint:
      require-explanation: true
      require-specific: true
    staticcheck:
      # ST1005 is about errors that are wrapped in others. Ours are whole
      # messages for users, and may start with "Bazel" or end in a question.
      checks: [all, -ST1005]
    revive:
      enable-default-rules: true
      rules:
        - name: error-strings # as ST1005
          disabled: true
    testifylint:
      disable: [require-error] # a failed assertion need not hide the next
  exclusions:
    rules:
      - path: _test\.go # a case in a table is best kept on one line
        linters: [lll]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
