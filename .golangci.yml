version: "2"
linters:
  default: standard
  enable: [bodyclose, depguard, errorlint, gochecknoinits, gocritic, misspell, nilerr, revive, unconvert, unparam]
  settings:
    # Imports run one way; docs/architecture.md has the layers. In "lax" mode the longer of an allowed and a denied prefix wins.
    depguard:
      rules:
        values:
          list-mode: lax
          files: ["**/app/book/*", "**/app/words/*", "**/app/policy/*", "**/internal/contact/*", "${base-path}/config/*", "${base-path}/lang/*", "!$test"]
          allow: &values [shelftalker/app/book$, shelftalker/app/words$, shelftalker/app/policy$, shelftalker/internal/contact$, shelftalker/config$, shelftalker/lang$]
          deny: &rest [{ pkg: shelftalker/, desc: "imports run one way: see docs/architecture.md" }]
        models:
          list-mode: lax
          files: ["**/app/models/*", "!$test"]
          allow: *values
          deny: *rest
        suppliers:
          list-mode: lax
          files: ["**/app/bookapi/**", "!$test"]
          allow: [shelftalker/app/book$, shelftalker/app/bookapi, shelftalker/internal/publicnet$, shelftalker/app/words$, shelftalker/config$, shelftalker/lang$]
          deny: *rest
        below-controllers: # every package, new ones too, but those that are excepted
          list-mode: lax
          files: ["$all", "!$test", "!${base-path}/main.go", "!**/app/console/*", "!${base-path}/bootstrap/*", "!${base-path}/routes/*", "!**/app/controllers/**", "!**/app/middleware/*", "!**/app/web/*", "!**/internal/turns/*"]
          deny:
            - { pkg: shelftalker/app/controllers, desc: only routes and bootstrap know the controllers }
            - { pkg: shelftalker/app/middleware, desc: services and views know nothing of requests }
            - { pkg: shelftalker/app/web$, desc: services and views know nothing of requests }
            - { pkg: github.com/labstack/echo, desc: services and views know nothing of requests }
        below-views: # the mailer renders its messages, and so is above the views
          list-mode: lax
          files: ["**/app/**", "**/database/**", "!$test", "!**/app/console/*", "!**/app/controllers/**", "!**/app/middleware/*", "!**/app/mailer/*"]
          deny: [{ pkg: shelftalker/views, desc: "a service returns data, and a controller renders it" }]
        no-queries:
          list-mode: lax
          files: ["${base-path}/views/**", "**/app/controllers/**", "**/app/middleware/*", "${base-path}/routes/*", "!$test"]
          deny:
            - { pkg: gorm.io/, desc: queries belong in app/models }
            - { pkg: shelftalker/database, desc: queries belong in app/models }
    misspell:
      locale: UK
      mode: restricted
  exclusions:
    presets: [std-error-handling]
formatters:
  enable: [gofmt]
