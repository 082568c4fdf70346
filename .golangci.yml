version: "2"
linters:
  default: standard
  enable: [bodyclose, errorlint, gochecknoinits, gocritic, misspell, nilerr, revive, unconvert, unparam]
  settings:
    misspell:
      locale: UK
      mode: restricted
  exclusions:
    presets: [std-error-handling]
formatters:
  enable: [gofmt]
