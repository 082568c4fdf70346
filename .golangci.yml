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
          files: ["**/app/book/*", "**/app/words/*", "**/app/schedule/*", "${base-path}/lang/*", "!$test",
            "**/internal/backoff/*", "**/internal/breaker/*", "**/internal/contact/*", "**/internal/counts/*", "**/internal/listings/**",
            "**/internal/publicnet/*", "**/internal/ratelimit/*", "**/internal/setting/*"]
          allow: [shelftalker/app/book$, shelftalker/app/words$, shelftalker/app/schedule$, shelftalker/lang$,
            shelftalker/internal/backoff$, shelftalker/internal/contact$, shelftalker/internal/listings/facts$]
          deny: &rest [{ pkg: shelftalker/, desc: "imports run one way: see docs/architecture.md" }]
        checkout:
          list-mode: lax
          files: ["**/internal/checkout/*", "**/internal/payments/**", "!$test"]
          allow: [shelftalker/app/book$, shelftalker/app/words$, shelftalker/lang$, shelftalker/internal/backoff$, shelftalker/internal/checkout$, shelftalker/internal/contact$,
            shelftalker/internal/db$, shelftalker/internal/outbox$, shelftalker/internal/payments$, shelftalker/internal/providers/parse$, shelftalker/internal/setting$]
          deny: *rest
        providers:
          list-mode: lax
          files: ["**/internal/providers/**", "${base-path}/config/*", "!**/internal/providers/fake/*", "!$test"]
          allow: [shelftalker/app/book$, shelftalker/app/words$, shelftalker/lang$, shelftalker/internal/checkout$, shelftalker/internal/contact$, shelftalker/internal/listings,
            shelftalker/internal/providers/, shelftalker/internal/publicnet$, shelftalker/internal/ratelimit$, shelftalker/internal/setting$]
          deny: *rest
        policies:
          list-mode: lax
          files: ["**/app/policy/*", "!$test"]
          allow: [shelftalker/app/book$, shelftalker/config$, shelftalker/lang$, shelftalker/internal/counts$]
          deny: *rest
        database:
          list-mode: lax
          files: ["**/internal/db/*", "**/internal/outbox/*", "**/internal/throttle/*", "!$test"]
          allow: [shelftalker/app/book$, shelftalker/app/words$, shelftalker/app/schedule$, shelftalker/lang$, shelftalker/internal/backoff$, shelftalker/internal/db$]
          deny: *rest
        subjects: # they do not import the models, so that the models can forward to them
          list-mode: lax
          files: ["**/internal/orders/*", "**/internal/sales/*", "!$test"]
          allow: [shelftalker/app/book$, shelftalker/app/words$, shelftalker/config$, shelftalker/lang$, shelftalker/internal/checkout$, shelftalker/internal/payments$,
            shelftalker/internal/contact$, shelftalker/internal/counts$, shelftalker/internal/db$, shelftalker/internal/listings, shelftalker/internal/outbox$,
            shelftalker/internal/sales$, shelftalker/internal/throttle$]
          deny: *rest
        models:
          list-mode: lax
          files: ["**/app/models/*", "!$test"]
          allow: [shelftalker/app/book$, shelftalker/app/words$, shelftalker/app/policy$, shelftalker/lang$, shelftalker/internal/backoff$, shelftalker/internal/db$,
            shelftalker/internal/listings, shelftalker/internal/orders$, shelftalker/internal/outbox$, shelftalker/internal/released$, shelftalker/internal/throttle$,
            shelftalker/internal/counts$, shelftalker/internal/sales$]
          deny: *rest
        suppliers:
          list-mode: lax
          files: ["**/app/bookapi/**", "!$test"]
          allow: [shelftalker/app/book$, shelftalker/app/bookapi, shelftalker/config$, shelftalker/lang$, shelftalker/internal/listings$, shelftalker/internal/providers/, shelftalker/internal/ratelimit$]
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
          files: ["**/app/**", "**/database/**", "**/internal/**", "!$test", "!**/app/console/*", "!**/app/controllers/**", "!**/app/middleware/*", "!**/app/mailer/*"]
          deny: [{ pkg: shelftalker/views, desc: "a service returns data, and a controller renders it" }]
        no-queries:
          list-mode: lax
          files: ["${base-path}/views/**", "**/app/controllers/**", "**/app/middleware/*", "${base-path}/routes/*", "!$test"]
          deny:
            - { pkg: gorm.io/, desc: queries belong in the package that owns the table }
            - { pkg: shelftalker/database, desc: queries belong in the package that owns the table }
    misspell:
      locale: UK
      mode: restricted
  exclusions:
    presets: [std-error-handling]
formatters:
  enable: [gofmt]
