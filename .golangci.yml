version: "2"

linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - depguard
    - durationcheck
    - errorlint
    - gocheckcompilerdirectives
    - gocritic
    - misspell
    - modernize
    - nolintlint
    - unconvert
    - unparam
    - usestdlibvars
    - wastedassign
  settings:
    misspell:
      locale: UK
      # Spelt by protocols and libraries, not by us.
      ignore-rules: [authorization, unauthorized, canceled, color, center, dialog, dialogs, organizations, humanize]
    nolintlint:
      require-explanation: true
      require-specific: true
    staticcheck:
      # The default set, less ST1005: errors are whole sentences that a person reads.
      checks: [all, -ST1000, -ST1003, -ST1005, -ST1016, -ST1020, -ST1021, -ST1022]
    depguard:
      rules:
        wails:
          files: ["!**/app/*.go", "!**/app/empty/*.go"]
          deny:
            - pkg: github.com/wailsapp
              desc: only app imports Wails
        badger:
          files: ["!**/internal/store/**", "!$test"]
          deny:
            - pkg: github.com/dgraph-io/badger
              desc: only store imports Badger
        vocabulary:
          files: ["**/internal/list/**", "!$test"]
          deny:
            - pkg: satchel/
              desc: list imports nothing of ours
        sources:
          files: ["**/internal/source/**", "**/internal/fetch/**", "!$test"]
          deny:
            - { pkg: satchel/internal/store, desc: a source knows nothing of the store }
            - { pkg: satchel/internal/query, desc: a source knows nothing of the store }
            - { pkg: satchel/internal/refresh, desc: "the engine calls a source, never the reverse" }
        copy:
          files: ["**/internal/store/**", "**/internal/query/**", "!$test"]
          deny:
            - { pkg: satchel/internal/source, desc: browsing reads the local copy only }
            - { pkg: satchel/internal/fetch, desc: browsing reads the local copy only }
        engine:
          files: ["**/internal/refresh/**", "!$test"]
          deny:
            - pkg: satchel/internal/source/
              desc: the engine asks a source what it can do, never which one it is
        below-the-facade:
          files: ["**/internal/**", "!**/internal/{library,api,cli,proof}/**", "!$test"]
          deny:
            - { pkg: satchel/internal/library, desc: "the library calls the packages below it, never the reverse" }
            - { pkg: satchel/internal/api, desc: "the API calls the library, and nothing below calls it" }
            - { pkg: satchel/internal/cli, desc: only main calls the commands }
        facade:
          files: ["**/internal/library/**", "!$test"]
          deny:
            - { pkg: satchel/internal/api, desc: "the API calls the library, never the reverse" }
        doors:
          files: ["**/internal/{api,cli}/**", "!$test"]
          deny:
            - { pkg: satchel/internal/store, desc: the API and the commands reach the store through the library }
            - { pkg: satchel/internal/source/, desc: the API and the commands never know which protocol a list has }
        window:
          files: ["**/app/*.go", "**/internal/shell/**", "!$test"]
          deny:
            - { pkg: satchel/internal/library, desc: the window reaches lists through the API }
            - { pkg: satchel/internal/store, desc: the window reaches lists through the API }
  exclusions:
    presets: [std-error-handling]
    paths: [node_modules]

formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [satchel]
  exclusions:
    paths: [node_modules]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
